"""`reshop solve`."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import nullcontext
from pathlib import Path
from threading import Event
from typing import Annotated, Any

import typer
from pydantic import TypeAdapter
from pydantic_core import to_json
from rich.console import Console
from rich.progress import Progress

import solver
from app.cli.table import alternatives_table
from app.errors import InvalidError
from app.formats.case import EVENT, Case, read_case, read_file
from app.formats.spreadsheets.reading.book import Book
from app.formats.spreadsheets.reading.cells import DateOrder, DecimalMark
from app.formats.spreadsheets.reading.for_a_shop import event_body
from app.formats.spreadsheets.reading.leniency import leniently
from app.formats.spreadsheets.reading.options import Columns, Reading, Repeats, RunTime
from app.formats.spreadsheets.writing.export import Export
from app.formats.spreadsheets.writing.files import write_csv, write_workbook
from app.messages.message import Message, texts
from app.service.offline import answer
from app.settings import load_settings
from app.shop.events.apply import apply
from app.shop.model.shop import Shop
from app.shop.model.units import TimeUnit
from app.shop.planning.alternatives import Choice, Rescheduling
from app.shop.requests.bodies import ObjectiveName, Stability
from app.shop.requests.explain import parse
from app.shop.requests.new_shop import new_shop
from app.shop.timing.pushing.floor import Floor
from app.shop.views.present import Presenter
from app.worker.process import COMPILING

_messages = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)


def _sheet_option(meaning: str) -> Any:
    return typer.Option(help=meaning, rich_help_panel="Spreadsheets")


def solve(
    file: Annotated[
        Path, typer.Argument(help="CSV, Excel, JSON with `shop` and optionally `event`, or a benchmark instance.")
    ],
    objective: Annotated[
        ObjectiveName | None, typer.Option(help="Default: delivery, or with no due date makespan")
    ] = None,
    stability: Annotated[Stability | None, typer.Option(help="What counts as a move. Default: sequence")] = None,
    time_limit: Annotated[float | None, typer.Option(help="Seconds. Default: 2")] = None,
    seed: Annotated[int | None, typer.Option(help="Default: 0")] = None,
    iterations: Annotated[int | None, typer.Option(help="Stop after this many; the answer is then repeatable.")] = None,
    algorithm: Annotated[str | None, typer.Option(help="djaya (default) or djaya-paper.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print only the API's listing of alternatives.")] = False,
    insert: Annotated[Path | None, _sheet_option("A spreadsheet of jobs that arrive.")] = None,
    at: Annotated[str | None, _sheet_option("When they arrive. Default: the shop's start")] = None,
    export: Annotated[Path | None, _sheet_option("Write the recommended schedule to this .xlsx or .csv file.")] = None,
    start: Annotated[str | None, _sheet_option("Default: the file's first start, or now")] = None,
    timezone: Annotated[str | None, _sheet_option("Default: UTC")] = None,
    time_unit: Annotated[TimeUnit | None, _sheet_option("Default: minute")] = None,
    decimal: Annotated[DecimalMark | None, _sheet_option("Settles numbers such as 1,500.")] = None,
    date_order: Annotated[DateOrder | None, _sheet_option("Settles dates such as 03/04/2027.")] = None,
    encoding: Annotated[str | None, _sheet_option("Of a file that is not Unicode, such as cp1250.")] = None,
    sheet: Annotated[str | None, _sheet_option("The sheet of operations, if several could be.")] = None,
    run_time: Annotated[RunTime | None, _sheet_option("Whose run time stands beside a quantity.")] = None,
    column: Annotated[list[str] | None, _sheet_option("A column's heading, as in job:Auftrag. Repeatable.")] = None,
    keep: Annotated[list[str] | None, _sheet_option("A heading to keep in the orders' details. Repeatable.")] = None,
    unit: Annotated[list[str] | None, _sheet_option("A time's unit, as in setup:hour. Repeatable.")] = None,
    word: Annotated[list[str] | None, _sheet_option("A word's meaning, as in status:CNF=done. Repeatable.")] = None,
    due_time: Annotated[str | None, _sheet_option("The time of day that a due date alone means.")] = None,
    repeats: Annotated[Repeats | None, _sheet_option("What different work under one step's number is.")] = None,
    empty_time: Annotated[str | None, _sheet_option("With zero, an empty run time is no time at all.")] = None,
    leave_out_faulty: Annotated[bool, _sheet_option("Leave out the orders of faulty rows.")] = False,
) -> None:
    """Solve a file, with no server. Options outrank the file's own settings."""
    flags = {
        "objective": objective,
        "stability": stability,
        "time_limit": time_limit,
        "seed": seed,
        "iterations": iterations,
        "algorithm": algorithm,
    }
    overrides, now = {name: value for name, value in flags.items() if value is not None}, int(time.time()) // 60 * 60
    if export and (export.suffix.lower() not in {".xlsx", ".csv"} or export.exists()):
        raise InvalidError("--export needs a new file whose name ends in .xlsx or .csv")
    answers = {"column": column or [], "keep": keep, "run_time": run_time, "unit": unit or [], "word": word or []}
    columns = parse(
        TypeAdapter(Columns), answers | {"due_time": due_time, "repeats": repeats, "empty_time": empty_time}
    )
    reading = Reading.model_construct(
        decimal=decimal, date_order=date_order, encoding=encoding, sheet=sheet, leave_out_faulty=leave_out_faulty
    )
    shop_fields = {"start": start, "timezone": timezone, "time_unit": time_unit}
    case = read_case(file, reading.model_copy(update=columns.to_remember()), shop_fields)
    notes = list(case.book.notes if case.book else ())
    with case.book.naming_rows() if case.book else nullcontext():
        trial = new_shop(case.shop, now, notes)  # a bad file is refused before any wait for the compiler
    if insert:
        notes += _add_insertion(case, trial, Book(read_file(insert), reading, columns), at)
    solver.warm_up(lambda: _messages.print(COMPILING))
    shop, request, choice, warnings = answer(case.shop, case.events, overrides, now, _with_progress)
    for warning in texts([*notes, *warnings]):
        _messages.print(f"Warning: {warning}")
    if export:
        _export(shop, choice, export)
    listing = Presenter(shop).listing(choice, with_gantt=as_json)
    if as_json:
        sys.stdout.buffer.write(to_json(listing) + b"\n")
    else:
        Console().print(alternatives_table(listing, request.model_dump(), shop.units.time_unit))


def _add_insertion(case: Case, trial: Shop, book: Book, at: str | None) -> list[Message]:
    fields = {"id": "insert", "type": "job_insertion", "at": at or trial.units.stamp(trial.clock)}

    def attempt() -> None:
        shop = new_shop(case.shop, trial.clock)
        body = event_body(book, shop, fields)
        with book.naming_rows():
            event = parse(EVENT, body)
            apply(Floor(shop), event, shop.clock)
        case.events.append(event)

    leniently(book, attempt)
    return book.notes


def _export(shop: Shop, choice: Choice, path: Path) -> None:
    chosen = next(one for one in choice.alternatives if one.id == choice.recommended)
    export = Export.of_alternative(shop, chosen)
    try:
        path.write_bytes(
            write_csv(export.operations()) if path.suffix.lower() == ".csv" else write_workbook(export.sheets())
        )
    except OSError as error:
        raise InvalidError(f"cannot write {path}: {error.strerror}") from None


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
