"""An order changes: its dates, its quantity or its routing."""

from collections.abc import Sequence
from typing import Any, Literal

from app.errors import InvalidError
from app.shop.events.base import Change, Event
from app.shop.events.jobs.listed_facts import take_statuses
from app.shop.events.jobs.revision import Revision
from app.shop.requests.bodies import JobFields, awaited_jobs
from app.shop.requests.fields import Id
from app.shop.requests.lookup import named_job, require_not_cancelled
from app.shop.requests.new_jobs import set_fields
from app.shop.requests.under_way.statuses import statuses_in


class JobChange(JobFields, Event):
    type: Literal["job_change"]
    job: Id

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        job = named_job(change.shop, self.job, "/job")
        require_not_cancelled(job, "/job")
        if not self._fields():
            raise InvalidError.at(
                "", f"name at least one of {', '.join(f'`{name}`' for name in JobFields.model_fields)}"
            )
        if self.sets_only_terms:  # A remedy may hold a thousand of these, and a revision looks at the whole shop.
            set_fields(change.shop, job, self, "")
            job.note_decision(self._fields(), change.known_at)
            return
        old_steps = set(job.operations)
        take_statuses(change, list(statuses_in(job, self)))
        revision = Revision(change)
        revision.revise(job, self, "")
        job.note_decision(self._fields(), change.known_at)
        revision.finish([entry for entry in statuses_in(job, self) if entry.step not in old_steps])

    @property
    def sets_only_terms(self) -> bool:
        """Whether no step's time depends on it."""
        return set(self._fields()) <= {"due", "weight"}

    def _fields(self) -> list[str]:
        return [name for name in JobFields.model_fields if self.names(name)]

    def history_line(self) -> dict[str, Any]:
        return {"job": self.job, "fields": self._fields()}

    def named_jobs(self) -> Sequence[str]:
        return [self.job, *awaited_jobs(self)]
