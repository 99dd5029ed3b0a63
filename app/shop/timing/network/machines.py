"""The machines' hours and transport, in the solver's numbers."""

from collections.abc import Collection, Iterable, Mapping

from app.shop.model.links import Transport
from app.shop.model.shop import Shop
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import Span

ByPair = dict[tuple[int, int], int]  # A time, by the numbers of where it is from and where it is to.


def windows_of(hours: Mapping[str, Hours], begin: int, end: int) -> dict[str, list[Span] | None]:
    """Returns each machine's, counted from `begin`. One that is open from then on has None."""
    shared = {
        one: [(opens - begin, closes - begin) for opens, closes in one.windows(begin, end)]
        for one in set(hours.values())
        if one.open_from > begin
    }
    return {name: shared.get(one) for name, one in hours.items()}


def routes_of(shop: Shop, moves: Iterable[tuple[Collection[str], Collection[str]]]) -> ByPair:
    """Each of the `moves` has the machines that a step may use, and those that one after it may."""
    if not shop.transport:
        return {}
    transport = Transport(shop)
    number = {name: index for index, name in enumerate(shop.machines)}
    return {
        (number[source], number[target]): transport.between(source, target)
        for sources, targets in {(tuple(sources), tuple(targets)) for sources, targets in moves}
        for source in sources
        for target in targets
    }
