"""`make histories`: the random histories at length. It goes on after a failure, and names each seed that fails."""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count
from multiprocessing import get_context
from typing import Annotated

import typer

import solver
from tests.histories.kinds import KINDS, play, prepare

SEEDS_A_ROUND = 20


def main(
    kinds: Annotated[list[str] | None, typer.Argument(help=f"Any of {', '.join(KINDS)}. Default: all")] = None,
    events: int = 300_000,
    first_seed: int = 1000,
    processes: int = solver.available_cores(),
):
    solver.warm_up()
    tally, failures = Counter(), 0
    with ProcessPoolExecutor(processes, get_context("spawn"), prepare) as pool:
        for first in count(first_seed, SEEDS_A_ROUND):
            seeds = range(first, first + SEEDS_A_ROUND)
            for sent, objections in pool.map(partial(play, kinds or list(KINDS)), seeds):
                tally += sent
                failures += len(objections)
                print(*objections, sep="\n", end="\n" * bool(objections), flush=True)
            print(f"To seed {seeds[-1]}: {tally.total():,} events and commits, {failures} failures", flush=True)
            if tally.total() >= events:
                break
    for kind in sorted({kind for kind, _ in tally}):
        print(f"{kind:20}", {status: number for (other, status), number in sorted(tally.items()) if other == kind})
    raise typer.Exit(bool(failures))


if __name__ == "__main__":
    typer.run(main)
