"""A running follower never ends before the step that passes pieces on to it.

This is the one rule by which later work can move work that was served before it: the step before may be flowing, or
may have paused for people. So the flow asks for it once all is timed, and times all again if a follower has to wait.
"""

from app.shop.model.links import Precedence
from app.shop.model.work import Operation
from app.shop.timing.network.network import Network


class Overlaps:
    def __init__(self, waits_for: Precedence) -> None:
        self._waits_for = waits_for
        self._machine_of: dict[Operation, str] = {}  # Of each running follower.
        self._last_piece: dict[Operation, int] = {}
        self.deadlocked: set[Operation] = set()

    def set_running(self, operation: Operation, machine: str | None) -> None:
        """Notes where the operation is running, or with None that it is not."""
        if machine is not None and any(other.passes_on for other in self._waits_for[operation]):
            self._machine_of[operation] = machine
        else:
            self._machine_of.pop(operation, None)
        self._last_piece.pop(operation, None)

    def last_piece_of(self, operation: Operation) -> int:
        """Returns when its last piece reaches it, as far as that has been worked out."""
        return self._last_piece.get(operation, 0)

    def review(self, network: Network, *, gives_up: bool) -> bool:
        """Returns whether the last piece of any follower now comes at another time.

        If it `gives_up`, those are taken to be in a deadlock: the step before is queued behind the follower itself.
        They no longer wait for work that is only planned.
        """
        has_changed = False
        for operation, machine in self._machine_of.items():
            if gives_up and self._work_out(network, operation, machine) != self.last_piece_of(operation):
                self.deadlocked.add(operation)
            last_piece = self._work_out(network, operation, machine)
            has_changed |= last_piece != self.last_piece_of(operation)
            self._last_piece[operation] = last_piece
        return has_changed

    def _work_out(self, network: Network, operation: Operation, machine: str) -> int:
        feeding = [other for other in self._waits_for[operation] if self._feeds(other, operation, machine)]
        return max((network.arrival(other, operation, machine)[1] for other in feeding), default=0)

    def _feeds(self, other: Operation, follower: Operation, machine: str) -> bool:
        """Work that has no place and has not begun is not waited for, nor is work that needs the follower's machine."""
        if not other.passes_on:
            return False
        if other.reported or other.interrupted:
            return True
        if other.rest and not other.placement:
            return other.rest.machine != machine
        is_elsewhere = other.placement is not None and other.placement.machine != machine
        return is_elsewhere and follower not in self.deadlocked
