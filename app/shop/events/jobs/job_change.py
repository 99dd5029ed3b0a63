"""An order changes: its dates, its quantity or its routing."""

from collections.abc import Sequence
from typing import Any, Literal

from app.errors import InvalidError
from app.shop.events.base import Change, Event
from app.shop.events.jobs.revision import Revision
from app.shop.requests.bodies import JobFields, awaited_jobs
from app.shop.requests.fields import Id
from app.shop.requests.lookup import named_job


class JobChange(JobFields, Event):
    type: Literal["job_change"]
    job: Id

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        job = named_job(change.shop, self.job, "/job")
        if job.cancelled:
            raise InvalidError.at("/job", f"job {job.id} was cancelled; retract that first")
        if not self._fields():
            raise InvalidError.at(
                "", f"name at least one of {', '.join(f'`{name}`' for name in JobFields.model_fields)}"
            )
        revision = Revision(change)
        revision.revise(job, self, "")
        revision.finish()

    def _fields(self) -> list[str]:
        return [name for name in JobFields.model_fields if self.names(name)]

    def history_line(self) -> dict[str, Any]:
        return {"job": self.job, "fields": self._fields()}

    def named_jobs(self) -> Sequence[str]:
        return [self.job, *awaited_jobs(self)]
