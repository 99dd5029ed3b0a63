"""Reshop without its server and its database: the same events, runs and commits, in one process."""

from typing import Any

from pydantic import TypeAdapter

import solver
from app.shop.events.apply import apply
from app.shop.events.kinds import AnyEvent
from app.shop.model.shop import Shop
from app.shop.planning.adopt import adopt, plan_of
from app.shop.planning.alternatives import Alternative, Rescheduling
from app.shop.planning.drift import terms_of_a_run
from app.shop.planning.forecast.outlook import Outlook, current_outlook
from app.shop.planning.take_next.advice import Advice, advise
from app.shop.planning.take_next.candidates import Candidates
from app.shop.planning.take_next.correction import corrected
from app.shop.requests.defaults import with_defaults
from app.shop.requests.new_shop import new_shop
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.readiness import Readiness
from app.shop.timing.retire import as_planned, note_version, take_out_old_jobs, with_all_work
from app.shop.timing.risk.experience import learn
from benchmarks.cases import request_of

_EVENT: TypeAdapter[Any] = TypeAdapter(AnyEvent)


class Planner:
    """It commits each run's recommended alternative at once."""

    def __init__(self, body: dict[str, Any]) -> None:
        self.floor = Floor(new_shop(request_of(body), 0))
        self.shop = self.floor.shop
        self._terms: dict[str, Any] | None = None

    def hear(self, fields: dict[str, Any]) -> bool:
        """Returns whether the event calls for a run."""
        event = _EVENT.validate_python({"id": "event", **fields})
        change = apply(self.floor, event, 0)
        may_replan = event.is_report and self.shop.defaults.get("replan") == "auto"
        self._terms = terms_of_a_run(self.shop, self.floor.hours, change.reported) if may_replan else None
        self._make_a_version()
        return not event.is_report or self._terms is not None

    def run(self) -> Alternative:
        """It is the kind of run that the last event has called for."""
        snapshot = as_planned(self.shop)
        chosen = _recommended(self.shop, snapshot, self._terms or {})
        self._terms = None
        adopt(self.floor, plan_of(snapshot, chosen), chosen.safe_ends, adapt=True)
        self._make_a_version()
        return chosen

    def take_next(self, machine: str) -> Advice | None:
        shop = with_all_work(self.shop)
        return advise(Candidates(Readiness(shop, machine), with_defaults(shop, {})))

    def quote(self, order: dict[str, Any]) -> int:
        """Returns the safe date of an order that would come now. No time limit cuts its futures short."""
        trial = Floor(self.shop.copy())
        now = self.shop.units.stamp(self.shop.clock)
        question = {"id": "quote", "type": "job_insertion", "at": now, "jobs": [order], "what_if": True}
        apply(trial, _EVENT.validate_python(question), 0)
        return _recommended(trial.shop, as_planned(trial.shop), {"iterations": 0}).safe_ends[order["id"]]

    def outlook(self) -> dict[str, Outlook]:
        return current_outlook(self.shop)

    def _make_a_version(self) -> None:
        note_version(self.shop)
        take_out_old_jobs(self.floor)


def _recommended(shop: Shop, snapshot: Shop, solve: dict[str, Any]) -> Alternative:
    request = with_defaults(shop, solve)
    if request.correction:
        choice = corrected(shop, request)
    else:
        choice = Rescheduling(snapshot, request, learn(shop, request.variation)).solve(solver.Options(threads=1))
    return next(one for one in choice.alternatives if one.id == choice.recommended)
