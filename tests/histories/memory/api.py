"""Answers the requests that the histories make, as `tests.support.api.Api` does."""

from functools import lru_cache
from typing import NamedTuple

from pydantic_core import from_json, to_json

from app.errors import NotFoundError, ReshopError
from app.formats.case import SHOP
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.options import Reading
from app.formats.spreadsheets.reading.requests import shop_body
from app.formats.spreadsheets.writing.export import Export
from app.formats.spreadsheets.writing.files import write_workbook
from app.messages.message import texts
from app.service.queries.dispatch import archived_between, changes_between
from app.service.shops import shop_view
from app.shop.requests.bodies import CommitRequest, SolveRequest
from app.shop.requests.explain import parse
from app.shop.timing.retire import as_exported, as_planned, as_shown, with_all_work
from app.shop.views.cutout import ALL_OF_IT, cutout_of
from app.shop.views.gantt import current_gantt, placements_by_key
from app.shop.views.present import Presenter
from tests.histories.memory.shop import MemoryShop


class Reply(NamedTuple):
    status_code: int
    content: bytes

    @property
    def is_success(self):
        return self.status_code < 300

    @property
    def text(self):
        return self.content.decode()

    def json(self):
        return from_json(self.content)


class MemoryApi:
    def __init__(self):
        self.shops = {}

    def get(self, path):
        reply = self.send("GET", path)
        assert reply.is_success, reply.text
        return reply.json()

    def create(self, body):
        return self._create(body, [])

    def work(self, only=None):
        for shop in self.shops.values():
            shop.work(only)

    def stored_afresh(self, name):
        self.shops[name].forget()
        return self.shops[name].stored()

    def send(self, method, path, body=None, content=None, params=None):
        try:
            match method, path.split("/")[3:]:
                case "GET", []:
                    status, answer = 200, {"shops": [{"id": name} for name in self.shops]}
                case "GET", [name, *rest]:
                    status, answer = 200, _read(self.shops[name], rest)
                case "POST", []:
                    status, answer = 201, self._create(body, [])
                case "POST", ["import"]:
                    book = Book(content, Reading())
                    status, answer = 201, self._create(shop_body(book, params), book.notes)
                case "POST", [name, *rest]:
                    status, answer = _post(self.shops[name], rest, body)
        except ReshopError as error:
            status, answer = error.status, {"detail": error.detail}
        return Reply(status, answer if isinstance(answer, bytes) else to_json(answer))

    def _create(self, body, notes):
        shop = self.shops[body["id"]] = MemoryShop(parse(SHOP, body))
        return {"version": len(shop.versions), "run": shop.first_run, "notes": texts([*notes, *shop.notes])}


def _post(shop, path, body):
    match path:
        case ["events"]:
            return 202, shop.tell(body)
        case ["runs"]:
            return 202, shop.solve_again(SolveRequest(**body["solve"]))
        case ["runs", run, "alternatives", alternative, "commit"]:
            request = CommitRequest(**body)
            at = shop.floor.shop.units.instant(request.at, "/at")
            return 200, {"version": shop.commit(shop.record.runs[run], alternative, at, adapt=request.adapt)}
    raise NotImplementedError(path)


def _read(shop, path):
    match path:
        case []:
            return shop_view(as_planned(shop.stored()), len(shop.versions), None)
        case ["runs", run]:
            return shop.record.runs[run].view
        case ["runs", run, "alternatives"]:
            run = shop.record.runs[run]
            return Presenter(run.snapshot()).listing(run.choice, with_gantt=True)
        case ["jobs", name]:
            return _job(with_all_work(shop.stored()), name)
    return {"schedule": _schedule, "changes?from=1": _changes, "export": _workbook}[path[-1]](shop)


def _job(shop, name):
    if name not in shop.jobs:
        raise NotFoundError(name)
    return {"cancelled": shop.jobs[name].cancelled, "job": {"quantity": shop.jobs[name].quantity}}


def _places_before(shop):
    return placements_by_key(shop.in_version(len(shop.versions) - 1)) if len(shop.versions) > 1 else None


def _schedule(shop):
    return _version(shop, len(shop.versions))


@lru_cache(maxsize=1)
def _version(shop, number):
    shown = as_shown(shop.in_version(number))
    gantt = current_gantt(shown, _places_before(shop), cutout_of(shown, ALL_OF_IT))
    return {"version": number, "at": shown.units.stamp(shown.clock), "gantt": gantt}


def _changes(shop):
    old, new = shop.in_version(1), shop.in_version(len(shop.versions))
    finished = archived_between(old, new, shop.record.archive_at(shop.versions[-1]))
    return dict(zip(("operations", "removed"), changes_between(old, new, finished), strict=True))


def _workbook(shop):
    latest = as_exported(shop.stored())
    export = Export(latest, [step.placement for step in latest.operations()], _places_before(shop))
    return write_workbook(export.sheets())
