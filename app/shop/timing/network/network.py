"""Some of a shop's steps, compiled for the timer. This is where names and Unix times become its numbers, and back."""

from collections.abc import Collection, Iterable, Mapping

import solver
from app.shop.model.conditions import Need
from app.shop.model.limits import DAY, HORIZON
from app.shop.model.links import passed_on
from app.shop.model.opening import hours_of, planned_hours
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.spans import FOREVER, Span
from app.shop.model.worktime.step_hours import StepHours
from app.shop.timing.network.bills import Bills
from app.shop.timing.network.changeovers import Changeovers
from app.shop.timing.network.machines import routes_of, windows_of
from app.shop.timing.network.portions import Portions

MARGIN = 14 * DAY  # Hours are known for so long past the work, so that it can slip without a new network.

Choices = Mapping[Operation, Collection[str]]  # The machines on which each step may be asked about.
Awaited = Mapping[Operation, Iterable[Operation]]
Taking = tuple[Need, Span]
_Work = tuple[int, int]  # The working time that a plan must give a step, and how much of that is its own setup.


class OutgrownError(Exception):
    """The network lacks a machine, a need or a time that the shop now has. The caller compiles a new one."""


class Network:
    def __init__(
        self,
        staffing: Staffing,
        waits_for: Awaited,
        choices: Choices,
        span: Span,
        more_needs: Iterable[Need] = (),
        *,
        has_bills: bool = False,
    ) -> None:
        """It knows the hours in that `span`. The `more_needs` are those that reports have named people for.

        One that `has_bills` must have all the shop's steps.
        """
        self.shop = shop = staffing.shop
        self.staffing = staffing
        self.foreseen_hours = planned_hours(shop)
        self.hours = hours_of(shop, self.foreseen_hours)
        self.origin, self.known_until = span
        self.machine_number = {name: number for number, name in enumerate(shop.machines)}
        jobs = [steps for job in shop.jobs.values() if (steps := [one for one in job.operations if one in choices])]
        self.steps = [step for steps in jobs for step in steps]
        self.number = {step: number for number, step in enumerate(self.steps)}
        self._work = {step: _work_of(step, choices[step]) for step in self.steps}
        needs = dict.fromkeys(need for step in self.steps for need in step.all_needs) if shop.resources else {}
        self._more_needs = tuple(need for need in dict.fromkeys(more_needs) if need not in needs)
        self._portions = Portions(staffing, [*needs, *self._more_needs])
        self._known_needs = {*needs, *self._more_needs}
        self.bills = Bills(shop, self.steps if has_bills and shop.materials else ())
        self.timer = solver.Timer(self._description(jobs, waits_for), self._breakdowns())
        for step in self.steps:
            if step.stints:
                self._tell_work_done(step)
        for name, machine in shop.machines.items():
            if machine.set_up_for:
                self.timer.set_up_at(self.machine_number[name], self.time(machine.set_up_at))
        self.read_clock()

    def _description(self, jobs: list[list[Operation]], waits_for: Awaited) -> solver.Description:
        shop = self.shop
        windows = windows_of(self.foreseen_hours, self.origin, self.known_until)
        changeovers = Changeovers(shop, self.steps)
        machines = [  # The timer is told the loads, so all that it needs of an oven is that it is one.
            changeovers.equipped(
                solver.Machine(windows=windows[name], batch_capacity=1 if one.batch_capacity else None), one, None
            )
            for name, one in shop.machines.items()
        ]
        position = {step: (job, place) for job, steps in enumerate(jobs) for place, step in enumerate(steps)}
        awaited = {step: [one for one in waits_for[step] if one in position] for step in self.steps}
        moves = ((self._work[earlier], self._work[step]) for step in self.steps for earlier in awaited[step])
        described = [
            solver.Job(
                [self._operation(step, position, awaited[step], changeovers) for step in steps],
                makes=self.bills.made_by(shop.jobs[steps[0].job]),
            )
            for steps in jobs
        ]
        return solver.Description(
            described,
            machines,
            self.known_until - self.origin,
            self._portions.resources(self.origin, self.known_until, {}) if self._known_needs else (),
            routes_of(shop, moves),
            [()] * len(self.bills.number),
        )

    def _operation(
        self,
        step: Operation,
        position: Mapping[Operation, tuple[int, int]],
        awaited: list[Operation],
        changeovers: Changeovers,
    ) -> solver.Operation:
        number = self.machine_number
        work = self._work[step]
        in_other_jobs = [position[other] for other in awaited if other.job != step.job]
        links = None
        if step.links or step.conditions or in_other_jobs or self._more_needs:
            links = solver.Links(
                needs=self._needs_of(step),
                after=in_other_jobs,
                wait=step.links.wait if step.links else 0,
                pass_on=step.links.pass_on or 0 if step.links and step.passes_on else 1,
                own_setups={number[name]: setup for name, (_, setup) in work.items() if setup},
                longest_wait=step.max_wait,
            )
        return solver.Operation(
            durations={number[name]: duration for name, (duration, _) in work.items()} or {solver.NONE: 0},
            after=[position[other][1] for other in awaited if other.job == step.job],
            family=changeovers.family_of(step),
            attributes=changeovers.attributes_of(step),
            pausable=step.pausable,
            links=links,
            uses=self.bills.uses_of(step) if step.bill else (),
        )

    def _needs_of(self, step: Operation) -> tuple[solver.Need, ...]:
        """The timer keeps track only of what some step needs. So the first has the `more_needs`, for no phase."""
        needs = self._portions.needs_of(step, self._work[step], self.machine_number)
        if step is not self.steps[0]:
            return needs
        named = self._portions.numbered(self._more_needs)
        return (*needs, *(need._replace(during_setup=False, during_run=False) for need in named))

    def _breakdowns(self) -> dict[int, solver.Breakdowns]:
        def spans(own: Iterable[tuple[int, int | None]]) -> tuple[Span, ...]:
            return tuple((self.time(start), self.time(FOREVER if end is None else end)) for start, end in own)

        # Where progress is reported, nothing is taken to have run meanwhile, so the lists keep their order.
        has_stalls = not self.shop.progress_is_reported
        return {
            self.machine_number[name]: solver.Breakdowns(spans(one.downtimes), spans(one.stalls if has_stalls else ()))
            for name, one in self.shop.machines.items()
            if one.downtimes
        }

    def time(self, unix_time: int) -> int:
        return solver.NEVER if unix_time >= FOREVER else unix_time - self.origin

    def unix_time(self, time: int) -> int:
        return FOREVER if time >= solver.NEVER else time + self.origin

    def place(self, placement: Placement) -> solver.Place:
        _, setup_start, start, end, setup = placement
        return solver.Place(setup_start - self.origin, start - self.origin, self.time(end), setup)

    def placement(self, machine: str, place: solver.Place | solver.Outcome) -> Placement:
        unix_time = self.unix_time
        return Placement(
            machine, unix_time(place.setup_start), unix_time(place.start), unix_time(place.end), place.setup
        )

    def spans(self, spans: Iterable[Span]) -> tuple[Span, ...]:
        return tuple((self.unix_time(start), self.unix_time(end)) for start, end in spans)

    def on(self, step: Operation, machine: str) -> tuple[int, int]:
        """Returns the numbers of both. The timer would read past its tables if the step had no option there."""
        if machine not in self._work[step]:
            raise OutgrownError
        return self.number[step], self.machine_number[machine]

    def hours_of(self, step: Operation, machine: str) -> StepHours:
        """Returns when it could work there. Reported work is read by these."""
        return self.staffing.hours(step, machine, self.hours[machine])

    @property
    def reaches_the_limit(self) -> bool:
        return self.known_until >= self.shop.clock + HORIZON

    def require(self, begin: int, end: int) -> None:
        """Raises OutgrownError unless it knows the hours between these times."""
        if begin < self.origin or (self.time(end) > self.timer.horizon and not self.reaches_the_limit):
            raise OutgrownError

    def read_clock(self) -> None:
        self.timer.set_clock(self.time(self.shop.clock), self.time(self.shop.clock + HORIZON))

    def read_work(self, step: Operation) -> None:
        """Takes note of what pauses, counts and scrap have made of the step's times."""
        old = self._work.get(step)
        if old is None:
            raise OutgrownError
        new = _work_of(step, old)
        for machine, (duration, own_setup) in new.items() if new != old else ():
            if bool(duration) != bool(old[machine][0]):
                raise OutgrownError
            self.timer.set_work(*self.on(step, machine), duration, own_setup)
        self._work[step] = new
        if step.passes_on:
            self._tell_work_done(step)

    def _tell_work_done(self, step: Operation) -> None:
        hours = self.hours_of(step, step.rest.machine).run if step.rest else None
        done = sum(hours.worked(stint.start, stint.end) for stint in step.stints) if hours else 0
        self.timer.set_work_done(self.number[step], done)

    def uses(self, takings: Iterable[Taking]) -> list[solver.Use]:
        uses = []
        for need, (begin, end) in takings:
            if need not in self._known_needs:
                raise OutgrownError
            for one in self._portions.numbered((need,)):
                uses.append(solver.Use(one.resource, one.amount, begin - self.origin, self.time(end)))
        return uses

    def need_for(self, step: Operation, machine: str, resource: int) -> Need | None:
        """Returns the step's need that draws on the timer's resource with that number."""
        for need in step.needs_on(machine):
            if any(one.resource == resource for one in self._portions.numbered((need,))):
                return need
        return None

    def kept_for_good(self, need: Need) -> int:
        """Returns how much of what it draws on is with work that has no end."""
        return sum(self.timer.kept_for_good(one.resource) for one in self._portions.numbered((need,)))

    def passed_on(self, step: Operation, place: Placement) -> int:
        """Returns in the timer's time when enough of reported work was done for what follows, and else NONE."""
        if not step.reported or not step.passes_on or place.end >= FOREVER:
            return solver.NONE
        return max(self.time(passed_on(step, place, self.hours_of(step, place.machine))), 0)

    def put(self, step: Operation, place: Placement) -> None:
        """Lets the other steps go by that place."""
        run = self.time(place.start), self.time(place.end)
        self.timer.put(*self.on(step, place.machine), run, self.passed_on(step, place))

    def parts_there(self, step: Operation, machine: str) -> int:
        """Returns when it has its parts. With overlap, that is late enough for it not to run out of them."""
        return self.unix_time(self.timer.parts_there(*self.on(step, machine)))

    def not_before(self, step: Operation, machine: str) -> int:
        """Returns the last time at which it is known not to have begun. That holds for its changeover too."""
        return self.unix_time(self.timer.not_before(*self.on(step, machine)))

    def arrival(self, earlier: Operation, step: Operation, machine: str) -> Span:
        """Returns the earliest start and the earliest end that one step before it allows on that machine."""
        start, end = self.timer.arrival(self.number[earlier], *self.on(step, machine))
        return self.unix_time(start), self.unix_time(end)

    def earliest(self, step: Operation, machine: str, ready: int, free: int, last: Operation | None) -> Placement:
        """Returns the first place from `ready` on by the machine alone, with a changeover from `free` on."""
        before = self.number[last] if last else solver.NONE
        times = max(self.time(ready), 0), max(self.time(free), 0)
        return self.placement(machine, self.timer.earliest(*self.on(step, machine), *times, before))

    def changed_over(self, last: Operation, step: Operation, machine: str, free: int) -> int:
        """Returns when the machine is set up for the step, if it is `free` after the step `last`."""
        return self.unix_time(self.timer.changed_over(self.number[last], *self.on(step, machine), self.time(free)))

    def lacks_anything(self, step: Operation, place: Placement) -> bool:
        """Returns whether other work has people or tools that it needs in that place."""
        return self.timer.lacks_anything(*self.on(step, place.machine), self.place(place))


def span_around(clock: int, times: Iterable[int]) -> Span:
    """Returns one that has room around these times, of which any may be FOREVER."""
    finite = [clock, *(time for time in times if time < FOREVER)]
    return min(finite) - DAY, min(max(finite), clock + HORIZON) + MARGIN


def _work_of(step: Operation, machines: Iterable[str]) -> dict[str, _Work]:
    """Of a machine that it may no longer use, only the hours are asked for. So any time will do there."""
    durations = step.durations if step.rest is None else {**step.durations, **step.open_durations}
    if not step.conditions:
        return {name: (durations.get(name, 1), 0) for name in machines}
    return {name: (durations.get(name, 1), step.setup_on(name)) for name in machines}
