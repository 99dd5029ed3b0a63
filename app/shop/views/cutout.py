"""A window of time on some machines, so that no client must fetch a whole large plant."""

from collections.abc import Collection, Sequence
from datetime import datetime
from typing import NamedTuple

from app.errors import InvalidError
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.spans import FOREVER


class CutoutRequest(NamedTuple):
    start: datetime | None = None
    end: datetime | None = None
    machines: Sequence[str] | None = None


class Cutout(NamedTuple):
    start: int = -FOREVER
    end: int = FOREVER
    machines: Collection[str] | None = None

    def has(self, place: Placement) -> bool:
        is_within = place.setup_start < self.end and (self.start < place.end or self.start <= place.start)
        return is_within and (self.machines is None or place.machine in self.machines)

    def could_have(self, operation: Operation) -> bool:
        return self.machines is None or any(name in self.machines for name in operation.durations)


WHOLE, ALL_OF_IT = Cutout(), CutoutRequest()


def cutout_of(shop: Shop, request: CutoutRequest) -> Cutout:
    start = shop.units.instant(request.start, "") if request.start else -FOREVER
    end = shop.units.instant(request.end, "") if request.end else FOREVER
    if end <= start:
        raise InvalidError("`to` must lie after `from`")
    for name in (name for name in request.machines or () if name not in shop.real_machines):
        raise InvalidError(f"shop {shop.id} has no machine {name}")
    cutout = Cutout(start, end, set(request.machines) if request.machines else None)
    return WHOLE if cutout == WHOLE else cutout
