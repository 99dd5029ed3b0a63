"""What every use case needs."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from app.service.queue import Queue
from app.settings import Settings
from app.store.database import Database
from app.store.migrate import migrate


@dataclass
class Service:
    settings: Settings
    database: Database
    queue: Queue
    now: Callable[[], float] = time.time

    @classmethod
    def open(cls, settings: Settings) -> "Service":
        database = Database(settings.database)
        migrate(database)
        return cls(settings, database, Queue(database))

    def __enter__(self) -> "Service":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.queue.close()
        self.database.engine.dispose()
