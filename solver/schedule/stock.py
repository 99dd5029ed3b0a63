"""What is left of each material. Work takes the latest lots that are there by its start, and so leaves the most."""

from solver.kernel.arrays import copy
from solver.kernel.jit import Array, inlined, jitted, view
from solver.problem.tables import NEVER, Stock


@view
def lots_of(stock: Stock, material: int) -> Array:
    own = stock.bins[material]
    return stock.lots[own.first : own.first + own.count]


@inlined
def copy_stock(source: Stock, target: Stock) -> None:
    copy(source.bins, target.bins)
    copy(source.lots, target.lots)
    copy(source.makers, target.makers)


@inlined
def first_enough(stock: Stock, material: int, quantity: int) -> int:
    """Returns the time from which so much is left beside what is set aside, or NEVER."""
    wanted = quantity + stock.bins[material].set_aside
    for lot in lots_of(stock, material):
        wanted -= lot.quantity
        if wanted <= 0:
            return int(lot.time)
    return NEVER


@inlined
def take_latest(stock: Stock, material: int, quantity: int, time: int) -> None:
    own = stock.bins[material]
    row = own.first + own.count - 1
    while quantity > 0 and row >= own.first:
        lot = stock.lots[row]
        if lot.time <= time and lot.quantity > 0:
            taken = min(lot.quantity, quantity)
            lot.quantity -= taken
            quantity -= taken
        row -= 1


@inlined
def take_oldest(stock: Stock, material: int, quantity: int) -> None:
    for lot in lots_of(stock, material):
        taken = min(max(lot.quantity, 0), quantity)
        lot.quantity -= taken
        quantity -= taken


@jitted
def add_lot(stock: Stock, material: int, quantity: int, time: int) -> None:
    own = stock.bins[material]
    row = own.first + own.count
    own.count += 1
    while row > own.first and stock.lots[row - 1].time > time:
        stock.lots[row] = stock.lots[row - 1]
        row -= 1
    stock.lots[row].time = time
    stock.lots[row].quantity = quantity
