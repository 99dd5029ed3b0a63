"""A query against the ERP's database, whose rows are a list of open orders or of materials."""

from app.connections.duty import Duty, reasons_in
from app.connections.sources.lists import take_list, try_list
from app.connections.sql.errands import run_errand
from app.errors import InvalidError, TooLargeError
from app.formats.spreadsheets.reading.grids import MAX_CELLS, Grid


def attend(duty: Duty) -> None:
    asked_at = duty.service.now()
    try:
        take_list(duty, _rows(duty), asked_at)
    except (InvalidError, TooLargeError) as error:
        duty.refused(reasons_in(error))
    else:
        duty.succeeded()


def try_out(duty: Duty) -> str:
    return try_list(duty, _rows(duty), duty.service.now())


def _rows(duty: Duty) -> Grid:
    grid: Grid = run_errand(duty, "read", duty.row.settings["query"], MAX_CELLS)
    if len(grid) == 1:
        raise InvalidError("the query has returned no rows")
    return grid
