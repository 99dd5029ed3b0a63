"""All the blocks of a shop: which there are, what they have of the resources, and where each of them ends."""

from collections.abc import Collection, Mapping

from app.shop.model.hours import Hours
from app.shop.model.shop import Shop
from app.shop.model.work import Operation
from app.shop.timing.pushing.errors import BrokenPinError
from app.shop.timing.pushing.fixed.blocks import Block
from app.shop.timing.pushing.fixed.course import as_reported, long_over
from app.shop.timing.pushing.fixed.implied import imply_earlier_steps
from app.shop.timing.pushing.fixed.starts import with_starts
from app.shop.timing.pushing.placing import Readiness
from app.shop.timing.pushing.resources.load import Load
from app.shop.timing.pushing.resources.request import Request
from app.shop.timing.pushing.resources.usage import Rank
from app.shop.timing.pushing.results import Results
from app.shop.timing.pushing.timeline import Timeline
from app.shop.timing.pushing.turns import Stage, Turns


class FixedWork:
    """Blocks are served with resources before any turn: what is over, then by start what is running, then the pins."""

    def __init__(
        self, shop: Shop, timelines: Mapping[str, Timeline], readiness: Readiness, load: Load, results: Results
    ) -> None:
        self._shop = shop
        self._timelines = timelines
        self._readiness = readiness
        self._load = load
        self._results = results
        self._as_told: dict[Operation, Block] = {}  # As the facts give them, before any waiting for resources.
        self.blocks: dict[Operation, Block] = {}
        self.by_rank: dict[Rank, Operation] = {}
        self._rank_of: dict[Operation, Rank] = {}
        self._unsorted_machines: set[str] = set()

    def renew(self, operations: list[Operation], reported: Collection[Operation]) -> list[Operation]:
        """Reads the facts about these operations again. Returns those that must be reconsidered."""
        found: dict[Operation, Block] = {}
        for name in dict.fromkeys(operation.job for operation in operations):
            job, blocks = self._shop.jobs[name], dict[Operation, Block]()
            for operation in job.operations:
                if block := self._told_of(operation):
                    blocks[operation] = block
            if self._shop.progress_is_reported and blocks:
                imply_earlier_steps(job, blocks, self._run_hours)
            found |= {operation: self._until_reported(block) for operation, block in blocks.items()}
        changed = [one for one in operations if found.get(one) != self._as_told.get(one) or one in reported]
        for operation in changed:
            self._as_told.pop(operation, None)
        self._as_told |= found
        return changed

    def _run_hours(self, operation: Operation, machine: str) -> Hours:
        return self._timelines[machine].hours_for(operation).run

    def _told_of(self, operation: Operation) -> Block | None:
        if operation.reports:
            return as_reported(self._shop, operation, operation.reports, self._run_hours)
        pin = operation.pin
        if pin is None or pin.start is None:
            return None
        end = self._run_hours(operation, pin.machine).after(pin.start, operation.durations[pin.machine])
        return Block(operation, pin.machine, pin.start, end, is_fact=False)

    def _until_reported(self, block: Block) -> Block:
        """Where progress is reported, overdue work may end at any moment, but not while its machine is down."""
        if not self._is_overdue(block):
            return block
        return block._replace(end=self._shop.machines[block.machine].when_up(self._shop.clock))

    def _is_overdue(self, block: Block) -> bool:
        is_running = block.is_fact and not block.operation.reported_over
        return self._shop.progress_is_reported and is_running and block.end <= self._shop.clock

    def reconsider(self, operation: Operation) -> list[Rank]:
        """Lets the facts that were read take effect. Returns the ranks that the operation's old blocks had."""
        old_ranks = self.ranks_of(operation)
        for rank in old_ranks:
            del self.by_rank[rank], self._rank_of[operation]
        if old := self.blocks.pop(operation, None):
            self._set_on_machine(operation, old.machine, [])
        if block := self._as_told.get(operation):
            self.blocks[operation] = block
            self._set_on_machine(operation, block.machine, [block])
            rank = self._rank_of[operation] = _rank(block)
            self.by_rank[rank] = operation
        return old_ranks

    def ranks_of(self, operation: Operation) -> list[Rank]:
        return [self._rank_of[operation]] if operation in self._rank_of else []

    def settle(self, operation: Operation, request: Request) -> None:
        """Gives a block its resources. Running work pauses while others have them, and so ends later."""
        block = self._as_told[operation]
        hours = self._timelines[block.machine].hours
        operation.pauses = ()
        if operation.needs and block.takes_time:
            if not block.is_fact and request.clash(block.run, hours):
                raise BrokenPinError(operation, "other work has what it needs then")
            if self._may_pause(block):
                # An estimate allows for the pauses before it.
                estimates = operation.reports.progress if operation.reports else ()
                since = max([block.start, *(report.at for report in estimates)])
                block = block._replace(end=request.pause_for_others(since, block.end, hours))
            request.settle(block.run, hours)
        self._results.set_run(operation, block.run)
        self._results.machines_to_review.add(block.machine)
        if block != self.blocks[operation]:
            self.blocks[operation] = block
            self._set_on_machine(operation, block.machine, [block])

    def _may_pause(self, block: Block) -> bool:
        operation = block.operation
        return not (operation.reported_over or self._is_overdue(block) or long_over(self._shop, operation))

    def _set_on_machine(self, operation: Operation, machine: str, blocks: list[Block]) -> None:
        self._timelines[machine].set_blocks(operation, blocks)
        self._unsorted_machines.add(machine)

    def sort_blocks(self) -> set[str]:
        """Lets the timelines see their blocks. Returns the machines on which any has changed."""
        machines = self._unsorted_machines
        self._unsorted_machines = set()
        for machine in machines:
            self._timelines[machine].sort_blocks()
        self._results.machines_to_review |= machines
        return machines

    def give_starts(self, turns: Turns) -> None:
        """Once all turns are taken, gives the blocks their changeovers, and a start to those that lack one."""
        for machine, timeline in self._timelines.items():
            if timeline.blocks and machine in self._results.machines_to_review:
                operations = [turn.operation for turn in turns.on_machine[machine] if not turn.steps_aside]
                flowing = [operation for operation in operations if operation not in self.blocks]
                for operation, place in with_starts(timeline, flowing, self._readiness):
                    self._results.place(operation, place)
        self._results.machines_to_review.clear()
        self._require_pinned_changeovers()

    def _require_pinned_changeovers(self) -> None:
        """A pin's changeover makes do with the resources that all other work leaves."""
        pinned = [rank for rank in self.by_rank if rank[0] == Stage.PINNED]
        served = []
        for rank in sorted(pinned):
            operation = self.by_rank[rank]
            place = operation.placement
            if operation.needs and place:
                request = Request(self._load, operation, (Stage.PINNED_CHANGEOVER.value, *rank))
                changeover = place._replace(end=place.start)
                hours = self._timelines[place.machine].hours
                if request.clash(changeover, hours):
                    raise BrokenPinError(operation, "other work has what its changeover needs")
                request.settle(changeover, hours)
                served.append(request.rank)
        for rank in served:
            self._load.take_back(rank)


def _rank(block: Block) -> Rank:
    operation = block.operation
    stage = Stage.PINNED
    if block.is_fact:
        stage = Stage.FINISHED if operation.reported_over else Stage.RUNNING
    return stage.value, block.likeliest_start, operation.job, operation.id
