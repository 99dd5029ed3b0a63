"""Runs the named suites, or all, and writes their tables and plots."""

from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import Annotated

import typer
from rich.progress import Progress

import solver
from benchmarks import suites as suite_package
from benchmarks.report import Bench

SUITES = [module.name for module in iter_modules(suite_package.__path__)]


def main(
    suites: Annotated[list[str] | None, typer.Argument(help=f"Any of {', '.join(SUITES)}. Default: all")] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Fewer and shorter runs: minutes in all.")] = False,
    paper_setting: Annotated[bool, typer.Option("--paper-setting", help="50 x 1,000 and 30 runs: hours.")] = False,
    instance: Annotated[
        list[Path] | None, typer.Option(exists=True, help="An instance file, in place of generated shops. Repeatable.")
    ] = None,
    best_known: Annotated[
        Path | None, typer.Option(exists=True, help="A CSV with the columns file and best_makespan.")
    ] = None,
    out: Path = Path("bench-results"),
) -> None:
    if unknown := set(suites or ()) - set(SUITES):
        raise typer.BadParameter(f"no suite {', '.join(sorted(unknown))}; there are {', '.join(SUITES)}")
    out.mkdir(parents=True, exist_ok=True)
    solver.warm_up(lambda: print("Compiling the solver, once."))
    with Progress(refresh_per_second=1) as progress:
        for name in suites or SUITES:
            bench = Bench(out, progress, quick, paper_setting, instance or [], best_known, name)
            import_module(f"benchmarks.suites.{name}").run(bench)
    print(f"Tables and plots are in {out}/")


if __name__ == "__main__":
    typer.run(main)
