"""What the work of a finished schedule has of the people and tools, where none ranks before another."""

from collections.abc import Iterable, Mapping

from app.shop.model.conditions import Need
from app.shop.model.staffing import Staffing
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.hours import Hours
from app.shop.model.worktime.spans import Span
from app.shop.timing.pushing.resources.load import Load
from app.shop.timing.pushing.resources.request import Request
from app.shop.timing.pushing.resources.usage import Rank

BEHIND_ALL: Rank = (1,)  # Whoever asks makes way for all other work, whose ranks begin with 0.


class Holdings:
    def __init__(self, staffing: Staffing, hours: Mapping[str, Hours]) -> None:
        self._load = Load(staffing)
        self._hours = hours

    def give(self, operation: Operation, place: Placement) -> None:
        Request(self._load, operation, _rank_of(operation)).settle([(place, self._hours[place.machine])])

    def take_back(self, operation: Operation) -> None:
        self._load.take_back(_rank_of(operation))

    def shortages(self, need: Need, together: Iterable[Need], span: Span) -> list[Span]:
        """Returns the times in which too little is left. The need is one of those `together`."""
        return self._load.shortages(BEHIND_ALL, need, together, span)


def _rank_of(operation: Operation) -> Rank:
    return 0, operation.job, operation.id
