"""The archive that the searchers pool their finds in, and that another thread may read while they search."""

from collections.abc import Sequence
from threading import Lock

from solver.djaya.archive import Archive, merge, new_archive
from solver.problem.tables import Problem


class SharedArchive:
    def __init__(self, problem: Problem, of_searchers: Sequence[Archive]) -> None:
        self.archive, self._problem, self._of_searchers, self._lock = (
            new_archive(problem),
            problem,
            of_searchers,
            Lock(),
        )

    def share(self) -> None:
        """Between iterations only. Every searcher then knows what any has found."""
        with self._lock:
            for own in self._of_searchers:
                merge(own, self.archive)
        for own in self._of_searchers:
            merge(self.archive, own)

    def copy(self) -> Archive:
        copy = new_archive(self._problem)
        with self._lock:
            merge(self.archive, copy)
        return copy
