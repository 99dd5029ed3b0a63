"""The fields with which a report says how much of the work is left."""

from pydantic import Field

from app.shop.events.base import Change
from app.shop.model.reports import Report
from app.shop.model.work import Operation
from app.shop.requests.fields import Duration, Quantity, Request
from app.shop.requests.lookup import require_rate


class Estimate(Request):
    remaining: Duration | None = Field(None, description="Working time, from `at`")
    quantity_done: Quantity | None = Field(None, description="All the good pieces done so far")

    def with_estimate(self, report: Report, change: Change, operation: Operation) -> Report:
        if self.remaining is not None:
            return report._replace(remaining=change.shop.units.seconds(self.remaining, "/remaining", operation.name))
        if self.quantity_done is None:
            return report
        require_rate(operation, "/quantity_done")
        ordered = change.shop.jobs[operation.job].quantity or 0
        if self.quantity_done > ordered:
            change.warnings.add(f"{operation.name}: more pieces are done than the {ordered:g} that were ordered")
        return report._replace(quantity_done=self.quantity_done)
