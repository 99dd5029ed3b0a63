"""Creating, reading and deleting shops."""

from app.service.context import Service
from app.service.ledger import Ledger
from app.service.views import ShopView
from app.shop.model.shop import Shop
from app.shop.requests.bodies import ShopRequest
from app.shop.requests.describe import describe_calendar, describe_job, describe_machine
from app.shop.requests.new_shop import new_shop
from app.store import runs, shops
from app.store.codec import pack_shop, unpack_shop
from app.store.tables import ShopRow


def create_shop(service: Service, request: ShopRequest, actor: str | None = None) -> ShopView:
    shop = new_shop(request, int(service.now()))
    row = ShopRow(id=shop.id, version=0, created_at=service.now(), state=pack_shop(shop))
    with service.database.write() as session:
        shops.add_shop(session, row)
        ledger, run = Ledger(service, session, row, actor), None
        ledger.shop = shop
        if request.schedule is None:
            run = ledger.start_run(request.solve).id
        else:
            ledger.add_version({"type": "given"})
    return _view(shop, row.version, run)


def read_shop(service: Service, shop_id: str) -> ShopView:
    with service.database.read() as session:
        row = shops.get_shop(session, shop_id)
        state, live = row.state, runs.live_runs(session, shop_id)
    shop = unpack_shop(state)
    shop.advance_clock(shop.clock, int(service.now()))
    view = _view(shop, row.version, live[-1].id if live else None)
    view["calendars"] = {name: describe_calendar(shop, calendar) for name, calendar in shop.calendars.items()}
    view["machines"] = [describe_machine(shop, machine) for machine in shop.machines.values()]
    view["jobs"] = [describe_job(shop, job) for job in shop.jobs.values()]
    return view


def delete_shop(service: Service, shop: str) -> None:
    with service.database.write() as session:
        shops.delete_shop(session, shop)


def _view(shop: Shop, version: int, run: str | None) -> ShopView:
    return ShopView(
        id=shop.id,
        version=version,
        start=shop.units.stamp(shop.start),
        timezone=shop.units.timezone,
        time_unit=shop.units.time_unit,
        clock="wall" if shop.wall_clock else "event",
        now=shop.units.stamp(shop.clock),
        decision_time=shop.units.amount(shop.decision_time),
        defaults=shop.defaults,
        pending_jobs=[job.id for job in shop.jobs.values() if job.pending],
        run=run,
    )
