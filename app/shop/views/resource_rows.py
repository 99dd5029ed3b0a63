"""The resources of a chart, with their capacity and their use over time."""

from collections import defaultdict
from collections.abc import Mapping

from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.model.staffing import WHOLE, Staffing, Steps, occupation, parts, spans_of, summed
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.spans import FOREVER, Span, clipped, merged
from app.shop.views.cutout import Cutout
from app.shop.views.machine_rows import listed_in_full
from app.shop.views.shapes import GanttResource, Level


def resource_rows(shop: Shop, placed: Mapping[Operation, Placement | None], cutout: Cutout) -> list[GanttResource]:
    """The use is that of all machines. Times in which there is none, or no capacity, are left out."""
    if not shop.resources:
        return []
    staffing, hours, uses = Staffing(shop), hours_of(shop), defaultdict[str, list[tuple[Span, int]]](list)
    for operation, given in placed.items():
        for place in filter(None, (*operation.stints, occupation(operation, given))) if operation.all_needs else ():
            for need, _, span in staffing.uses(operation, place, hours[place.machine]):
                uses[need.resource].append((span, parts(need.amount)))

    def levels(steps: Steps, until: int) -> list[Level]:
        stamp = shop.units.stamp
        return [
            Level(start=stamp(start), end=stamp(end) if end < FOREVER else None, amount=round(amount / WHOLE, 5))
            for (start, end), amount in spans_of(steps, until)
            if amount
        ]

    rows = []
    for name, capacity in staffing.capacities.items():
        used = [span for span, _ in uses[name] if span[1] < FOREVER]
        listed = clipped(merged([listed_in_full(shop, used, cutout), *used]), cutout.start, cutout.end)
        there = [level for span in listed for level in levels(capacity.steps(*span), span[1])]
        rows.append(
            GanttResource(id=name, capacity=there, use=levels(summed(uses[name], cutout.start, cutout.end), cutout.end))
        )
    return rows
