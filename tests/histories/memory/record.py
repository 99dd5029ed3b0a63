"""A shop's states, its journal and its archive, in lists."""

import copy
from dataclasses import dataclass

from app.shop.timing.retire import as_planned, left_at
from app.store.states.image import EMPTY, Image
from app.store.tables import JournalRow
from tests.support.shops import ZERO

NOW = int(ZERO.timestamp())  # The histories keep their own time.


@dataclass
class Run:
    id: str
    image: Image
    named: dict
    request: object
    view: dict
    is_live: bool
    adapts: bool = False
    choice: object = None
    committed: object = None

    def snapshot(self):
        return as_planned(self.image.shop())


@dataclass
class Archive:
    jobs: dict

    def among(self, ids):
        return [copy.deepcopy(job) for job in sorted(self.jobs.values(), key=_age) if job.id in ids]

    def since(self, time):
        return self.among([name for name, job in self.jobs.items() if left_at(job) >= time])


def _age(job):
    return left_at(job), job.id


class MemoryRecord:
    def __init__(self):
        self.images = []  # By revision, like the next.
        self.archives = []
        self.entries = []
        self.events = []
        self.runs = {}

    @property
    def revision(self):
        return len(self.images) - 1

    def add(self, shop, archive):
        self.images.append(Image.of(shop, self.images[-1] if self.images else EMPTY))
        self.archives.append(archive)

    def new_entry(self, **fields):
        return JournalRow(before=self.revision, now=NOW, **fields)

    def image_at(self, revision):
        return self.images[revision]

    def archive_at(self, revision):
        return self.archives[revision]

    def entries_from(self, revision):
        return [entry for entry in self.entries if entry.before >= revision]

    def event_of(self, entry):
        return self.events[entry.event]

    def commit_of(self, run_id):
        return self.runs[run_id].snapshot(), self.runs[run_id].committed

    def keep_alive(self):
        """It has no connection to lose."""
