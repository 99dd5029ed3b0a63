"""Work has started or finished. Of two starts or two ends, the later to arrive is a correction."""

from typing import Literal

from app.shop.events.base import Change
from app.shop.events.operations.base import OperationReport
from app.shop.model.work import Operation, Report, Reports


class Progress(OperationReport):
    type: Literal["operation_started", "operation_finished"]

    def add_to(self, reports: Reports, change: Change, operation: Operation) -> Reports:
        is_start = self.type == "operation_started"
        old = reports.started if is_start else reports.finished
        if old:
            word = self.type.removeprefix("operation_")
            change.warnings.add(f"{operation.name} was reported {word} before; this report replaces that")
        report = Report(change.at, self.machine or (old.machine if old else None))
        return reports._replace(started=report) if is_start else reports._replace(finished=report)
