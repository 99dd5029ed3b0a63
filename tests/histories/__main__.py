"""`make histories`: the random histories at length. It goes on after a failure, and names each seed that fails."""

import gc
import traceback
from collections import Counter
from functools import partial
from itertools import count
from multiprocessing import get_context
from typing import Annotated

import typer

import solver
from app.cli.serve import GC_THRESHOLDS
from tests.histories.kinds import KINDS
from tests.histories.memory.api import MemoryApi

SEEDS_A_ROUND = 20


def main(
    kinds: Annotated[list[str] | None, typer.Argument(help=f"Any of {', '.join(KINDS)}. Default: all")] = None,
    events: int = 300_000,
    first_seed: int = 1000,
    processes: int = solver.available_cores(),
):
    solver.warm_up()
    tally, failures = Counter(), 0
    with get_context("spawn").Pool(processes, prepare) as pool:
        for first in count(first_seed, SEEDS_A_ROUND):
            seeds = range(first, first + SEEDS_A_ROUND)
            for sent, objections in pool.imap_unordered(partial(play, kinds or list(KINDS)), seeds):
                tally += sent
                failures += len(objections)
                print(*objections, sep="\n", end="\n" * bool(objections), flush=True)
            print(f"To seed {seeds[-1]}: {tally.total():,} events and commits, {failures} failures", flush=True)
            if tally.total() >= events:
                break
    for kind in sorted({kind for kind, _ in tally}):
        print(f"{kind:20}", {status: number for (other, status), number in sorted(tally.items()) if other == kind})
    raise typer.Exit(bool(failures))


def prepare():
    solver.warm_up()
    gc.freeze()
    gc.set_threshold(*GC_THRESHOLDS)


def play(kinds, seed):
    tally, objections = Counter(), []
    for kind in kinds:
        chance, properties = KINDS[kind]
        for holds in properties:
            try:
                tally += holds(MemoryApi(), seed, chance)
            except Exception as error:  # noqa: BLE001 (reported, and counted in the exit status)
                place = traceback.extract_tb(error.__traceback__)[-1]
                objections.append(f"{kind} {holds.__name__} {seed}: {place.name}:{place.lineno} {error!r:.200}")
    return tally, objections


if __name__ == "__main__":
    typer.run(main)
