"""What a suite is given, and where it writes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from multiprocessing import get_context
from pathlib import Path
from typing import Any, TypeVar

from matplotlib.figure import Figure
from rich.markdown import Markdown
from rich.progress import Progress

import solver
from benchmarks.cases import Case, from_file, generated

Item, Result = TypeVar("Item"), TypeVar("Result")


@dataclass
class Bench:
    folder: Path
    progress: Progress
    quick: bool
    paper_setting: bool
    instances: list[Path]
    best_known: Path | None
    suite: str = ""
    text: list[str] = field(default_factory=list)

    def pick(self, quick: Item, full: Item) -> Item:
        return quick if self.quick else full

    def cases(self, sizes: Sequence[tuple[int, int, int]]) -> list[Case]:
        """The user's instances if there are any, or else generated shops."""
        return [from_file(path) for path in self.instances] or [generated(size) for size in sizes]

    def track(self, items: Sequence[Item]) -> Iterable[Item]:
        return self.progress.track(items, description=self.suite)

    def on_every_core(self, work: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
        """For work that uses one thread."""
        with ProcessPoolExecutor(solver.available_cores(), get_context("spawn"), solver.warm_up) as pool:
            yield from self.progress.track(pool.map(work, items), len(items), description=self.suite)

    def table(self, title: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
        lines = [headings, ["---"] * len(headings), *rows]
        cells = [[f"{cell:,.2f}" if isinstance(cell, float) else str(cell) for cell in line] for line in lines]
        self.text.append(f"{title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in cells))
        self.progress.console.print(Markdown(self.text[-1]))
        (self.folder / f"{self.suite}.md").write_text("\n".join(self.text), encoding="utf-8")

    def save(self, figure: Figure, name: str) -> None:
        figure.savefig(self.folder / f"{name}.png", dpi=110)
