"""Why a job ends when it does: the chain of operations, changeovers and closed hours that it waits on."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, Placement
from app.shop.views.shapes import ChainLink, LinkKind, Reason

MAX_LINKS = 40


class _Link(NamedTuple):
    kind: LinkKind
    start: int
    end: int
    operation: Operation


class Reasons:
    def __init__(self, shop: Shop, placements: Sequence[Placement | None]) -> None:
        self.shop, self.hours = shop, hours_of(shop)
        self.placed = {step: place for step, place in zip(shop.operations(), placements, strict=True) if place}
        self.job_predecessors = dict(shop.with_predecessors())
        busy = [step for step, place in self.placed.items() if step.durations[place.machine]]
        busy.sort(key=lambda step: (self.placed[step].machine, self.placed[step].start, self.placed[step].end))
        self.machine_predecessor = {
            later: earlier
            for earlier, later in pairwise(busy)
            if self.placed[earlier].machine == self.placed[later].machine
        }
        self._steps: dict[Operation, tuple[list[_Link], Operation | None]] = {}

    def of(self, job: Job) -> Reason:
        """The bottleneck is the machine that accounts for most of the waiting; with none, for most of the work."""
        links = [link for link in self._chain(job) if link.end > self.shop.clock][::-1]
        waiting, working = Counter[str](), Counter[str]()
        for link in links:
            if link.kind not in {"release", "pinned", "held"}:
                tally = working if link.kind == "operation" and link.operation.job == job.id else waiting
                tally[self.placed[link.operation].machine] += link.end - max(link.start, self.shop.clock)
        worst = (waiting or working).most_common(1)
        chain = [self._view(link) for link in links[-MAX_LINKS:]]
        return Reason(
            job=job.id, bottleneck=worst[0][0] if worst else None, chain=chain, earlier_links=len(links) - len(chain)
        )

    def _chain(self, job: Job) -> Iterator[_Link]:
        """Last link first."""
        placed = [step for step in job.operations if step in self.placed]
        operation = max(placed, key=lambda step: self.placed[step].end, default=None)
        while operation:
            if operation not in self._steps:
                self._steps[operation] = self._step(operation)
            links, operation = self._steps[operation]
            yield from reversed(links)

    def _step(self, operation: Operation) -> tuple[list[_Link], Operation | None]:
        """The links from the end of what held the operation up to its own end; and what that was."""
        place, shop = self.placed[operation], self.shop
        links = list(self._split("operation", place.start, place.end, operation))
        if place.start < shop.clock or operation.reported:
            return links, None
        before = [other for other in self.job_predecessors[operation] if other in self.placed]
        holder = max(before, key=lambda other: self.placed[other].end, default=None)
        release = shop.jobs[operation.job].release
        ready = max(shop.clock, release, self.placed[holder].end if holder else 0)
        previous = self.machine_predecessor.get(operation)
        free, begin = (self.placed[previous].end if previous else 0), place.start
        if previous and self.hours[place.machine].after(free, place.setup) > ready:
            holder, ready, begin = previous, free, place.setup_start
        elif place.setup and self.hours[place.machine].after(shop.clock, place.setup) > ready:
            holder, ready, begin = None, shop.clock, place.setup_start
        links[:0] = self._split("changeover", begin, place.start, operation)
        is_fixed = operation.has_pinned_start
        links[:0] = self._split("pinned" if is_fixed else "held", ready, begin, operation)
        if holder and self.placed[holder].end == ready:
            return links, holder
        if ready == release > shop.clock:
            links.insert(0, _Link("release", shop.clock, ready, operation))
        return links, None

    def _split(self, kind: LinkKind, start: int, end: int, operation: Operation) -> Iterator[_Link]:
        """A stretch of time, with the machine's closed hours told apart."""
        machine = self.placed[operation].machine
        closures = self.hours[machine].closures(start, end) if operation.durations[machine] and start < end else []
        for closes, opens in [*closures, (end, end)]:
            if start < closes:
                yield _Link(kind, start, closes, operation)
            if closes < opens:
                downtimes = self.shop.machines[machine].downtimes
                is_down = any(
                    since < opens and closes < (until or opens) and since != until for since, until in downtimes
                )
                yield _Link("down" if is_down else "closed", closes, opens, operation)
            start = opens

    def _view(self, link: _Link) -> ChainLink:
        stamp, operation = self.shop.units.stamp, link.operation
        machine = self.placed[operation].machine
        return ChainLink(
            kind=link.kind,
            job=operation.job,
            operation=operation.id,
            machine=machine,
            start=stamp(link.start),
            end=stamp(link.end),
        )
