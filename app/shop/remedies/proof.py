"""Turns a plan into a remedy's events, and says what they do by applying them to a copy of the shop."""

from collections.abc import Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np

from app.shop.events.apply import apply
from app.shop.events.remedy import Remedy
from app.shop.model.machines import shown
from app.shop.model.shop import Shop
from app.shop.model.worktime.calendars import HoursChange
from app.shop.remedies.sandbox import Trial
from app.shop.remedies.shapes import Delay, RemedyKind, RemedyView
from app.shop.timing.edits import Lists
from app.shop.timing.freeze import begun
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import as_planned, last_end, late_jobs
from app.shop.timing.timetable import UNPLACED, Timetable
from app.shop.views.gantt import placements_by_key

Body = dict[str, Any]  # That of an event.


def overtime_event(shop: Shop, change: HoursChange) -> Body:
    body: Body = {"type": "overtime", "start": shop.units.stamp(change.start), "end": shop.units.stamp(change.end)}
    if change.machines:
        body["machines"] = list(change.machines)
    if change.resources:
        body |= {"resources": list(change.resources), "amount": change.amount}
    return body


def schedule_event(shop: Shop, table: Timetable) -> Body:
    """The lists come with the remedy, so it does not depend on a later search finding them again."""
    names = list(map(shown, shop.machines))
    has_begun = begun(shop, shop.clock)
    rows = zip(shop.operations(), table.machine.tolist(), table.start.tolist(), strict=True)
    schedule = [
        {"job": step.job, "operation": step.id, "machine": names[machine], "start": shop.units.stamp(start)}
        for step, machine, start in rows
        if machine != UNPLACED and step not in has_begun
    ]
    return {"type": "schedule_change", "schedule": schedule, "protect": True}


class Origin(NamedTuple):
    """What a remedy's events say of where they come from."""

    run: str
    version: int  # The one that the search saw.
    at: int


class Prover:
    """`before` is what happens if nothing is done, and `wanted` are the late orders that were asked about."""

    def __init__(self, whole: Shop, before: Trial, wanted: Set[str], origin: Origin) -> None:
        self._whole = whole
        self._before = before
        self._wanted = wanted
        self._origin = origin
        self._count = 0
        self._shops: dict[str, Shop] = {}  # After each remedy, by the id of its first event.

    def shop_after(self, bodies: Sequence[Body]) -> Shop:
        """Raises InvalidError if one of them is refused."""
        shop = self._whole.copy()
        event = Remedy.model_validate(self._event("trial", {"type": "remedy", "events": self._events(bodies)}))
        apply(Floor(shop, has_slid=True), event, shop.clock)
        return shop

    def shop_with(self, remedy: RemedyView) -> Shop:
        return self._shops[remedy["events"][0]["id"]]

    def remedy(self, kind: RemedyKind, bodies: Sequence[Body], shop: Shop | None = None) -> RemedyView:
        """Give the `shop` after these events if it is at hand."""
        self._count += 1
        shop = shop or self.shop_after(bodies)
        ends = self._ends_in(shop, {body["new_job"]: body["job"] for body in bodies if "new_job" in body})
        dues = {name: due for name in ends if (due := self._whole.jobs[name].due) is not None}
        late = [name for name, due in dues.items() if ends[name] > due]
        delays = {name: ends[name] - self._before.ends[name] for name in late if name in self._before.late}
        overtime = shop.hours_changes[len(self._whole.hours_changes) :]
        *changes, lists = bodies
        events = self._events([*changes, {**lists, "expected": self._effect_in(shop)}])
        self._shops[events[0]["id"]] = shop
        return RemedyView(
            kind=kind,
            events=events,
            overtime=shop.units.amount(sum((one.end - one.start) * len(one.machines or ()) for one in overtime)),
            saved=[name for name in dues if name in self._wanted and name not in late],
            newly_late=[name for name in late if name not in self._before.late],
            later=[Delay(job=name, by=shop.units.amount(delay)) for name, delay in delays.items() if delay > 0],
            edits=self._edits_in(as_planned(shop)),
            promises=[],
        )

    def _effect_in(self, shop: Shop) -> dict[str, list[str]]:
        """A part that the remedy splits off is new to the shop, and shares the fate of its order."""
        late = late_jobs(shop)
        lots = [name for name in shop.jobs if name in self._wanted or name not in self._whole.jobs]
        return {"on_time": sorted(set(lots) - set(late)), "late": late}

    def _ends_in(self, shop: Shop, orders_of_parts: Mapping[str, str]) -> dict[str, int]:
        """An order that was split ends with its last part."""
        ends = {name: last_end(shop.jobs[name]) for name in self._before.ends}
        for part, name in orders_of_parts.items():
            ends[name] = max(ends[name], last_end(shop.jobs[part]))
        return ends

    def _edits_in(self, shop: Shop) -> int:
        old_places = placements_by_key(self._whole)
        steps = shop.operations()
        old = Timetable.of_places(shop, [old_places.get((step.job, step.id)) for step in steps])
        has_begun = begun(shop, shop.clock)
        is_open = np.array([step not in has_begun for step in steps], bool)
        return Lists(shop, old, is_open).count_edits(Timetable.of(shop))

    def _events(self, bodies: Sequence[Body]) -> list[Body]:
        return [self._event(f"{self._count}.{number}", body) for number, body in enumerate(bodies, 1)]

    def _event(self, number: str, body: Body) -> Body:
        run, version, at = self._origin
        origin = {"based_on": version, "of_remedy": f"{run}-{self._count}"}
        return {"id": f"remedy-{run}-{number}", "at": self._whole.units.stamp(at), **origin, **body}
