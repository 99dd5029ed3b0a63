"""Keeps the stock by itself, from the events that were sent and from when the steps ran."""

from collections import Counter

from tests.histories.stocked.chance import MATERIALS, PURCHASES
from tests.support.shops import minute


def seconds(stamp):
    return round(60 * minute(stamp))


def _is_listed_soon_after(shop, step, time, count):
    """An order has left a list that was drawn up with the count, and no report says when the step ran."""
    left_at = [one.at - shop.start for one in step.statuses if one.name == "done"]
    is_planned_for_then = step.booking and step.booking.start - shop.start >= count
    latest = min(count + 300, time) if is_planned_for_then else count + 300
    return not step.reports and any(at <= latest for at in left_at)


class Books:
    def __init__(self, body, events, uses):
        """`uses` has each step's, by its id."""
        self._uses = uses
        self.counts = {one["id"]: (0, one["stock"]) for one in body["materials"]}
        self._receipts = []
        for event in events:
            self._enter(event)

    def _enter(self, event):
        time = seconds(event["at"])
        if event["type"] == "stock_count":
            self._count(event["material"], time, event["quantity"])
        elif event["type"] == "material_sync":
            listed = {one["id"]: one["stock"] for one in event["materials"]}
            for name in MATERIALS:
                self._count(name, time, listed.get(name, 0))
        elif event["type"] == "purchase_received" and "receipt_before_list" not in event["codes"]:
            self._receipts.append((PURCHASES[event["purchase"]], time, event["quantity"]))

    def _count(self, name, time, quantity):
        if time >= self.counts[name][0]:
            self.counts[name] = time, quantity

    def stock_and_demand(self, shop, views):
        """`shop` has all its orders. The `views` tell only which purchases are assumed to have come."""
        now = shop.clock - shop.start
        stock = Counter({name: quantity for name, (_, quantity) in self.counts.items()})
        demand = Counter()
        arrivals = list(self._receipts)
        for name, view in views.items():
            assumed = [one for one in view["purchases"] if one["state"] == "assumed"]
            arrivals += [(name, seconds(one["expected"]), one["quantity"]) for one in assumed]
        for job in shop.jobs.values():
            if job.makes and shop.has_finished(job) and all(step.placement for step in job.operations):
                last_start = max(step.placement.start for step in job.operations) - shop.start
                count = self.counts[job.makes][0]
                ends = {step: step.placement.end - shop.start for step in job.operations}
                is_held = all(end <= count or _is_listed_soon_after(shop, one, end, count) for one, end in ends.items())
                if not is_held or last_start == count:
                    stock[job.makes] += job.quantity - job.lost
            for step in job.operations:
                run = step.stints[0] if step.stints else step.parked if step.interrupted else step.placement
                start = run and run.start - shop.start
                has_taken = run and (start < now or (start == now and (step.reported or step.stints)))
                for use in self._uses[step.id]:
                    count = self.counts[use["material"]][0]
                    if has_taken and start >= count and not _is_listed_soon_after(shop, step, start, count):
                        stock[use["material"]] -= use["quantity"]
                    elif not has_taken and (run or not job.cancelled):
                        demand[use["material"]] += use["quantity"]
        for name, time, quantity in arrivals:
            if time >= self.counts[name][0]:
                stock[name] += quantity
        return {name: (stock[name], demand[name]) for name in MATERIALS}
