"""Creating, reading and deleting shops."""

from typing import Any

from app.messages.message import Message, texts
from app.service.context import Service
from app.service.ledger import Ledger
from app.service.states import at_the_wall_clock, shop_now
from app.service.views import ShopView
from app.shop.model.durations import Durations
from app.shop.model.former.removed import present_plant
from app.shop.model.shop import Shop
from app.shop.requests import describe
from app.shop.requests.bodies import ShopRequest
from app.shop.requests.defaults import with_defaults
from app.shop.requests.materials.describe import Inventory
from app.shop.requests.new_shop import new_shop
from app.shop.timing.retire import as_planned
from app.store import runs, shops
from app.store.tables import ShopRow


def create_shop(
    service: Service, request: ShopRequest, actor: str | None = None, columns: dict[str, Any] | None = None
) -> ShopView:
    notes: list[Message] = []
    shop = new_shop(request, int(service.now()), notes)
    row = ShopRow(id=shop.id, version=0, created_at=service.now(), columns=columns)
    with service.database.change(shop.id) as session:
        ledger, run = Ledger(service, session, row, actor), None
        ledger.begin_with(shop)
        if request.schedule is not None:
            ledger.add_version({"type": "given"})
        if request.schedule is None or (shop.wall_clock and shop.has_sliding_work):
            ledger.floor.slide()  # The wall clock may have passed work that was given.
            ledger.save()
        if request.schedule is None or any(job.pending for job in shop.jobs.values()):
            run = ledger.start_run(request.solve.named()).id
        view = _summary(shop, row.version, run)
        shops.add_shop(session, row)
        ledger.close()
    if notes:
        view["notes"] = texts(notes)
        view["messages"] = notes
    return view


def read_shop(service: Service, shop_id: str, *, with_jobs: bool = True) -> ShopView:
    with service.database.read() as session:
        row = shops.get_shop(session, shop_id)
        shop, live = shop_now(service, session, row), runs.live_runs(session, shop_id)
    if with_jobs and shop.materials:  # What is free depends on what has started by now.
        at_the_wall_clock(service, shop)
    shop = as_planned(shop)
    shop.advance_clock(shop.clock, int(service.now()))
    return shop_view(shop, row.version, live[-1].id if live else None, with_jobs=with_jobs)


def shop_view(shop: Shop, version: int, run: str | None, *, with_jobs: bool = True) -> ShopView:
    view = _summary(shop, version, run)
    durations = Durations(shop)
    plant = present_plant(shop)
    view["calendars"] = {name: describe.describe_calendar(shop, calendar) for name, calendar in plant.calendars.items()}
    view["machines"] = [one for one in describe.describe_machines(shop) if one["id"] in plant.machines]
    view["resources"] = [describe.describe_resource(resource) for resource in plant.resources.values()]
    view["transport"] = [describe.describe_route(shop, route) for route in shop.transport]
    view["hours_changes"] = [
        describe.describe_hours_change(shop, one) for one in shop.hours_changes if one.end > shop.clock
    ]
    if with_jobs and shop.products:
        view["products"] = [describe.describe_product(shop, name, one.routings) for name, one in shop.products.items()]
    if with_jobs:
        view["jobs"] = [describe.describe_job(shop, durations, job) for job in shop.jobs.values() if not job.cancelled]
    if with_jobs and shop.materials:
        inventory = Inventory(shop)
        view["materials"] = inventory.materials()
        view["purchases"] = inventory.purchases()
    return view


def delete_shop(service: Service, shop: str) -> None:
    with service.database.change(shop) as session:
        shops.delete_shop(session, shop)


def _summary(shop: Shop, version: int, run: str | None) -> ShopView:
    return ShopView(
        id=shop.id,
        version=version,
        start=shop.units.stamp(shop.start),
        timezone=shop.units.timezone,
        time_unit=shop.units.time_unit,
        clock="wall" if shop.wall_clock else "event",
        progress="reported" if shop.progress_is_reported else "assumed",
        now=shop.units.stamp(shop.clock),
        decision_time=shop.units.amount(shop.decision_time),
        defaults=dict(shop.defaults),
        objective=with_defaults(shop, {}).objective,
        pending_jobs=[job.id for job in shop.jobs.values() if job.pending],
        run=run,
    )
