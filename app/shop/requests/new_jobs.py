"""Checks the jobs of a request and adds them to a shop."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from app.errors import Cause, InvalidError, pointer, refuse_or_lose
from app.shop.model import limits
from app.shop.model.routings.whole import all_templates, in_and_out_of_the_plan
from app.shop.model.shop import Shop
from app.shop.model.work import Job
from app.shop.requests.bodies import JobFields, JobRequest, ListedJob, ProductRequest
from app.shop.requests.routing.links import check_links, is_cancelled
from app.shop.requests.routing.reader import RoutingReader
from app.shop.requests.routing.uses import require_sound_uses
from app.shop.requests.routing.ways import WayReader, chosen_way, require_room_for_products

Row = TypeVar("Row")


def take_each(
    rows: Iterable[Row], place: str, take: Callable[[Row, str], None], losses: list[str] | None = None
) -> None:
    """`take` is given each row with its pointer. The faults of all are raised at once, or else added to `losses`."""
    causes: list[Cause] = []
    for number, row in enumerate(rows):
        try:
            take(row, place + pointer(number))
        except InvalidError as error:
            causes += error.causes
    if losses is not None:
        losses += [cause.detail for cause in causes]
    elif causes:
        raise InvalidError.of(causes)


def add_jobs(shop: Shop, requests: Sequence[JobRequest], arrival: int, losses: list[str] | None = None) -> None:
    """With `losses`, what does not fit the shop is left out and named there, and all else is added."""
    reader = RoutingReader(shop, losses=losses)
    read_jobs(reader, requests, arrival)
    check_size(shop)
    check_links(shop, reader.steps_with_new_needs(), losses)


def read_jobs(reader: RoutingReader, requests: Sequence[JobRequest], arrival: int) -> None:
    """Each on its own, without the checks of the whole."""
    ways = WayReader(reader)
    take_each(requests, "/jobs", lambda request, place: add_job(ways, request, place, arrival), reader.losses)


def add_products(shop: Shop, requests: Sequence[ProductRequest]) -> None:
    ways = WayReader(RoutingReader(shop))

    def take(request: ProductRequest, place: str) -> None:
        if request.id in shop.products:
            raise InvalidError.at(f"{place}/id", f"there is already a product {request.id}")
        ways.add_product(request, place)

    take_each(requests, "/products", take)
    require_room_for_products(list(shop.products.values()), "/products")


def add_job(way_reader: WayReader, request: JobRequest | ListedJob, place: str, arrival: int) -> None:
    reader = way_reader.reader
    shop, job = reader.shop, Job(request.id, [], arrival, arrived=min(arrival, reader.shop.clock))
    if (old := shop.jobs.get(job.id)) and not old.is_gone:
        state = ", which has finished" if shop.has_finished(old) else ""
        raise InvalidError.at(f"{place}/id", f"there is already a job {job.id}{state}", "job_exists", job=job.id)
    ways = way_reader.ways_in(job, request, place)
    if not ways:
        raise InvalidError.at(f"{place}/operations", f"job {job.id} is new, so it needs `operations` or a `product`")
    set_fields(shop, job, request, place, reader.losses)
    if arrival > shop.clock:  # dated ahead of a wall clock
        job.release = max(job.release, arrival)
    chosen = chosen_way(job, request, ways, place)
    job.product = request.product
    job.routing = chosen.id
    job.routings = way_reader.routings_beside(job, chosen, ways)
    job.operations, job.left_out = in_and_out_of_the_plan(reader.read(job, chosen.steps, chosen.place))
    require_sound_uses(job, place)
    shop.jobs.pop(job.id, None)
    shop.jobs[job.id] = job


def set_fields(
    shop: Shop, job: Job, request: JobRequest | JobFields, place: str, losses: list[str] | None = None
) -> None:
    """Those that the request names. Null gives the value that a job has when it comes without the field."""
    if request.release:
        job.release = shop.units.instant(request.release, f"{place}/release")
    elif request.names("release") and job.arrived is not None:
        job.release = job.arrived
    elif request.names("release"):
        job.release = min(job.release, shop.clock)
    if job.release > shop.clock + limits.HORIZON // 2:
        raise InvalidError.at(f"{place}/release", f"job {job.id} is released too far ahead (the horizon limit)")
    if request.names("due"):
        job.due = shop.units.instant(request.due, f"{place}/due") if request.due else None
    if request.names("weight"):
        job.weight = 1 if request.weight is None else request.weight
    if request.names("quantity"):
        job.quantity = request.quantity
    if request.names("after"):
        job.after = tuple(name for name in dict.fromkeys(request.after or ()) if not is_cancelled(shop, name))
    if request.names("hold") and bool(request.hold) != job.hold:
        job.hold_since = shop.clock if request.hold else None
    if request.makes is not None and request.makes not in shop.materials:
        refuse_or_lose(f"{place}/makes", f"job {job.id}: there is no material {request.makes}", losses)
    elif request.names("makes"):
        job.makes = request.makes
    if request.names("details"):
        job.details = {name: text for name, text in (request.details or {}).items() if text is not None}


def check_size(shop: Shop) -> None:
    jobs = [job for job in shop.jobs.values() if not shop.has_finished(job)]
    operations = [operation for job in jobs for operation in job.operations]
    if len(operations) + sum(len(all_templates(job)) for job in jobs) > limits.OPERATIONS:
        raise InvalidError.at("/jobs", f"a shop may hold {limits.OPERATIONS:,} unfinished operations (the limit)")
    if sum(len(operation.durations) for operation in operations) > limits.MACHINE_CHOICES:
        raise InvalidError.at("/jobs", f"a shop may have {limits.MACHINE_CHOICES:,} machine choices (the limit)")
    families = len({operation.family for operation in operations})
    tables = len({repr(machine.setups) for machine in shop.machines.values() if machine.setups})
    if tables and (families > limits.FAMILIES or tables * families**2 > limits.CHANGEOVER_CELLS):
        raise InvalidError.at("/jobs", f"{families} families in {tables} changeover tables are over the family limit")
    least_work = [sum(min(step.durations.values(), default=0) for step in job.operations) for job in jobs]
    if least_work and max(*least_work, sum(least_work) // max(len(shop.real_machines), 1)) > limits.HORIZON // 2:
        raise InvalidError.at("/jobs", "this work would take more than 10 years (the horizon limit)")
