"""What every use case needs."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

from app.service.advice import Advisor
from app.service.queue import Queue
from app.settings import Settings
from app.store.engine.database import Database
from app.store.engine.migrate import migrate
from app.store.states.floors import Floors
from app.store.states.revisions import Revisions


@dataclass
class Service:
    settings: Settings
    database: Database
    queue: Queue
    now: Callable[[], float] = time.time
    revisions: Revisions = field(default_factory=Revisions)
    floors: Floors = field(default_factory=Floors)
    advisor: Advisor = field(default_factory=Advisor)

    @classmethod
    def open(cls, settings: Settings) -> "Service":
        database = Database(settings.database, settings.lock_wait)
        migrate(database)
        return cls(settings, database, Queue(database))

    def __enter__(self) -> "Service":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.queue.close()
        self.database.engine.dispose()
