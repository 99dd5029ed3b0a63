"""Blocks in ovens. What runs there together ends together, and has its people and tools only once."""

from collections.abc import Iterable, Mapping

from app.shop.model.ovens import Placed, loads_among
from app.shop.model.work import Operation
from app.shop.timing.pushing.fixed.blocks import Block, Course


class ReportedLoads:
    """In each load one step is the *bearer*, which has the resources. The others are its *riders*."""

    def __init__(self, courses: Mapping[Operation, Course]) -> None:
        self.bearer_of: dict[Operation, Operation] = {}  # In running loads.
        self.ending_together: dict[Operation, Course] = {}  # The courses that this changes.
        in_ovens = {step: course for step, course in courses.items() if step.may_use_an_oven}
        facts = [(course, course.block) for course in in_ovens.values() if course.block and course.block.is_fact]
        over = [block for course, block in facts if course.is_over]
        over += [stint for course in in_ovens.values() for stint in course.stints]
        self.have_ridden: set[Placed] = {entry for load in _loads_of(over) for entry in load[1:]}
        running = {block.operation: block for course, block in facts if not course.is_over}
        for load in _loads_of(running.values()):
            self._end_together([running[step] for step, _ in load], courses)

    def _end_together(self, blocks: list[Block], courses: Mapping[Operation, Course]) -> None:
        """The bearer is the first to be settled."""
        longest = max(blocks, key=lambda block: block.end)
        bearer = min(blocks, key=lambda block: (block.likeliest_start, block.operation.job, block.operation.id))
        may_pause_from = courses[longest.operation].may_pause_from
        overdue_since = courses[longest.operation].overdue_since
        awaits_finish = any(courses[block.operation].awaits_finish for block in blocks)
        for block in blocks:
            course = courses[block.operation]._replace(block=block._replace(end=longest.end))
            self.ending_together[block.operation] = course._replace(
                may_pause_from=may_pause_from, awaits_finish=awaits_finish, overdue_since=overdue_since
            )
            if block is not bearer:
                self.bearer_of[block.operation] = bearer.operation


def _loads_of(blocks: Iterable[Block]) -> list[list[Placed]]:
    return loads_among((block.operation, block.run) for block in blocks)
