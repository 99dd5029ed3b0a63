"""One step of an order changes. Its `chance` of 1 or 0 is how an inspection's findings are told."""

import re
from collections.abc import Sequence
from typing import Any, Literal

from app.errors import InvalidError
from app.shop.events.base import Change, Event
from app.shop.events.jobs.revision import Revision
from app.shop.requests.bodies import OperationRequest, StepFields, jobs_awaited_by
from app.shop.requests.fields import Id
from app.shop.requests.lookup import named_job, require_not_cancelled

_IN_A_ROUTING = re.compile(r"^/operations(/\d+)?")


class OperationChange(StepFields, Event):
    """A field that is left out keeps its value, and null clears it."""

    type: Literal["operation_change"]
    job: Id
    operation: Id

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        job = named_job(change.shop, self.job, "/job")
        require_not_cancelled(job, "/job")
        if not self._fields():
            raise InvalidError.at("", "name at least one field of the step, such as `chance` or `duration`")
        fields = {name: getattr(self, name) for name in self._fields()}
        revision = Revision(change)
        try:
            revision.change_step(job, OperationRequest.model_construct(id=self.operation, **fields))
        except InvalidError as error:
            causes = [one._replace(pointer=_IN_A_ROUTING.sub("", one.pointer)) for one in error.causes]
            raise InvalidError.of(causes) from None
        job.note_decision(["operations"], change.known_at)
        revision.finish()

    def _fields(self) -> list[str]:
        return [name for name in StepFields.model_fields if self.names(name)]

    def history_line(self) -> dict[str, Any]:
        finding = {"chance": self.chance} if self.names("chance") else {}
        return {"job": self.job, "operation": self.operation, "fields": self._fields(), **finding}

    def named_jobs(self) -> Sequence[str]:
        return [self.job, *jobs_awaited_by(self)]
