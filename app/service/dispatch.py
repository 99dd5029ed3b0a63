"""What an MES needs to follow the schedule: changes between versions, and a machine's dispatch list."""

from app.errors import InvalidError, NotFoundError
from app.service.context import Service
from app.service.reading import load_version
from app.service.views import Changes, DispatchList, Removal
from app.shop.views.gantt import current_gantt, dispatch_lists
from app.store import shops
from app.store.codec import unpack_shop


def read_changes(service: Service, shop_id: str, since: int, until: int | None) -> Changes:
    with service.database.read() as session:
        current = shops.get_shop(session, shop_id).version
        until = current if until is None else until
        old, new = (unpack_shop(shops.get_version(session, shop_id, number).state) for number in (since, until))
        if since > until:
            raise InvalidError("`from` must not be later than `to`")
        finished = shops.retired_since(session, shop_id, old.clock, new.clock)
    new.jobs = {job.id: job for job in finished} | new.jobs
    before, after = ({(step.job, step.id): step for step in shop.operations()} for shop in (old, new))
    changed = {
        key for key, step in after.items() if step.placement != (before[key].placement if key in before else None)
    }
    rows = [row for row in current_gantt(new, old)["operations"] if (row["job"], row["operation"]) in changed]
    removed = [
        Removal(job=step.job, operation=step.id, reason="blocked" if key in after else "cancelled")
        for key, step in before.items()
        if step.placement and not (key in after and after[key].placement)
    ]
    return {"from": since, "to": until, "operations": rows, "removed": removed}


def read_dispatch_list(service: Service, shop_id: str, machine: str, version: int | None, page: slice) -> DispatchList:
    """The current version is read at the shop's clock, and a named one at its own time."""
    number, shop, previous = load_version(service, shop_id, version)
    if machine not in shop.machines:
        raise NotFoundError(f"shop {shop_id} has no machine {machine}")
    if version is None:
        with service.database.read() as session:
            shop.clock = unpack_shop(shops.get_shop(session, shop_id).state).clock
        shop.advance_clock(shop.clock, int(service.now()))
    rows = dispatch_lists(current_gantt(shop, previous))[machine]
    return DispatchList(
        version=number, machine=machine, operations=rows[page], next=str(page.stop) if page.stop < len(rows) else None
    )
