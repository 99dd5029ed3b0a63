"""Resources, waits, transport and links between orders, in the solver's numbers."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable

import solver
from app.shop.model.links import Transport, precedence, work_before_passing_on
from app.shop.model.ovens import once_a_load
from app.shop.model.people.amounts import summed
from app.shop.model.routings.stored import NO_LINKS
from app.shop.model.staffing import occupation
from app.shop.model.work import Job, Operation
from app.shop.model.worktime.spans import Span
from app.shop.timing.network.machines import ByPair, routes_of
from app.shop.timing.network.portions import Needs, Portion, Portions
from app.shop.timing.situation import Situation


class LinkTranslation:
    def __init__(self, situation: Situation, jobs: list[Job], is_open: Callable[[Operation], bool]) -> None:
        self.situation, self.at, self.staffing = situation, situation.at, situation.availability.staffing
        self.waits_for, self.transport = precedence(situation.shop), Transport(situation.shop)
        self.position = {
            step: (number, position)
            for number, job in enumerate(jobs)
            for position, step in enumerate(filter(is_open, job.operations))
        }
        needs = dict.fromkeys(need for step in situation.operations for need in step.all_needs)
        self._portions = Portions(self.staffing, needs)
        self.ties = self._ties()

    def _ties(self) -> dict[Operation, int]:
        """As in pushing, steps that start together get people and tools by their jobs' names.

        But a step that takes no time may end the order whose pieces another uses in that very second.
        """
        jobs = self.situation.shop.jobs
        numbers = {name: number for number, name in enumerate(sorted(jobs))}
        makers = [(job.makes, step.placement) for job in jobs.values() if job.makes for step in job.operations]
        made_at_once = {(material, place.end) for material, place in makers if place and place.start == place.end}
        keys: dict[Operation, tuple[int, int]] = {}
        for step, awaited in self.waits_for.items():
            if place := step.placement:
                comes_last = any((use.material, place.start) in made_at_once for use in step.uses)
                own = place.start, len(numbers) if comes_last else numbers[step.job]
                keys[step] = max([own, *(keys[one] for one in awaited if one in keys)])
        return {step: number for step, (_, number) in keys.items()}

    def of(self, operation: Operation, machines: Collection[str]) -> solver.Links:
        links, before = operation.links or NO_LINKS, self.waits_for[operation]
        fixed = [other for other in before if other not in self.position]
        return solver.Links(
            needs=self.needs_of(operation, machines),
            after=[self.position[other] for other in before if other in self.position and other.job != operation.job],
            wait=links.wait,
            pass_on=self._share_before_passing_on(operation),
            earliest={self.situation.number[name]: self._earliest(fixed, name) for name in (machines if fixed else ())},
            own_setups=self._own_setups(operation, machines),
            longest_wait=links.max_wait,
            latest_start=None if operation.stints else self._latest_start(fixed),
        )

    def _latest_start(self, fixed: list[Operation]) -> int | None:
        """A wait that has run out binds no more."""
        limits = (one.placement.end + one.max_wait for one in fixed if one.placement and one.max_wait is not None)
        return min((limit - self.at for limit in limits if limit >= self.at), default=None)

    def needs_of(self, operation: Operation, machines: Collection[str]) -> Needs:
        return self._portions.needs_of(operation, machines, self.situation.number)

    def _own_setups(self, operation: Operation, machines: Iterable[str]) -> dict[int, int]:
        """The search need not tell a setup from the pieces, unless a need or the step that follows does."""
        if not operation.conditions:
            return {}
        if not operation.passes_on and all(need.during == "all" for need in operation.all_needs):
            return {}
        return {self.situation.number[name]: setup for name in machines if (setup := operation.setup_on(name))}

    def _share_before_passing_on(self, operation: Operation) -> float:
        """For paused work, it is a share of the rest."""
        share = (operation.links or NO_LINKS).pass_on if operation.passes_on else None
        rest = operation.rest
        if share is None or rest is None or not rest.work:
            return 1.0 if share is None else share
        hours = self.staffing.hours(operation, rest.machine, self.situation.hours[rest.machine]).run
        return max(work_before_passing_on(operation, rest.machine, rest.work, hours), 0) / rest.work

    def _earliest(self, fixed: list[Operation], machine: str) -> tuple[int, int]:
        start = end = self.at
        for other in fixed:
            if place := other.placement:
                hours = self.staffing.hours(other, place.machine, self.situation.hours[place.machine])
                allowed = self.transport.hand_over(other, place, hours, machine)
                start, end = max(start, allowed.earliest_start), max(end, allowed.earliest_end)
        return start - self.at, end - self.at

    def resources(self, horizon: int, frozen: Collection[Operation]) -> list[solver.Resource | solver.Skill]:
        at, taken = self.at, defaultdict[Portion, list[tuple[Span, int]]](list)
        places = ((step, occupation(step, step.placement)) for step in frozen if step.all_needs)
        for operation, place in once_a_load((step, place) for step, place in places if place and place.end > at):
            for need, _, span in self.staffing.uses(operation, place, self.situation.hours[place.machine]):
                for portion, amount in self._portions.of(need):
                    taken[portion].append((span, amount))
        end = at + horizon
        return self._portions.resources(at, end, {portion: summed(own, at, end) for portion, own in taken.items()})

    def routes(self) -> ByPair:
        moves = ((other.durations, step.durations) for step in self.position for other in self.waits_for[step])
        return routes_of(self.situation.shop, moves)
