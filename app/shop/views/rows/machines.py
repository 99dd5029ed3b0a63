"""The machines of a chart, with the periods in which they are closed or down."""

from collections.abc import Iterable, Mapping
from functools import cache

from app.shop.model.limits import DAY
from app.shop.model.shop import Shop
from app.shop.model.work import Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import FOREVER, Span, clipped, merged
from app.shop.views.cutout import Cutout
from app.shop.views.shapes import GanttMachine, Period

CLOSED_REACH = 90 * DAY


def machine_rows(
    shop: Shop, planned: Mapping[str, Hours], places: Iterable[Placement], cutout: Cutout
) -> list[GanttMachine]:
    work: dict[str, list[Span]] = {
        name: [] for name in shop.real_machines if cutout.machines is None or name in cutout.machines
    }
    for place in (place for place in places if place.machine in work):
        work[place.machine].append((place.setup_start, place.end))
    near, stamp = listed_in_full(shop, [span for spans in work.values() for span in spans], cutout), shop.units.stamp

    def period(start: int, end: int | None) -> Period:
        return Period(start=stamp(start), end=None if end is None else stamp(end))

    @cache
    def closed(hours: Hours, span: Span) -> list[Period]:
        return [period(*closure) for closure in hours.closures(*span)]

    frozen = shop.units.seconds(shop.defaults.get("frozen") or 0, "/defaults/frozen", "frozen")
    rows = []
    for name, spans in work.items():
        machine, row = shop.machines[name], GanttMachine(id=name)
        if machine.is_removed and not spans:
            continue
        if machine.is_outside:
            row["outside"] = True
        if machine.batch_capacity is not None:
            row["batch_capacity"] = machine.batch_capacity
        if frozen and (until := planned[name].after(shop.clock, frozen)) < FOREVER:
            row["frozen_until"] = stamp(until)
        listed = merged([near, *(span for span in spans if span[0] < near[0] or span[1] > near[1])])
        if machine.calendar or not planned[name].always_open:
            row["closed"] = [
                one for span in clipped(listed, cutout.start, cutout.end) for one in closed(planned[name], span)
            ]
        since = max(min([near[0], *(start for start, _ in listed)]), cutout.start)
        if down := [
            one for one in machine.downtimes if max(one[0], since) < (one[1] or FOREVER) and one[0] < cutout.end
        ]:
            row["down"] = [period(*one) for one in down]
        rows.append(row)
    return rows


def listed_in_full(shop: Shop, work: list[Span], cutout: Cutout) -> Span:
    """Beyond this, closed hours are listed only where there is work, lest one far order make a reply huge."""
    if cutout.end - cutout.start <= CLOSED_REACH:
        return cutout.start, cutout.end
    first = min([shop.clock, *(start for start, _ in work)])
    return max(first, shop.clock - CLOSED_REACH), shop.clock + CLOSED_REACH
