"""The machines' lists, and handing them out."""

from pydantic import Field
from sqlalchemy.orm import Session

from app.errors import InvalidError, NotFoundError
from app.service.context import Service
from app.service.states import at_the_wall_clock, shop_now
from app.shop.model import limits
from app.shop.model.former.renaming import as_named_now
from app.shop.model.worktime.spans import FOREVER
from app.shop.requests.fields import Id, Request, Time
from app.shop.views.lists.marks import ListMaker, Paper
from app.shop.views.lists.shapes import Handout, MachineLists
from app.store import handouts, shops
from app.store.archive import StoredArchive


class WhichLists(Request):
    machine: list[Id] = Field([], max_length=limits.MACHINES, description="Default: all")
    to: Time | None = Field(None, description="Only work that starts before then. Default: all")
    revision: int | None = Field(
        None, ge=0, le=2**53, description="With `at`, from a reply: just the lists that it had"
    )
    at: Time | None = None


def read_lists(service: Service, shop_id: str, which: WhichLists) -> MachineLists:
    with service.database.read() as session:
        return _Edition(service, session, shop_id, which).lists()


def hand_out(service: Service, shop_id: str, which: WhichLists, actor: str | None) -> None:
    with service.database.change(shop_id) as session:
        edition = _Edition(service, session, shop_id, which)
        handouts.hand_out(session, shop_id, edition.papers(actor), edition.shop.renamings)


class _Edition:
    """The lists of one state of a shop, at one time."""

    def __init__(self, service: Service, session: Session, shop_id: str, which: WhichLists) -> None:
        row = shops.get_shop(session, shop_id)
        newest = row.revision or 0
        self.revision = newest if which.revision is None else which.revision
        if self.revision == newest:
            self.shop, self.version = shop_now(service, session, row), row.version
        elif 0 < self.revision < newest:
            self.shop = service.revisions.read(session, shop_id, self.revision).image.shop()
            self.version = shops.version_at(session, shop_id, self.revision)
        else:
            raise InvalidError.at("/revision", f"there is no revision {self.revision}; read the lists again")
        at_the_wall_clock(service, self.shop, not_after=which.at)
        for name in which.machine:
            if name not in self.shop.real_machines:
                raise NotFoundError(f"shop {shop_id} has no machine {name}")
        self._machines = list(dict.fromkeys(which.machine or self.shop.real_machines))
        until = self.shop.units.instant(which.to, "/to") if which.to else FOREVER
        self._to = self.shop.units.stamp(until) if which.to else None
        papers = handouts.papers_held(session, shop_id, self.shop.renamings)
        gone = {line["job"] for paper in papers.values() for line in paper.lines} - self.shop.jobs.keys()
        archived = StoredArchive(session, shop_id, self.revision).among(sorted(gone))
        self._maker = ListMaker(self.shop, papers, as_named_now(self.shop, archived), until)

    def lists(self) -> MachineLists:
        """A removed machine has one only while its paper must be corrected."""
        every = map(self._maker.list_of, self._machines)
        lists = [one for one in every if one["taken_off"] or not self.shop.machines[one["machine"]].is_removed]
        at = self.shop.units.stamp(self.shop.clock)
        return MachineLists(version=self.version, revision=self.revision, at=at, to=self._to, lists=lists)

    def papers(self, actor: str | None) -> dict[str, Paper]:
        handout = Handout(version=self.version, at=self.shop.units.stamp(self.shop.clock), to=self._to, by=actor)
        return {machine: Paper(handout, self._maker.lines_of(machine)) for machine in self._machines}
