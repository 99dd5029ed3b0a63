"""Planning the user's instances from nothing, against their best known makespans."""

import csv
from statistics import mean

from app.formats.case import read_case
from app.shop.requests.new_shop import new_shop
from benchmarks.cases import Case
from benchmarks.report import Bench
from solver import MaxRuntime, Objective


def run(bench: Bench) -> None:
    if not bench.instances or not bench.best_known:
        bench.progress.console.print("planning: skipped, as it needs --instance and --best-known")
        return
    with bench.best_known.open(encoding="utf-8-sig") as file:
        known = {
            (bench.best_known.parent / row["file"]).resolve(): int(row["best_makespan"]) for row in csv.DictReader(file)
        }
    seconds, rows = bench.pick(1, 10), []
    if missing := [str(path) for path in bench.instances if path.resolve() not in known]:
        raise SystemExit(f"{bench.best_known} has no row for {', '.join(missing)}")
    for path in bench.track(bench.instances):
        found = (
            Case(path.stem, new_shop(read_case(path).shop, 0)).front(Objective.MAKESPAN, MaxRuntime(seconds))[0][1]
            // 60
        )
        rows.append((path.stem, known[path.resolve()], found, 100 * (found / known[path.resolve()] - 1)))
    bench.table(
        f"Makespan after {seconds} s.",
        ["instance", "best known", "Reshop", "gap, %"],
        [*rows, ("mean", "", "", mean(row[3] for row in rows))],
    )
