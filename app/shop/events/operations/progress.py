"""Work is running, and this much of it is left. That is an estimate: the latest counts, and a finish outranks it."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from app.shop.events.base import Change
from app.shop.events.operations.base import OperationReport
from app.shop.model.work import Operation, Report, Reports
from app.shop.requests.fields import Duration, Quantity
from app.shop.requests.lookup import require_rate


class OperationProgress(OperationReport):
    type: Literal["operation_progress"]
    remaining: Duration | None = Field(None, description="Working time, from `at`")
    quantity_done: Quantity | None = Field(None, description="All the pieces done so far")

    @model_validator(mode="after")
    def _gives_one(self) -> Self:
        if (self.remaining is None) == (self.quantity_done is None):
            raise ValueError("give either `remaining` or `quantity_done`")
        return self

    def add_to(self, reports: Reports, change: Change, operation: Operation) -> Reports:
        report = self._report(change, operation)
        if reports.finished and reports.finished.at <= report.at:
            change.warnings.add(f"{operation.name} was reported finished, and that stands; correct or retract it")
        every = sorted([*reports.progress, report], key=lambda one: one.at)
        last_with_machine = max((number for number, one in enumerate(every) if one.machine), default=0)
        telling = {0, last_with_machine, len(every) - 1}  # since when it runs, where, and for how long
        return reports._replace(progress=tuple(every[number] for number in sorted(telling)))

    def _report(self, change: Change, operation: Operation) -> Report:
        shop, name = change.shop, operation.name
        if self.remaining is not None:
            return Report(change.at, self.machine, shop.units.seconds(self.remaining, "/remaining", name))
        require_rate(operation, "/quantity_done")
        if (self.quantity_done or 0) > (quantity := shop.jobs[self.job].quantity or 0):
            change.warnings.add(f"{name}: more pieces are done than the {quantity:g} that were ordered")
        return Report(change.at, self.machine, quantity_done=self.quantity_done)

    def history_line(self) -> dict[str, Any]:
        return super().history_line() | self.model_dump(include={"remaining", "quantity_done"}, exclude_none=True)
