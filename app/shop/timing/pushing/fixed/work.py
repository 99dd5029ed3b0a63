"""All the blocks of a shop: which there are, and where each of them ends."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from app.shop.model.links import Precedence
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.step_hours import StepHours
from app.shop.timing.pushing.fixed.blocks import Block, Course
from app.shop.timing.pushing.fixed.implied import Inference
from app.shop.timing.pushing.fixed.ovens import ReportedLoads
from app.shop.timing.pushing.fixed.overlaps import Overlaps
from app.shop.timing.pushing.fixed.takeovers import Takeovers
from app.shop.timing.pushing.fixed.timeline import Timeline
from app.shop.timing.pushing.ovens import BookedLoads, pinned_start_of

NOT_FIXED = Course()


class FixedWork:
    def __init__(
        self, staffing: Staffing, hours: Mapping[str, Hours], waits_for: Precedence, followers: Precedence
    ) -> None:
        self._shop = shop = staffing.shop
        self._staffing = staffing
        self._hours = hours
        self.timelines = {name: Timeline() for name in shop.machines}
        self.takeovers = Takeovers()
        self.takeovers.read_reports(waits_for)
        self._inference = Inference(shop, waits_for, followers, self.takeovers, self._hours_on)
        self.courses: dict[Operation, Course] = {}  # As the facts give them, before any waiting.
        self.blocks: dict[Operation, Block] = {}
        self.running: dict[Operation, Block] = {}  # As in their courses, like the next.
        self.pinned: dict[Operation, Block] = {}
        self.overlaps = Overlaps(waits_for)
        self.in_ovens = ReportedLoads({})
        self._unsorted_machines: set[str] = set()

    def read_facts(self, operations: Sequence[Operation], reported: Collection[Operation]) -> dict[Operation, Course]:
        """Returns the new course of each operation whose course has changed, or that was just reported on."""
        courses = self._inference.courses(operations)
        changed = {}
        for operation in operations:
            course = courses.get(operation)
            course = self._until_reported(course) if course else self._as_pinned(operation)
            if course != self.courses.get(operation) or operation in reported:
                changed[operation] = course
        return changed

    def _hours_on(self, operation: Operation, machine: str) -> StepHours:
        return self._staffing.hours(operation, machine, self._hours[machine])

    def _as_pinned(self, operation: Operation) -> Course:
        pin = operation.pin
        return NOT_FIXED if pin is None or pin.start is None else self._pinned_at(operation, pin.machine, pin.start)

    def _pinned_at(self, operation: Operation, machine: str, start: int) -> Course:
        end = self._hours_on(operation, machine).end(start, operation.open_durations[machine])
        return Course(Block(operation, machine, start, end, is_fact=False))

    def join_loads(self, booked: BookedLoads) -> dict[Operation, Course]:
        """Returns the courses that differ as steps share an oven. A pin holds a whole load, by its longest step."""
        self.in_ovens = ReportedLoads({step: course for step, course in self.courses.items() if step.conditions})
        courses = dict(self.in_ovens.ending_together)
        for longest, *others in booked.shared:
            start = pinned_start_of((longest, *others))
            if start is not None and longest.booking:
                courses[longest] = self._pinned_at(longest, longest.booking.machine, start)
                courses |= dict.fromkeys(others, NOT_FIXED)
        return courses

    def _until_reported(self, course: Course) -> Course:
        """Overdue work that awaits its finish may end at any moment, but not while its machine is down."""
        block = course.block
        if not course.awaits_finish or not block or block.end > self._shop.clock:
            return course
        end = self._shop.machines[block.machine].when_up(self._shop.clock)
        return course._replace(block=block._replace(end=end), overdue_since=block.end)

    def set_course(self, operation: Operation, course: Course) -> None:
        """Replaces the operation's blocks. One that is running may still have to wait."""
        old = self.courses.get(operation, NOT_FIXED)
        self.courses[operation] = course
        block = course.block
        is_running = block is not None and block.is_fact and not course.is_over
        operation.implied = course.is_implied
        operation.awaits_finish = course.awaits_finish
        operation.known_begun = is_running and operation.reports is None
        operation.stints = tuple(stint.run for stint in course.stints) if course.stints else ()
        operation.rest = course.rest
        operation.pauses = ()  # Those of its old course must not be taken off what its stints have used.
        if old is course is NOT_FIXED:
            return
        self.overlaps.set_running(operation, block.machine if block and is_running else None)
        for blocks in (self.blocks, self.running, self.pinned):
            blocks.pop(operation, None)
        if block:
            self.blocks[operation] = block
        if block and not course.is_over:
            (self.running if block.is_fact else self.pinned)[operation] = block
        for machine in {one.machine for one in (*old.stints, old.block, *course.stints, block) if one}:
            self._hand_to_timeline(operation, machine)

    def ended_runs(self, operation: Operation) -> Iterator[Placement]:
        """Yields the times that are over in which it had people and tools of its own, and not those of its load."""
        course = self.courses[operation]
        for block in (*course.stints, *([course.block] if course.block and course.is_over else [])):
            if (operation, block.run) not in self.in_ovens.have_ridden:
                yield block.run

    def set_end(self, operation: Operation, end: int) -> bool:
        """Returns whether its block had another."""
        block = self.blocks[operation]
        if end == block.end:
            return False
        self.blocks[operation] = block._replace(end=end)
        self._hand_to_timeline(operation, block.machine)
        return True

    def _hand_to_timeline(self, operation: Operation, machine: str) -> None:
        blocks = [*self.courses[operation].stints, self.blocks.get(operation)]
        self.timelines[machine].set_blocks(operation, [one for one in blocks if one and one.machine == machine])
        self._unsorted_machines.add(machine)

    def forget_order(self) -> None:
        """Has the next `sort_blocks` return every machine."""
        self._unsorted_machines = set(self.timelines)

    def sort_blocks(self) -> set[str]:
        """Lets the timelines see their blocks. Returns the machines on which any has changed."""
        machines = self._unsorted_machines
        self._unsorted_machines = set()
        for machine in machines:
            self.timelines[machine].sort_blocks()
        return machines
