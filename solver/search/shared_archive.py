"""The archive that the lanes pool their finds in, and that another thread may read while they search."""

from collections.abc import Sequence
from threading import Lock

from solver.djaya.archive import Archive, merge, new_archive
from solver.problem.tables import Problem


class SharedArchive:
    def __init__(self, problem: Problem, of_lanes: Sequence[Archive]) -> None:
        self.archive, self._problem, self._of_lanes, self._lock = new_archive(problem), problem, of_lanes, Lock()

    def share(self) -> None:
        """Between iterations only. Every lane then knows what any has found."""
        with self._lock:
            for own in self._of_lanes:
                merge(own, self.archive)
        for own in self._of_lanes:
            merge(self.archive, own)

    def copy(self) -> Archive:
        copy = new_archive(self._problem)
        with self._lock:
            merge(self.archive, copy)
        return copy
