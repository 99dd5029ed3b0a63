"""A report may name who does a step. They then have it until they leave, it pauses, or a report names others."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from app.shop.model.conditions import Need, Pool
from app.shop.model.people.amounts import WHOLE, parts
from app.shop.model.people.capacity import Capacity, Supply
from app.shop.model.reports import Reports
from app.shop.model.worktime.hours import FIRST_REACH
from app.shop.model.worktime.spans import FOREVER, Span


def with_named_people(
    reports: Reports, needs: Sequence[Need], span: Span, capacities: Mapping[Pool, Supply]
) -> Iterator[tuple[Need, Span]]:
    """Yields what a step needs in that span, with those who were named in place of skills."""
    duties = list(_duties(reports, capacities))
    edges = {*span, *(edge for _, times in duties for edge in times if span[0] < edge < span[1])}
    for start, end in pairwise(sorted(edges)):
        people = [person for person, (since, until) in duties if since <= start < until]
        yield from ((need, (start, end)) for need in _served_by(people, needs))


def _duties(reports: Reports, capacities: Mapping[Pool, Supply]) -> Iterator[tuple[Capacity, Span]]:
    """A finish tells who had the step since it was last heard of, unless an earlier report has named somebody."""
    naming = [report for report in reports.in_order() if report.who]
    for report, following in zip(naming, [*naming[1:], None], strict=False):
        since = report.at
        if report is reports.finished:
            since = max((one.at for one in reports.pauses), default=0) if len(naming) == 1 else FOREVER
        until = min((pause.at for pause in reports.pauses if pause.at > since), default=FOREVER)
        if following and following is not reports.finished:
            until = min(until, following.at)
        for name in report.who:
            if isinstance(person := capacities.get(name), Capacity):
                yield person, (since, min(until, _leaves(person, report.at)))


def _leaves(person: Capacity, time: int) -> int:
    """Whoever is named outside their shift stays until the end of the next."""
    changes = pairwise(person.steps(time, time + FIRST_REACH))
    return next((since for (_, before), (since, there) in changes if before and not there), FOREVER)


def _served_by(people: Sequence[Capacity], needs: Sequence[Need]) -> list[Need]:
    """Each person takes a need for a skill of theirs, or failing that any. The least versatile chooses first."""
    left = {need: parts(need.amount) for need in needs if need.is_skill}
    served = [need for need in needs if not need.is_skill]
    for person in sorted(people, key=lambda person: len(person.resource.skills)):
        unmet = [need for need, amount in left.items() if amount]
        own = [need for need in unmet if need.resource in person.resource.skills]
        for need in (own or unmet)[:1]:
            amount = min(left[need], person.most_ever)
            left[need] -= amount
            served.append(Need(person.resource.id, amount / WHOLE, need.during))
    return served + [need._replace(amount=amount / WHOLE) for need, amount in left.items() if amount]
