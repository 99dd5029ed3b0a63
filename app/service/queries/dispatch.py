"""What an MES needs to follow the schedule: changes between versions, and a machine's dispatch list."""

from collections.abc import Sequence

from app.errors import InvalidError, NotFoundError
from app.service.context import Service
from app.service.states import at_the_wall_clock, places_in_version, shop_now, shop_of_version
from app.service.views import Changes, DispatchList, Removal, TakeNext
from app.shop.events.apply import Archive
from app.shop.model.former.renaming import as_named_now
from app.shop.model.machines import shown
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.planning.take_next.advice import Advice
from app.shop.planning.take_next.candidates import Candidates
from app.shop.requests.defaults import with_defaults
from app.shop.timing.knowledge import Knowledge
from app.shop.timing.readiness import Readiness
from app.shop.timing.retire import as_shown, last_end, with_all_work
from app.shop.views.gantt import gantt_rows, job_rows, placements_by_key
from app.shop.views.shapes import GanttOperation, Period, Step
from app.store import shops
from app.store.archive import StoredArchive


def read_changes(service: Service, shop_id: str, since: int, until: int | None) -> Changes:
    with service.database.read() as session:
        until = shops.get_shop(session, shop_id).version if until is None else until
        first, last = (shops.get_version(session, shop_id, number) for number in (since, until))
        if since > until:
            raise InvalidError("`from` must not be later than `to`")
        old, new = (shop_of_version(service, session, row) for row in (first, last))
        archive = StoredArchive(session, shop_id, last.revision or 0)
        finished = archived_between(old, new, archive) if since < until else []
    operations, removed = changes_between(old, new, finished)
    return {"from": since, "to": until, "operations": operations, "removed": removed}


def archived_between(old: Shop, new: Shop, archive: Archive) -> list[Job]:
    finished = [job for job in archive.since(old.clock) if last_end(job) < new.clock]
    return [*finished, *archive.among([name for name in old.jobs if name not in new.jobs])]


def changes_between(old: Shop, new: Shop, finished: Sequence[Job]) -> tuple[list[GanttOperation], list[Removal]]:
    """The `finished` jobs have gone to the archive meanwhile."""
    new.jobs = {job.id: job for job in as_named_now(new, finished)} | new.jobs
    old, new = with_all_work(old), with_all_work(new)
    before, after = ({(step.job, step.id): step for step in shop.operations()} for shop in (old, new))
    changed = [step for key, step in after.items() if key not in before or _as_shown(step) != _as_shown(before[key])]
    removed = [
        Removal(
            job=step.job,
            operation=step.id,
            machine=shown(step.placement.machine),
            reason="blocked" if key in after else "cancelled",
        )
        for key, step in before.items()
        if step.placement and not (key in after and after[key].placement)
    ]
    return gantt_rows(new, changed, placements_by_key(old)), removed


def _as_shown(step: Operation) -> object:
    """A pause or a count of scrap changes a row, even where it moves nothing."""
    return step.placement, step.stints, step.rest is None, step.scrap, step.lost_before


def read_dispatch_list(service: Service, shop_id: str, machine: str, version: int | None, page: slice) -> DispatchList:
    """The current version is read at the shop's clock, and a named one at its own time."""
    with service.database.read() as session:
        row = shops.get_shop(session, shop_id)
        asked = shops.get_version(session, shop_id, row.version if version is None else version)
        before = places_in_version(service, session, shop_id, asked.number - 1)
        if version is None:
            shop = shop_now(service, session, row)
        else:
            shop = as_shown(shop_of_version(service, session, asked))
    if machine not in shop.real_machines:
        raise NotFoundError(f"shop {shop_id} has no machine {machine}")
    stored_clock = shop.clock
    if version is None:
        shop = with_all_work(at_the_wall_clock(service, shop))
    here = {step: place for step in shop.operations() if (place := step.placement) and place.machine == machine}
    ahead = sorted((step for step in here if not shop.has_ended(step, here[step])), key=lambda step: here[step].start)
    last = max(here.keys() - set(ahead), key=lambda step: step.rank(here[step].end), default=None)
    assumed = [last] if last and Knowledge(shop).is_assumed(last, here[last]) else []
    readiness = Readiness(shop, machine)
    offers = readiness.could_take()
    candidates = Candidates(readiness, with_defaults(shop, {}))
    advice = service.advisor.advice(candidates, (row.token, row.version, version), stored_clock)
    advised = [
        one.step for one in candidates.all if advice and (advice.job, advice.operation) == (one.step.job, one.step.id)
    ]

    def rows_of(steps: list[Operation]) -> list[GanttOperation]:
        rows = gantt_rows(shop, steps, before)
        by_key = {(step.job, step.id): step for step in steps}
        for row in rows:
            step = by_key[row["job"], row["operation"]]
            row["ready"] = readiness.is_ready(step)
            if readiness.is_held_back(step):
                row["held_back"] = True
            if not row["ready"] and (awaited := readiness.gate_before(step)):
                row["waits_for"] = awaited
        return rows

    return DispatchList(
        version=asked.number,
        machine=machine,
        operations=rows_of(ahead[page]),
        take_next=advice and _take_next(advice, rows_of(advised)[0]),
        could_take=rows_of(offers),
        jobs=job_rows(shop, dict.fromkeys(step.job for step in (*assumed, *ahead[page], *offers, *advised))),
        started=[Step(job=step.job, operation=step.id) for step in (*assumed, *ahead[page]) if step.reported],
        down=_breakdown(shop, machine),
        assumed_done=next(iter(gantt_rows(shop, assumed, before)), None),
        next=str(page.stop) if page.stop < len(ahead) else None,
    )


def _take_next(advice: Advice, row: GanttOperation) -> TakeNext:
    reason = advice.reason
    return TakeNext(job=advice.job, operation=advice.operation, why=reason["text"], reason=reason, row=row)


def _breakdown(shop: Shop, machine: str) -> Period | None:
    stamp = shop.units.stamp
    breakdown = shop.machines[machine].breakdown_at(shop.clock)
    if breakdown is None:
        return None
    start, until = breakdown
    return Period(start=stamp(start), end=None if until is None else stamp(until))
