"""One machine as its operator finds it: what is in hand, what is still to start, and when it can take more."""

from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.readiness import Readiness


class Station:
    def __init__(self, readiness: Readiness) -> None:
        shop = readiness.shop
        name = readiness.machine
        self.hours = readiness.availability.hours[name]
        here = [(step, place) for step in readiness.steps if (place := step.placement) and place.machine == name]
        here.sort(key=lambda entry: (entry[1].start, _rank(entry)))
        unended = [(step, place) for step, place in here if not shop.has_ended(step, place)]
        in_hand = [place for step, place in unended if _is_in_hand(step) and step.queues_at(name)]
        self.list = [step for step, _ in unended if not _is_in_hand(step)]  # What it has still to start, in order.
        self.assumed_running = [step for step in self.list if step in readiness.has_begun]
        self.free_at = max([shop.clock, *(place.end for place in in_hand)])
        self.opens_at = self.hours.first_stretch(self.free_at, 1)  # When it is next both free and open.
        has_stopped = name in readiness.availability.out_of_use or self.opens_at >= FOREVER
        self.is_down = has_stopped or shop.machines[name].breakdown_at(shop.clock) is not None

        to_start = set(self.list)
        begun = [(step, stint) for step in readiness.steps for stint in step.stints if stint.machine == name]
        begun += [(step, place) for step, place in here if step not in to_start and step.occupies(place)]
        last, last_place = max(begun, key=_rank, default=(None, None))
        is_set_up_as_said = last_place is None or shop.machines[name].is_set_up_as_said(last_place.end)
        self.set_up_for = None if is_set_up_as_said else last
        # What the plan has running may well be, unless this machine's operator is seen to report.
        is_reported_free = last is not None and last.is_known_over
        self.is_free = not in_hand and (is_reported_free or not self.assumed_running)


def _is_in_hand(step: Operation) -> bool:
    return step.reported or step.cancelled_at is not None


def _rank(entry: tuple[Operation, Placement]) -> tuple[int, bool, str, str]:
    step, place = entry
    return step.rank(place.end)
