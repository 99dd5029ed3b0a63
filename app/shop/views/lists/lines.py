"""What each machine has still to do, line by line."""

from app.shop.model.ovens import current_mates
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement
from app.shop.views.lists.shapes import Line
from app.shop.views.people import People

Work = list[tuple[Operation, Placement]]


def open_work(shop: Shop) -> dict[str, Work]:
    """In the order of each list."""
    work: dict[str, Work] = {name: [] for name in shop.real_machines}
    for step in shop.operations():
        if (place := step.placement) and not step.awaits and not shop.has_ended(step, place):
            work[place.machine].append((step, place))
    for entries in work.values():
        entries.sort(key=lambda entry: entry[1].start)
    return work


class LineWriter:
    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._people = People(shop, {step: step.placement for step in shop.operations()})
        self._mates = current_mates(shop)

    def lines_of(self, work: Work) -> list[Line]:
        lines = []
        loads: dict[Operation, int] = {}
        for step, place in work:
            line = self._line(step, place)
            if step.conditions and step.is_in_oven(place.machine):
                line["load"] = loads.setdefault(self._mates.get(step, [step])[0], len(loads) + 1)
            lines.append(line)
        return lines

    def _line(self, step: Operation, place: Placement) -> Line:
        job, stamp = self._shop.jobs[step.job], self._shop.units.stamp
        details = {**job.details, **(step.details or {})}
        line = Line(
            job=job.id, operation=step.id, start=stamp(place.setup_start), end=stamp(place.end), details=details
        )
        if (quantity := step.pieces_of(job.quantity)) is not None:
            line["quantity"] = quantity
        if step.stints:
            line["is_rest"] = True
        if any(need.is_skill for need in step.needs_on(place.machine)):
            line["who"] = list(dict.fromkeys(one["resource"] for one in self._people.who(step, place)))
        return line
