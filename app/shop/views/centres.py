"""The work that waits at each work centre, against its open hours. A unit that is wrong by 60 shows at a glance."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import median

from typing_extensions import TypedDict

from app.shop.model.durations import Durations
from app.shop.model.opening import hours_by, hours_of
from app.shop.model.ovens import share_of_machine
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, times_of
from app.shop.model.worktime.calendars import WEEK, Calendar

HOUR = 3600


class Centre(TypedDict):
    """A machine or a group, as the orders name it. A step that names several is shared among them."""

    name: str
    machines: list[str]
    outside: bool
    steps: int
    hours_of_work: float
    hours_of_a_step: float  # the median
    open_hours_a_week: float  # of all its machines, in a week with no holiday


def centres_of(shop: Shop, jobs: Iterable[Job]) -> list[Centre]:
    """Counts what is left of these orders, unless they are on hold."""
    groups = Durations(shop).groups
    hours = hours_of(shop)

    def work_left(step: Operation, machines: list[str]) -> int:
        if step.reported and step.placement:
            return hours[step.placement.machine].worked(shop.clock, step.placement.end)
        return min((time for name, time in step.open_durations.items() if name in machines), default=0)

    members: dict[str, list[str]] = {}
    lengths: dict[str, list[int]] = defaultdict(list)
    work: dict[str, float] = defaultdict(float)
    for step in (
        step for job in jobs if not job.hold for step in job.operations if is_to_do(shop, step) and not step.awaits
    ):
        times = times_of(step)
        named = {name: [name] for name, _ in times.machines} | {name: groups.get(name, []) for name, _ in times.groups}
        for name, machines in named.items():
            members[name] = machines
            lengths[name].append(work_left(step, machines))
            shares = [share_of_machine(step, one, shop.jobs[step.job].quantity) for one in machines]
            work[name] += lengths[name][-1] * min(shares, default=1) / len(named)
    position = {name: number for number, name in enumerate(shop.machines)}
    return [
        Centre(
            name=name,
            machines=machines,
            outside=any(shop.machines[one].is_outside for one in machines),
            steps=len(lengths[name]),
            hours_of_work=round(work[name] / HOUR, 2),
            hours_of_a_step=round(median(lengths[name]) / HOUR, 3),
            open_hours_a_week=round(sum(_open_in_a_week(shop, one) for one in machines) / HOUR, 2),
        )
        for name, machines in sorted(members.items(), key=lambda one: [position[machine] for machine in one[1]])
    ]


def is_to_do(shop: Shop, step: Operation) -> bool:
    return not step.dropped and not shop.has_ended(step, step.placement)


def _open_in_a_week(shop: Shop, machine: str) -> int:
    calendar = shop.machines[machine].calendar
    weekly = Calendar(shop.calendars[calendar].weekly if calendar else None)
    return hours_by(weekly, "UTC").worked(shop.clock, shop.clock + WEEK)
