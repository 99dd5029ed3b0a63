"""Orders in one table, and their steps or their products' routings in another, are joined into one table of steps."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

from app.formats.spreadsheets.reading.cells import likeness, text
from app.formats.spreadsheets.reading.grids import MAX_CELLS, Grid, too_many_cells
from app.formats.spreadsheets.reading.headings.patterns import ranks_of
from app.formats.spreadsheets.reading.headings.words import meanings_of
from app.formats.spreadsheets.reading.layouts import OTHER_SHEET_NAMES, Layout

_OF_A_PRODUCT = frozenset({"part", "routing", "number", "name"})


class Sheet(NamedTuple):
    name: str
    grid: Grid
    first: int  # The index of its headings.
    columns: set[str]  # Those that its headings may stand for.
    job: int | None  # The place of its orders' ids.

    @property
    def headings(self) -> list[str]:
        return [text(cell) for cell in self.grid[self.first]]

    def rows(self) -> Iterator[tuple[int, list[Any]]]:
        """Yields each with its index. All are as wide as the headings."""
        width = len(self.grid[self.first])
        for index in range(self.first + 1, len(self.grid)):
            if any(map(text, self.grid[index])):
                yield index, [*self.grid[index], *[""] * width][:width]

    def values(self, place: int) -> list[str]:
        return [text(row[place]) for _, row in self.rows()]

    def products(self) -> list[int]:
        """Returns the places whose headings name a product or its routing."""
        meanings = enumerate(map(meanings_of, self.headings))
        return [place for place, own in meanings if own & {"part", "routing"} and own <= _OF_A_PRODUCT]


@dataclass
class Joined:
    """Each row has an order's cells, and then a step's."""

    orders: Sheet
    steps: Sheet
    grid: Grid
    sources: list[tuple[int, int | None]]  # For each row, its index in either sheet.
    flaws: dict[int, str] = field(default_factory=dict)  # By index.

    @property
    def name(self) -> str:
        return f"{self.orders.name} and {self.steps.name}"

    def source_of(self, index: int, place: int | None) -> tuple[str, int, int | None]:
        """Returns the sheet, the row and the place that a cell came from."""
        order, step = self.sources[index]
        width = len(self.orders.headings)
        if step is None or (place is not None and place < width):
            return self.orders.name, order, place if place is None or place < width else None
        return self.steps.name, step, None if place is None else place - width


def join(grids: Mapping[str, Grid], layout: Layout) -> Joined | None:
    """Returns None unless just one sheet holds steps, and just one other has orders that add something to them."""
    sheets = [
        _sheet(name, grid, layout)
        for name, grid in grids.items()
        if grid and name.strip().lower() not in OTHER_SHEET_NAMES
    ]
    with_steps = [one for one in sheets if "machine" in one.columns and one.columns & {"duration", "per_unit"}]
    with_orders = [one for one in sheets if one.job is not None and "machine" not in one.columns]
    if len(with_steps) != 1:
        return None
    [steps] = with_steps
    ways = [(orders, keys) for orders in with_orders if (keys := _keys(orders, steps))]
    return _joined(ways[0][0], steps, *ways[0][1]) if len(ways) == 1 else None


def _sheet(name: str, grid: Grid, layout: Layout) -> Sheet:
    first = layout.header_row(grid)
    ranks = {place: ranks_of(text(cell)).get("job") for place, cell in enumerate(grid[first])}
    by_words = sorted((rank, place) for place, rank in ranks.items() if rank is not None)
    jobs = [*layout.columns(grid[first]).get("job", ()), *(place for _, place in by_words)]
    return Sheet(name, grid, first, layout.likely_columns(grid[first]), jobs[0] if jobs else None)


def _keys(orders: Sheet, steps: Sheet) -> tuple[int, int] | None:
    """Returns the places of the column that the two sheets share."""
    if orders.job is not None and steps.job is not None:
        ids = orders.values(orders.job)
        adds_terms = (orders.columns - steps.columns) & {"due", "quantity", "release", "priority", "weight"}
        return (orders.job, steps.job) if adds_terms and len(set(ids)) == len(ids) else None

    def shared(places: tuple[int, int]) -> int:
        return len(set(orders.values(places[0])) & set(steps.values(places[1])) - {""})

    best = max(product(orders.products(), steps.products()), key=shared, default=None)
    return best if best and shared(best) else None


def _joined(orders: Sheet, steps: Sheet, order_key: int, step_key: int) -> Joined:
    steps_of = defaultdict(list)
    for index, row in steps.rows():
        steps_of[text(row[step_key])].append((index, row))
    joined = Joined(orders, steps, [_headings(orders, steps, step_key)], [(orders.first, steps.first)])
    nothing = [""] * len(steps.headings)
    for order_index, order in orders.rows():
        key = text(order[order_key])
        if key not in steps_of:
            joined.flaws[len(joined.grid)] = f"{steps.name} has no steps for {orders.headings[order_key]} {key[:40]}"
            joined.grid.append([*order, *nothing])
            joined.sources.append((order_index, None))
        for step_index, step in steps_of.get(key, ()):
            joined.grid.append([*order, *step[:step_key], "", *step[step_key + 1 :]])
            joined.sources.append((order_index, step_index))
        if len(joined.grid) * len(joined.grid[0]) > MAX_CELLS:
            raise too_many_cells()
    if steps.job is not None:  # An order's steps are never dropped for want of its row among the orders.
        ids = set(orders.values(order_key))
        for key in [key for key in steps_of if key not in ids]:
            _add_without_an_order(joined, order_key, key, steps_of[key][0][0])
    return joined


def _add_without_an_order(joined: Joined, order_key: int, key: str, step_index: int) -> None:
    joined.flaws[len(joined.grid)] = f"{joined.orders.name} has no order {key[:40]}"
    joined.grid.append([key if place == order_key else "" for place in range(len(joined.grid[0]))])
    joined.sources.append((joined.orders.first, step_index))


def _headings(orders: Sheet, steps: Sheet, step_key: int) -> list[str]:
    """A heading that both sheets have says whose it is. A routing's quantity is that for which its times are."""
    shared = {likeness(heading) for heading in orders.headings} & {likeness(heading) for heading in steps.headings}
    shared -= {"", likeness(steps.headings[step_key])}
    of_orders = [f"Order {heading}" if likeness(heading) in shared else heading for heading in orders.headings]
    of_steps = ["" if place == step_key else heading for place, heading in enumerate(steps.headings)]
    if steps.job is None:
        of_steps = [f"Base {heading}" if meanings_of(heading) == {"quantity"} else heading for heading in of_steps]
    return [*of_orders, *of_steps]
