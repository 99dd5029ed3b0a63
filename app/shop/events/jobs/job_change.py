"""An order changes: its dates, its quantity or its routing."""

from collections.abc import Sequence
from typing import Any, Literal

from pydantic import Field

from app.errors import InvalidError, pointer
from app.shop.events.base import Change, Event
from app.shop.events.jobs.listed_facts import take_statuses
from app.shop.events.jobs.revision import Revision
from app.shop.model import limits
from app.shop.model.work import Job
from app.shop.requests.bodies import Chance, JobFields, OperationRequest, awaited_jobs
from app.shop.requests.fields import Id
from app.shop.requests.lookup import named_job, require_not_cancelled
from app.shop.requests.new_jobs import set_fields
from app.shop.requests.under_way.statuses import statuses_in


class JobChange(JobFields, Event):
    type: Literal["job_change"]
    job: Id
    chances: dict[Id, Chance] | None = Field(
        None, min_length=1, max_length=limits.UNSURE_STEPS, description="What inspection found: 1 or 0 for each step"
    )

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        job = named_job(change.shop, self.job, "/job")
        require_not_cancelled(job, "/job")
        if not self._fields():
            names = ", ".join(f"`{name}`" for name in (*JobFields.model_fields, "chances"))
            raise InvalidError.at("", f"name at least one of {names}")
        if self.sets_only_terms:  # A remedy may hold a thousand of these, and a revision looks at the whole shop.
            set_fields(change.shop, job, self, "")
            job.note_decision(self._fields(), change.known_at)
            return
        old_steps = set(job.operations)
        take_statuses(change, list(statuses_in(job, self)))
        revision = Revision(change)
        revision.revise(job, self, "")
        self._set_chances(revision, job)
        job.note_decision(self._fields(), change.known_at)
        revision.finish([entry for entry in statuses_in(job, self) if entry.step not in old_steps])

    def _set_chances(self, revision: Revision, job: Job) -> None:
        """The likeliest come first, so that the order is never without a step."""
        for name, chance in sorted((self.chances or {}).items(), key=lambda pair: -pair[1]):
            try:
                revision.change_step(job, OperationRequest(id=name, chance=chance))
            except InvalidError as error:
                raise InvalidError.of(
                    [one._replace(pointer=pointer("chances", name)) for one in error.causes]
                ) from None
            job.note_decision(["operations"], revision.change.known_at)

    @property
    def sets_only_terms(self) -> bool:
        """Whether no step's time depends on it."""
        return set(self._fields()) <= {"due", "weight"}

    def _fields(self) -> list[str]:
        return [name for name in JobFields.model_fields if self.names(name)] + (["chances"] if self.chances else [])

    def history_line(self) -> dict[str, Any]:
        return {"job": self.job, "fields": self._fields()}

    def named_jobs(self) -> Sequence[str]:
        return [self.job, *awaited_jobs(self)]
