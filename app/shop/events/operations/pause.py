"""Work is taken off its machine, and frees that and its people. A second pause revises the first."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from app.errors import InvalidError
from app.shop.events.base import Change
from app.shop.events.operations.base import OperationReport
from app.shop.events.operations.estimate import Estimate
from app.shop.model import limits
from app.shop.model.reports import Reports, by_time
from app.shop.model.work import Operation
from app.shop.requests.fields import Time
from app.shop.requests.lookup import require_no_gate


class OperationPaused(Estimate, OperationReport):
    type: Literal["operation_paused"]
    until: Time | None = Field(None, description="The rest is not planned before then. Default: it is next")

    @model_validator(mode="after")
    def _gives_one_at_most(self) -> Self:
        if self.remaining is not None and self.quantity_done is not None:
            raise ValueError("give either `remaining` or `quantity_done`, not both")
        return self

    def add_to(self, reports: Reports, change: Change, operation: Operation) -> Reports:
        require_no_gate(operation, "cannot pause; put its order on hold")
        until = change.shop.units.instant(self.until, "/until") if self.until else None
        if until is not None and not change.at < until <= change.at + limits.HORIZON // 2:
            detail = f"{operation.name}: `until` must lie after `at`, and within the horizon limit"
            raise InvalidError.at("/until", detail)
        self.require_room(reports.pauses, operation)
        report = self.new_report(change, operation)._replace(until=until, planned=self._planned(change, operation))
        report = self.with_estimate(report, change, operation)
        self.warn_if_finished(reports, change, operation)
        return reports._replace(pauses=by_time(*reports.pauses, report))

    def _planned(self, change: Change, operation: Operation) -> tuple[str, int]:
        """Returns where and since when it has run by the schedule. That counts unless its start is reported."""
        place = operation.stints[0] if operation.stints else operation.last_place
        if operation.reports and operation.reports.pauses and (planned := operation.reports.pauses[0].planned):
            return planned
        return place.machine if place else self.machine_for(operation), place.start if place else change.at

    def history_line(self) -> dict[str, Any]:
        until = {"until": self.until.isoformat()} if self.until else {}
        return super().history_line() | self.figures() | until
