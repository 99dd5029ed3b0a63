"""The resources of a chart, with their capacity and their use over time."""

from app.shop.model.people.amounts import WHOLE, Steps, spans_of, summed
from app.shop.model.shop import Shop
from app.shop.model.worktime.spans import FOREVER, clipped, merged
from app.shop.views.cutout import Cutout
from app.shop.views.people import People
from app.shop.views.rows.machines import listed_in_full
from app.shop.views.shapes import GanttResource, Level


def resource_rows(shop: Shop, people: People, cutout: Cutout) -> list[GanttResource]:
    """The use is that of all machines. Times in which there is none, or no capacity, are left out."""
    if not shop.resources:
        return []
    uses = people.uses

    def levels(steps: Steps, until: int) -> list[Level]:
        stamp = shop.units.stamp
        return [
            Level(start=stamp(start), end=stamp(end) if end < FOREVER else None, amount=round(amount / WHOLE, 5))
            for (start, end), amount in spans_of(steps, until)
            if amount
        ]

    rows = []
    for name, capacity in people.staffing.capacities.of_resources.items():
        if capacity.resource.is_removed and not uses[name]:
            continue
        used = [span for span, _ in uses[name] if span[1] < FOREVER]
        listed = clipped(merged([listed_in_full(shop, used, cutout), *used]), cutout.start, cutout.end)
        there = [level for span in listed for level in levels(capacity.steps(*span), span[1])]
        rows.append(
            GanttResource(id=name, capacity=there, use=levels(summed(uses[name], cutout.start, cutout.end), cutout.end))
        )
    return rows
