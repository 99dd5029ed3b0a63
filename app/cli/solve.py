"""`reshop solve`."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from threading import Event
from typing import Annotated

import typer
from pydantic_core import to_json
from rich.console import Console
from rich.progress import Progress

import solver
from app.cli.table import alternatives_table
from app.formats.case import read_case
from app.runs.offline import answer
from app.runs.worker import COMPILING
from app.settings import load_settings
from app.shop.alternatives import Choice, Rescheduling
from app.shop.new_shop import new_shop
from app.shop.present import Presenter

_messages = Console(stderr=True, markup=False, highlight=False)


def solve(
    file: Annotated[Path, typer.Argument(help="JSON with `shop` and optionally `event`, or a benchmark instance.")],
    objective: Annotated[
        str | None,
        typer.Option(help="makespan (default), total_flow_time, max_workload, total_workload or weighted_tardiness."),
    ] = None,
    time_limit: Annotated[float | None, typer.Option(help="Seconds. Default: 2")] = None,
    seed: Annotated[int | None, typer.Option(help="Default: 0")] = None,
    iterations: Annotated[int | None, typer.Option(help="Stop after this many; the answer is then repeatable.")] = None,
    algorithm: Annotated[str | None, typer.Option(help="djaya (default) or djaya-paper.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print only the API's listing of alternatives.")] = False,
) -> None:
    """Solve a file, with no server. Options outrank the file's own `solve`."""
    flags = {
        "objective": objective,
        "time_limit": time_limit,
        "seed": seed,
        "iterations": iterations,
        "algorithm": algorithm,
    }
    overrides = {name: value for name, value in flags.items() if value is not None}
    case = read_case(file)
    new_shop(case.shop, 0)  # a bad file is refused before any wait for the compiler
    solver.warm_up(lambda: _messages.print(COMPILING))
    shop, request, choice, warnings = answer(case.shop, case.events, overrides, int(time.time()), _with_progress)
    for warning in warnings:
        _messages.print(f"Warning: {warning}")
    listing = Presenter(shop).listing(choice, with_gantt=as_json)
    if as_json:
        sys.stdout.buffer.write(to_json(listing) + b"\n")
    else:
        Console().print(alternatives_table(listing, request.objective, shop.units.time_unit))


def _with_progress(question: Rescheduling) -> Choice:
    options, cancelled = solver.Options(threads=load_settings().threads or solver.available_cores()), Event()
    with (
        ThreadPoolExecutor(1) as pool,
        Progress(console=_messages, transient=True, disable=not _messages.is_terminal) as bar,
    ):
        solving, task = pool.submit(question.solve, options, cancelled), bar.add_task("Solving", total=1)
        try:
            while wait([solving], 0.1).not_done:
                bar.update(task, completed=options.monitor.progress)
        finally:
            cancelled.set()
        return solving.result()
