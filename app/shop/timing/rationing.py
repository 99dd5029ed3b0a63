"""Which work goes without, where there will never be enough of a material for all. The search shares out the rest."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Set

from app.messages.message import Message
from app.messages.warnings import Warn
from app.shop.model.links import Precedence
from app.shop.model.materials.flows import is_known_started
from app.shop.model.materials.ledger import Ledger
from app.shop.model.materials.pegging import urgency
from app.shop.model.routings.longest_waits import in_chains
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, Placement
from app.shop.model.worktime.spans import FOREVER


class Rationing:
    """Whole orders are served first, by urgency. So none goes without for the sake of one that cannot end anyway."""

    def __init__(
        self, ledger: Ledger, waits_for: Precedence, candidates: Collection[Operation], stuck: Set[Operation]
    ) -> None:
        """The `candidates` are in working order. The `stuck` can have no place, and all other steps have one."""
        self._jobs = ledger.shop.jobs
        self._waits_for = waits_for
        self.stuck = stuck
        self._unserved = {*candidates, *stuck}
        self._takes: dict[Operation, dict[str, int]] = {step: {} for step in candidates}
        self._pieces: dict[str | None, int] = {}  # Of the orders that have yet to be served in full.
        self._left: dict[str, int] = {}
        for material, account in ledger.accounts.items():
            self._left[material] = -sum(one.quantity for one in account.withdrawals)
            for lot in account.lots:
                if lot.kind == "job" and lot.name and not self._is_served(self._jobs[lot.name]):
                    self._pieces[lot.name] = lot.quantity
                else:
                    self._left[material] += lot.quantity
            for take in account.takes:
                if take.step in self._takes and not is_known_started(take.step):
                    self._takes[take.step][material] = take.quantity
                elif take.start is not None:
                    self._left[material] -= take.quantity
        if ledger.accounts:
            self._serve_all(candidates)
        else:
            self._unserved = set(stuck)

    @property
    def unserved(self) -> Set[Operation]:
        """The steps that go without, all that waits for them, and the stuck."""
        return self._unserved

    def lacking(self, step: Operation) -> list[str]:
        """Returns the materials of which too little is left for a step that is not served."""
        takes = self._takes.get(step, {}) if step in self._unserved else {}
        return [name for name, quantity in takes.items() if quantity > self._left[name]]

    def warnings_of(self, steps: Iterable[Operation]) -> Iterator[Message]:
        if lacking := {step: names for step in steps if (names := self.lacking(step))}:
            materials = dict.fromkeys(name for names in lacking.values() for name in names)
            yield Warn.LACKS_MATERIAL(jobs=list(dict.fromkeys(step.job for step in lacking)), materials=list(materials))

    def _serve_all(self, candidates: Collection[Operation]) -> None:
        by_job: dict[Job, list[Operation]] = {}
        for step in candidates:
            by_job.setdefault(self._jobs[step.job], []).append(step)
        jobs = sorted(by_job, key=self._rank)
        whole = [by_job[job] for job in jobs if self._unserved.intersection(job.operations) == set(by_job[job])]
        self._serve_in_turn(whole)
        self._serve_in_turn([chain for job in jobs for chain in in_chains(by_job[job])])

    def _rank(self, job: Job) -> tuple[object, ...]:
        """What a maker takes comes back as something that others wait for. Of equals, the planned one goes first."""
        return job.id not in self._pieces, urgency(job), not all(step.placement for step in job.operations)

    def _serve_in_turn(self, waiting: list[list[Operation]]) -> None:
        """Those that are refused get another turn, as what they wait for may have been served since."""
        while len(refused := [steps for steps in waiting if not self._serve(steps)]) < len(waiting):
            waiting = refused

    def _serve(self, steps: list[Operation]) -> bool:
        """It serves all of them or none. Returns whether they are served."""
        if steps[0] not in self._unserved:
            return True
        own = set(steps)
        if any(other in self._unserved and other not in own for step in steps for other in self._waits_for[step]):
            return False
        wanted = self._sum_of_takes(steps)
        if any(quantity > self._left[material] for material, quantity in wanted.items()):
            return False
        for material, quantity in wanted.items():
            self._left[material] -= quantity
        self._unserved -= own
        job = self._jobs[steps[0].job]
        if job.makes and job.id in self._pieces and self._is_served(job):
            self._left[job.makes] += self._pieces.pop(job.id)
        return True

    def _sum_of_takes(self, steps: list[Operation]) -> Mapping[str, int]:
        wanted: dict[str, int] = {}
        for step in steps:
            for material, quantity in self._takes[step].items():
                wanted[material] = wanted.get(material, 0) + quantity
        return wanted

    def _is_served(self, job: Job) -> bool:
        return self._unserved.isdisjoint(job.operations)


def send_unserved_to_the_back(shop: Shop, places: Mapping[Operation, Placement | None]) -> None:
    """Work that these places leave without a material must not take that from the others, by its old turn."""
    last_turn = max([shop.clock, *(place.start for place in places.values() if place)]) + 1
    for account in Ledger(shop, places.get).accounts.values():
        left = sum(lot.quantity for lot in account.lots if lot.time < FOREVER)
        left -= sum(one.quantity for one in account.withdrawals)
        left -= sum(take.quantity for take in account.takes if take.start is not None)
        for step, quantity, start, is_wanted in account.takes:
            if start is None and is_wanted and step.booking:
                left -= quantity
                if left < 0:
                    step.booking = step.booking._replace(turn=max(last_turn, step.booking.turn))
