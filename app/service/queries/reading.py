"""Reading schedules, runs and alternatives."""

from app.errors import InvalidError, NotFoundError
from app.service.context import Service
from app.service.states import at_the_wall_clock, expired, places_in_version, planned_for, shop_now, shop_of_version
from app.service.views import JobView, RunView, ScheduleView, run_view
from app.shop.model.durations import Durations
from app.shop.model.shop import Shop
from app.shop.model.work import Placement
from app.shop.planning.alternatives import Alternative
from app.shop.requests.describe import describe_job
from app.shop.timing.knowledge import Knowledge
from app.shop.timing.retire import as_shown, with_all_work
from app.shop.views.cutout import ALL_OF_IT, CutoutRequest, cutout_of
from app.shop.views.edits import edits_since
from app.shop.views.gantt import Places, current_gantt
from app.shop.views.present import Presenter
from app.shop.views.reasons import Reasons
from app.shop.views.shapes import AlternativeView, Listing
from app.store import runs, shops, workers


def load_version(
    service: Service, shop: str, number: int | None, since: int | None = None
) -> tuple[int, Shop, Places | None]:
    """A version's number and shop, and the places in version `since`. By default the last, and the one before."""
    with service.database.read() as session:
        current = shops.get_shop(session, shop).version
        row = shops.get_version(session, shop, current if number is None else number)
        if since is not None and since > row.number:
            raise InvalidError(f"`since` must not be later than the version that is read, {row.number}")
        before = places_in_version(service, session, shop, row.number - 1 if since is None else since)
        return row.number, as_shown(shop_of_version(service, session, row)), before


def read_schedule(
    service: Service, shop_id: str, number: int | None, cutout: CutoutRequest = ALL_OF_IT, since: int | None = None
) -> ScheduleView:
    number, shop, before = load_version(service, shop_id, number, since)
    chart = current_gantt(shop, before, cutout_of(shop, cutout))
    view = ScheduleView(version=number, at=shop.units.stamp(shop.clock), gantt=chart)
    if since is not None:
        view["edits"] = edits_since(shop, [step.placement for step in shop.operations()], before or {})
    return view


def read_present_schedule(service: Service, shop_id: str, cutout: CutoutRequest = ALL_OF_IT) -> ScheduleView:
    """The shop as it stands: new orders make no version, and nor does the clock."""
    with service.database.read() as session:
        row = shops.get_shop(session, shop_id)
        shop = as_shown(at_the_wall_clock(service, shop_now(service, session, row)))
    chart = current_gantt(shop, None, cutout_of(shop, cutout))
    return ScheduleView(version=row.version, at=shop.units.stamp(shop.clock), gantt=chart)


def read_run(service: Service, shop: str, run: str) -> RunView:
    with service.database.read() as session:
        return run_view(runs.get_run(session, shop, run))


def read_alternatives(service: Service, shop: str, run_id: str, cutout: CutoutRequest, *, with_gantt: bool) -> Listing:
    with service.database.read() as session:
        run = runs.get_run(session, shop, run_id)
        if run.expired:
            raise expired(run)
        snapshot, choice = planned_for(service, session, run), runs.read_choice(session, run)
    if choice is None:
        return Listing(alternatives=[], keep=None, recommended=None)
    return Presenter(snapshot, cutout).listing(choice, with_gantt=with_gantt)


def load_alternative(service: Service, shop: str, run_id: str, alternative: str) -> tuple[Shop, Alternative]:
    with service.database.read() as session:
        run = runs.get_run(session, shop, run_id)
        return planned_for(service, session, run), runs.get_alternative(session, run, alternative)


def read_alternative(
    service: Service, shop: str, run_id: str, alternative: str, cutout: CutoutRequest, *, with_reasons: bool = True
) -> AlternativeView:
    snapshot, found = load_alternative(service, shop, run_id, alternative)
    return Presenter(snapshot, cutout).alternative(found, with_gantt=True, with_reasons=with_reasons)


def read_job(service: Service, shop_id: str, name: str) -> JobView:
    with service.database.read() as session:
        shop = shop_now(service, session, shops.get_shop(session, shop_id))
    shop = with_all_work(at_the_wall_clock(service, shop))
    return _job_view(shop, [step.placement for step in shop.operations()], name)


def read_job_in_alternative(service: Service, shop_id: str, run_id: str, alternative: str, name: str) -> JobView:
    snapshot, found = load_alternative(service, shop_id, run_id, alternative)
    shop = found.shop_from(snapshot)
    return _job_view(shop, found.timetable.placements(shop), name)


def _job_view(shop: Shop, placements: list[Placement | None], name: str) -> JobView:
    if name not in shop.jobs:
        raise NotFoundError(f"shop {shop.id} has no open job {name}")
    job, reasons = shop.jobs[name], Reasons(shop, placements)
    reason = reasons.of(job) if all(step in reasons.placed for step in job.operations) else None
    return JobView(
        job=describe_job(shop, Durations(shop), job),
        pending=job.pending,
        cancelled=job.cancelled,
        assumed=Knowledge(shop).is_assumed_finished(job),
        reason=reason,
    )


def count_workers(service: Service) -> int:
    with service.database.read() as session:
        return len(workers.living_workers(session, service.settings.worker_silence))
