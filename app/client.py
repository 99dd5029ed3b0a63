"""A small client for an MES to use or start from. It needs httpx alone."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any, Self, cast
from urllib.parse import quote

import httpx

if TYPE_CHECKING:
    from app.service.queries.connections import ConnectionsView
    from app.service.views import DispatchList, OutlookView, Receipt, RunView, ScheduleView, ShopView
    from app.shop.remedies.shapes import Remedies
    from app.shop.views.lists.shapes import MachineLists
    from app.shop.views.materials.shapes import MaterialView, Shortages
    from app.shop.views.results import Results
    from app.shop.views.shapes import AlternativeView, Listing

Json = Mapping[str, Any]
LONGEST_POLL = 30


class ProblemError(Exception):
    """The service refused. `type` tells the kind of problem, and after a 409 `run` may name the run to turn to."""

    def __init__(self, response: httpx.Response) -> None:
        self.problem: Json = response.json() if "json" in response.headers.get("content-type", "") else {}
        self.status, self.run = response.status_code, self.problem.get("run")
        self.type: str = self.problem.get("type", "about:blank")
        super().__init__(f"{self.status}: {self.problem.get('detail', response.reason_phrase)}")


def _stamp(at: datetime | str) -> str:
    return at if isinstance(at, str) else at.isoformat()


def _as_json(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _as_json(inner) for name, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(inner) for inner in value]
    return _stamp(value) if isinstance(value, datetime) else value


def _part(
    start: datetime | str | None = None, end: datetime | str | None = None, machines: Sequence[str] | None = None
) -> dict[str, Any]:
    return dict(_as_json({"from": start, "to": end, "machine": machines}))


class Client:
    """Speaks for one shop. Events and commits are safe to send again after a network error."""

    def __init__(
        self,
        shop: str,
        address: str = "http://127.0.0.1:8000",
        *,
        key: str | None = None,
        http: httpx.Client | None = None,
    ) -> None:
        self.shop, self._path = shop, f"/v1/shops/{quote(shop, safe='')}"
        self.http = http or httpx.Client(base_url=address, timeout=2 * LONGEST_POLL)
        if key:
            self.http.headers["Authorization"] = f"Bearer {key}"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.http.close()

    def create_shop(self, shop: Json) -> ShopView:
        return cast("ShopView", self._send("POST", "/v1/shops", {**shop, "id": self.shop}))

    def delete_shop(self) -> None:
        self._send("DELETE", self._path)

    def schedule(self, version: int | None = None, **part: Any) -> ScheduleView:
        """`start`, `end` and `machines` ask for a part of the Gantt data, here and wherever else that comes."""
        return cast("ScheduleView", self._send("GET", f"{self._path}/schedule", version=version, **_part(**part)))

    def outlook(self) -> OutlookView:
        """Each order's likely end, its safe end and its chance of being on time."""
        return cast("OutlookView", self._send("GET", f"{self._path}/outlook"))

    def connections(self) -> ConnectionsView:
        """How the shop's sources and targets are doing."""
        return cast("ConnectionsView", self._send("GET", f"{self._path}/connections"))

    def results(self, start: datetime | str | None = None, end: datetime | str | None = None) -> Results:
        return cast("Results", self._send("GET", f"{self._path}/results", **_part(start, end)))

    def shortages(self) -> Shortages:
        """What no stock, purchase or order covers."""
        return cast("Shortages", self._send("GET", f"{self._path}/shortages"))

    def material(self, name: str) -> MaterialView:
        """Its purchases, and its stock over time."""
        return cast("MaterialView", self._send("GET", f"{self._path}/materials/{quote(name, safe='')}"))

    def dispatch_list(self, machine: str) -> DispatchList:
        """The first page of it, with what is `ready` and what the machine `could_take`."""
        return cast("DispatchList", self._send("GET", f"{self._path}/machines/{quote(machine, safe='')}/dispatch"))

    def lists(self, **part: Any) -> MachineLists:
        """Each machine's open work, marked against the list that it holds. Give `end` and `machines` for a part."""
        return cast("MachineLists", self._send("GET", f"{self._path}/lists", **_part(**part)))

    def hand_out(self, lists: MachineLists) -> None:
        """Notes that the machines now hold just these."""
        edition = {"revision": lists["revision"], "at": lists["at"], "to": lists["to"]}
        machines = [one["machine"] for one in lists["lists"]]
        self._send("POST", f"{self._path}/lists/handouts", {**edition, "machine": machines})

    def insert(self, event_id: str, at: datetime | str, jobs: Sequence[Json], **options: Any) -> RunView:
        """Options are the event's other fields: `solve`, `what_if`, `based_on`."""
        return cast("RunView", self._event("job_insertion", event_id, at, jobs=jobs, **options))

    def cancel_jobs(self, event_id: str, at: datetime | str, jobs: Sequence[str], **options: Any) -> RunView:
        return cast("RunView", self._event("job_cancellation", event_id, at, jobs=jobs, **options))

    def change_job(self, event_id: str, at: datetime | str, job: str, **fields: Any) -> RunView:
        """Give any of `due`, `release`, `weight`, `quantity`, `details`, `hold` and `operations`. None clears one."""
        return cast("RunView", self._event("job_change", event_id, at, job=job, **fields))

    def split_job(
        self, event_id: str, at: datetime | str, job: str, quantity: float, new_job: str, **options: Any
    ) -> RunView:
        """That many pieces become an order of their own."""
        fields = {"job": job, "quantity": quantity, "new_job": new_job}
        return cast("RunView", self._event("job_split", event_id, at, **fields, **options))

    def sync_jobs(self, event_id: str, at: datetime | str, jobs: Sequence[Json], **options: Any) -> RunView | Receipt:
        """Every open order: those that are missing are finished or cancelled. The reply has `counts`."""
        return cast("RunView | Receipt", self._event("job_sync", event_id, at, jobs=jobs, **options))

    def sync_materials(self, event_id: str, at: datetime | str, **lists: Any) -> RunView | Receipt:
        """The `lists` are `materials`, `purchases` and `uses`, each of them whole."""
        return cast("RunView | Receipt", self._event("material_sync", event_id, at, **lists))

    def change_material(self, event_id: str, at: datetime | str, material: Json, **options: Any) -> RunView | Receipt:
        return cast("RunView | Receipt", self._event("material_change", event_id, at, material=material, **options))

    def count_stock(
        self, event_id: str, at: datetime | str, material: str, quantity: float, **options: Any
    ) -> RunView | Receipt:
        return cast(
            "RunView | Receipt",
            self._event("stock_count", event_id, at, material=material, quantity=quantity, **options),
        )

    def change_purchase(self, event_id: str, at: datetime | str, purchase: Json, **options: Any) -> RunView | Receipt:
        return cast("RunView | Receipt", self._event("purchase_change", event_id, at, purchase=purchase, **options))

    def received(self, event_id: str, at: datetime | str, purchase: str, **options: Any) -> RunView | Receipt:
        """Without a `quantity`, all that is on order has come."""
        return cast("RunView | Receipt", self._event("purchase_received", event_id, at, purchase=purchase, **options))

    def change_product(self, event_id: str, at: datetime | str, product: Json, **options: Any) -> RunView:
        """Adds or replaces it."""
        return cast("RunView", self._event("product_change", event_id, at, product=product, **options))

    def change_operation(self, event_id: str, at: datetime | str, job: str, operation: str, **fields: Any) -> RunView:
        """Only these fields change. A `chance` of 1 confirms the step, and 0 drops it."""
        return cast("RunView", self._event("operation_change", event_id, at, job=job, operation=operation, **fields))

    def change_machine(self, event_id: str, at: datetime | str, machine: Json, **options: Any) -> RunView:
        """Adds or replaces it."""
        return cast("RunView", self._event("machine_change", event_id, at, machine=machine, **options))

    def change_resource(self, event_id: str, at: datetime | str, resource: Json, **options: Any) -> RunView:
        """Adds or replaces it."""
        return cast("RunView", self._event("resource_change", event_id, at, resource=resource, **options))

    def change_plant(self, event_id: str, at: datetime | str, **parts: Any) -> RunView:
        """`calendars`, `resources`, `machines`, `rename`, `remove` and `progress` change together."""
        return cast("RunView", self._event("plant_change", event_id, at, **parts))

    def change_calendar(
        self, event_id: str, at: datetime | str, calendar: str, *, since: datetime | str | None = None, **fields: Any
    ) -> RunView:
        """Give `weekly`, `closed` or both. `since` is the event's `from`."""
        start = {"from": since} if since else {}
        return cast("RunView", self._event("calendar_change", event_id, at, calendar=calendar, **start, **fields))

    def closure(
        self, event_id: str, at: datetime | str, start: datetime | str, end: datetime | str, **options: Any
    ) -> RunView:
        """Of every machine, unless `machines` or `resources` are given."""
        return cast("RunView", self._event("closure", event_id, at, start=start, end=end, **options))

    def overtime(
        self, event_id: str, at: datetime | str, start: datetime | str, end: datetime | str, **options: Any
    ) -> RunView:
        return cast("RunView", self._event("overtime", event_id, at, start=start, end=end, **options))

    def retract(self, event_id: str, at: datetime | str, **options: Any) -> RunView:
        """Give the `event` to take back, or the `version` that a commit made."""
        return cast("RunView", self._event("retraction", event_id, at, **options))

    def progress(
        self, event_id: str, at: datetime | str, job: str, operation: str, **options: Any
    ) -> RunView | Receipt:
        """Give `remaining` or `quantity_done`, and `scrap` if pieces are lost."""
        return cast(
            "RunView | Receipt",
            self._event("operation_progress", event_id, at, job=job, operation=operation, **options),
        )

    def machine_down(self, event_id: str, at: datetime | str, machine: str, **options: Any) -> RunView:
        """Give `until` if it is known."""
        return cast("RunView", self._event("machine_down", event_id, at, machine=machine, **options))

    def machine_up(self, event_id: str, at: datetime | str, machine: str, **options: Any) -> RunView:
        return cast("RunView", self._event("machine_up", event_id, at, machine=machine, **options))

    def started(self, event_id: str, at: datetime | str, job: str, operation: str, **options: Any) -> RunView | Receipt:
        """Starts a run only with `solve`. Give `machine` if it is not the planned one."""
        return cast(
            "RunView | Receipt", self._event("operation_started", event_id, at, job=job, operation=operation, **options)
        )

    def finished(
        self, event_id: str, at: datetime | str, job: str, operation: str, **options: Any
    ) -> RunView | Receipt:
        return cast(
            "RunView | Receipt",
            self._event("operation_finished", event_id, at, job=job, operation=operation, **options),
        )

    def paused(self, event_id: str, at: datetime | str, job: str, operation: str, **options: Any) -> RunView | Receipt:
        """Give `until`, and `remaining` or `quantity_done`, if they are known."""
        return cast(
            "RunView | Receipt", self._event("operation_paused", event_id, at, job=job, operation=operation, **options)
        )

    def resumed(self, event_id: str, at: datetime | str, job: str, operation: str, **options: Any) -> RunView | Receipt:
        return cast(
            "RunView | Receipt", self._event("operation_resumed", event_id, at, job=job, operation=operation, **options)
        )

    def pin(self, event_id: str, at: datetime | str, job: str, operation: str, **options: Any) -> RunView:
        """Give `machine` or `start` to pin it there."""
        return cast("RunView", self._event("pin", event_id, at, job=job, operation=operation, **options))

    def unpin(self, event_id: str, at: datetime | str, job: str, operation: str, **options: Any) -> RunView:
        return cast("RunView", self._event("unpin", event_id, at, job=job, operation=operation, **options))

    def change_defaults(self, event_id: str, at: datetime | str, defaults: Json, **options: Any) -> RunView:
        """Replaces the fields of `solve` that apply to every run that does not name them."""
        return cast("RunView", self._event("defaults_change", event_id, at, defaults=defaults, **options))

    def change_schedule(self, event_id: str, at: datetime | str, schedule: Sequence[Json], **options: Any) -> RunView:
        """Each row gives a `job`, an `operation`, a `machine` and a `start`."""
        return cast("RunView", self._event("schedule_change", event_id, at, schedule=schedule, **options))

    def remedies(self, *jobs: str, **solve: Any) -> Remedies:
        """Waits for what would save these orders, or with none, all that are late."""
        run = self._send("POST", f"{self._path}/remedies", {"jobs": jobs or None, "solve": solve})
        ended = self.wait(run["id"])
        if ended["status"] != "done":
            raise RuntimeError(f"the search for remedies ended as {ended['status']}: {ended['error']}")
        return cast("Remedies", self._send("GET", f"{self._path}/runs/{run['id']}/remedies"))

    def apply_remedy(self, event_id: str, at: datetime | str, remedy: Json, **options: Any) -> RunView:
        """Its events become one, which one retraction takes back."""
        return cast("RunView", self._event("remedy", event_id, at, events=remedy["events"], **options))

    def wait(self, run: str, timeout: float = 600) -> RunView:
        """Returns the run once it has ended, in whatever way."""
        deadline = time.monotonic() + timeout
        while True:
            left = max(0.0, deadline - time.monotonic())
            view: RunView = self._send("GET", f"{self._path}/runs/{run}", wait=round(min(left, LONGEST_POLL), 3))
            if view["status"] not in {"queued", "running"}:
                return view
            if not left:
                raise TimeoutError(f"run {run} is still {view['status']} after {timeout} s")

    def alternatives(self, run: str, *, gantt: bool = False, **part: Any) -> Listing:
        return cast("Listing", self._send("GET", f"{self._path}/runs/{run}/alternatives", gantt=gantt, **_part(**part)))

    def alternative(self, run: str, alternative: str, **part: Any) -> AlternativeView:
        return cast(
            "AlternativeView", self._send("GET", f"{self._path}/runs/{run}/alternatives/{alternative}", **_part(**part))
        )

    def commit(
        self,
        run: str,
        alternative: str = "recommended",
        at: datetime | str | None = None,
        *,
        adapt: bool = False,
        accept: bool = False,
        **part: Any,
    ) -> ScheduleView:
        """With `adapt`, it is not refused for work that has begun meanwhile. Read the reply's `warnings` then.

        With `accept`, a what-if really happens, and the date that it quoted becomes the order's due date.
        """
        path = f"{self._path}/runs/{run}/alternatives/{alternative}/commit"
        body: dict[str, Any] = {"at": _stamp(at)} if at else {}
        body |= {name: True for name, is_set in (("adapt", adapt), ("accept", accept)) if is_set}
        return cast("ScheduleView", self._send("POST", path, body, **_part(**part)))

    def _event(self, kind: str, event_id: str, at: datetime | str, **fields: Any) -> Any:
        return self._send("POST", f"{self._path}/events", _as_json({"id": event_id, "type": kind, "at": at, **fields}))

    def _send(self, method: str, path: str, body: Json | None = None, **query: Any) -> Any:
        given = {name: value for name, value in query.items() if value is not None}
        response = self.http.request(method, path, json=body, params=given)
        if not response.is_success:
            raise ProblemError(response)
        return response.json() if response.content else None
