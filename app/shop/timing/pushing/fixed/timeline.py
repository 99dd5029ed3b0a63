"""The blocks on one machine."""

from collections.abc import Sequence

from app.shop.model.work import Operation
from app.shop.timing.pushing.fixed.blocks import Block


class Timeline:
    def __init__(self) -> None:
        self._blocks_of: dict[Operation, Sequence[Block]] = {}
        self.blocks: list[Block] = []  # In the order of their ends.
        self.obstacles: list[Block] = []  # Those of them that have the machine to themselves.

    def set_blocks(self, operation: Operation, blocks: Sequence[Block]) -> None:
        """Replaces the operation's blocks on this machine. They count once `sort_blocks` is called."""
        if blocks:
            self._blocks_of[operation] = blocks
        else:
            self._blocks_of.pop(operation, None)

    def sort_blocks(self) -> None:
        blocks = [block for own in self._blocks_of.values() for block in own]
        self.blocks = sorted(blocks, key=lambda block: block.operation.rank(block.end))
        self.obstacles = [block for block in self.blocks if block.takes_turn]
