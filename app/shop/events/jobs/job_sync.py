"""The ERP's list of open orders is read again. Its statuses are facts, and the rest of it is a decision."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, get_args

from pydantic import Field, StrictBool

from app.errors import InvalidError, pointer
from app.messages.warnings import Warn
from app.shop.events.base import Change, Event
from app.shop.events.jobs.job_cancellation import CANCELLATION, free_those_that_wait
from app.shop.events.jobs.leaving import Leavers, require_not_ahead, take_back_leaving
from app.shop.events.jobs.listed_facts import take_statuses
from app.shop.events.jobs.new_tools import Tools, add_tools
from app.shop.events.jobs.revision import Revision
from app.shop.events.jobs.split_orders import SplitOrders, detach_listed_parts
from app.shop.events.materials.base import what_plans_go_by
from app.shop.events.materials.lists import MaterialLists
from app.shop.model import limits
from app.shop.model.work import Job, Operation
from app.shop.requests.bodies import JobFields, ListedJob, awaited_jobs
from app.shop.requests.materials.bodies import Materials, Purchases
from app.shop.requests.new_jobs import add_job, take_each
from app.shop.requests.under_way.statuses import Listed, statuses_in
from app.shop.timing.knowledge import Knowledge
from app.shop.timing.pushing.fixed.course import is_paused
from app.shop.timing.retire import last_end

Outcome = Literal["inserted", "changed", "progressed", "ignored"]


class JobSync(Event):
    type: Literal["job_sync"]
    jobs: list[ListedJob] = Field(max_length=limits.OPERATIONS, fail_fast=True, description="Every open order")
    keep_links: StrictBool = Field(
        False, description="The list cannot name other orders in a step's `after`, so those that it has stay"
    )
    tools: Tools = Field([])
    materials: Materials | None = Field(None, description="These two are as in a `material_sync`")
    purchases: Purchases | None = None
    confirm: StrictBool = Field(False, description="The list is whole, though it ends most of the orders")

    tells_null_from_absent = True

    def apply(self, change: Change) -> None:
        _require_distinct(self.jobs)
        require_not_ahead(change)
        old_resources = change.shop.resources
        add_tools(change, self.tools)
        lists = MaterialLists(change, self.materials, self.purchases, is_confirmed=self.confirm)
        lists.describe_materials()
        detach_listed_parts(change.shop, self.jobs)
        sync = _Sync(change, self)
        counts = sync.run()
        change.counts = dict(counts)
        is_all_known = counts["ignored"] == counts.total() and not sync.has_moved_work
        change.is_empty = is_all_known and change.shop.resources is old_resources
        if self.materials is not None or self.purchases is not None:
            self.retime(change)
            change.past = change.floor.past()
            before = what_plans_go_by(change.shop)
            lists.take_stock_and_purchases()
            change.floor.replan(change.past)
            change.is_empty &= what_plans_go_by(change.shop) == before and not lists.changes_a_time_to_buy

    def retime(self, change: Change) -> None:
        """A list that says nothing new makes no version, and so must move nothing."""
        if not change.is_empty:
            super().retime(change)

    def named_jobs(self) -> Sequence[str]:
        return [name for job in self.jobs for name in (job.id, *awaited_jobs(job))]


def _require_distinct(requests: Sequence[ListedJob]) -> None:
    seen = set()

    def take(request: ListedJob, place: str) -> None:
        if request.id in seen:
            raise InvalidError.at(f"{place}/id", f"job {request.id} is in the list twice")
        seen.add(request.id)

    take_each(requests, pointer("jobs"), take)


class _Sync:
    def __init__(self, change: Change, event: JobSync) -> None:
        self.change = change
        self.shop = change.shop
        self.event = event
        split_orders = SplitOrders(self.shop, event.jobs, change.warnings)
        self.entries = [split_orders.entries_for(request) for request in event.jobs]
        self.listed = {entry.id: entry for entries in self.entries for entry in entries}
        self.drawn_up = max(change.known_at, self.shop.start)
        self.is_outdated = self.drawn_up < self.shop.listed_at
        self.counts = Counter[str](inserted=0, changed=0, progressed=0, finished=0, cancelled=0, ignored=0)
        self.outranked: list[str] = []
        self.corrected: set[str] = set()  # The jobs of which the list has told something new, by its facts.
        self.has_moved_work = False  # By its facts, even of a job that was cancelled and so counts for nothing.

    def run(self) -> Counter[str]:
        shop = self.shop
        known = {step for job in shop.jobs.values() if not job.cancelled for step in job.operations}
        withdrawn = {step for job in shop.jobs.values() if job.cancelled for step in job.operations}
        if self.is_outdated:
            self._take_facts(known, [])
        else:
            self._reopen_those_that_return()
            self._take_facts(known, self._end_those_that_left())
            self._reopen_those_assumed_finished()
        self.revision = Revision(self.change, is_list=True, keeps_links=self.event.keep_links)
        take_each(self.entries, pointer("jobs"), self._take, self.change.losses)
        free_those_that_wait(self.change)
        untaken = [entry for entry in self._statuses() if entry.step not in known]
        self.revision.finish([entry for entry in untaken if entry.step not in withdrawn])
        take_statuses(self.change, [entry for entry in untaken if entry.step in withdrawn])  # They are wanted again.
        shop.listed_at = max(shop.listed_at, self.drawn_up)
        self._warn()
        return self.counts

    def _reopen_those_that_return(self) -> None:
        if returned := take_back_leaving(self.shop, self.listed, self.drawn_up):
            self.corrected |= returned
            self.change.floor.retime()
            self.change.look_back_again()

    def _end_those_that_left(self) -> list[Listed]:
        leavers = Leavers(self.change, self.listed, self.drawn_up)
        if not self.event.confirm and not self.change.is_replayed:
            leavers.require_few()
        if leavers.newer:
            self.change.warnings.add(Warn.NEWER_THAN_LIST(jobs=[job.id for job in leavers.newer]))
        self.counts.update(finished=len(leavers.finished), cancelled=len(leavers.cancelled))
        return leavers.end()

    def _reopen_those_assumed_finished(self) -> None:
        """The list says that the order is open, and so at least its last step is.

        A step that is reopened gives up its old place, and other orders may then have finished by the plan.
        """
        reopened: dict[Job, None] = {}
        while jobs := [job for job in self._assumed_finished() if job not in reopened]:
            steps = [step for job in jobs for step in job.last_steps if not step.reported_over]
            statuses = [Listed(step, "running" if step.reported or step.stints else "open") for step in steps]
            self.corrected |= take_statuses(self.change, statuses)
            reopened |= dict.fromkeys(jobs)
        if reopened:
            self.change.warnings.add(Warn.LISTED_BUT_ASSUMED_FINISHED(jobs=[job.id for job in reopened]))

    def _assumed_finished(self) -> Iterator[Job]:
        """Of an order that was split, it yields the lot that ended last."""
        shop = self.shop
        knowledge = Knowledge(shop)
        for entries in self.entries:
            lots = [job for entry in entries if (job := shop.jobs.get(entry.id))]
            assumed = [job for job in lots if knowledge.is_assumed_finished(job)]
            if assumed and all(last_end(job) <= self.drawn_up and shop.has_finished(job) for job in lots):
                yield max(assumed, key=last_end)

    def _statuses(self) -> Iterator[Listed]:
        for request in self.listed.values():
            job = self.shop.jobs.get(request.id)
            if job and not job.cancelled:
                yield from statuses_in(job, request)

    def _take_facts(self, known: set[Operation], of_leavers: list[Listed]) -> None:
        entries = [entry for entry in self._statuses() if entry.step in known]
        confirmed = list(self._confirmed_as_done()) if entries else []
        closed_jobs = self.shop.jobs.keys() - self.listed.keys()
        if entries or of_leavers:
            corrected = take_statuses(self.change, [*entries, *confirmed, *of_leavers], closed_jobs)
            self.has_moved_work = bool(corrected)
            self.corrected |= corrected & {entry.step.job for entry in entries}
        elif self.counts["cancelled"]:
            self.change.floor.retime()
            self.change.look_back_again()

    def _confirmed_as_done(self) -> Iterator[Listed]:
        """Yields the steps whose time is up, and that the list leaves out of their orders."""
        for request in self.listed.values():
            job = self.shop.jobs.get(request.id)
            named = {step.id for step in request.steps_of(job.routing) or ()} if job else set()
            if job and named and not _is_of_another_routing(job, named):
                left_out = [step for step in job.operations if step.id not in named]
                yield from (Listed(step, "done") for step in left_out if self._is_due_to_be_over(step))

    def _is_due_to_be_over(self, step: Operation) -> bool:
        place = step.placement
        if place is None or step.reported_over:
            return False
        if step.awaits:  # Its word may come at any time.
            return place.start < self.change.known_at
        if step.awaits_finish:
            return place.end <= self.shop.clock
        return place.end <= self.change.known_at and self.shop.has_ended(step, place)

    def _take(self, entries: list[ListedJob], place: str) -> None:
        """An order and its parts count as one."""
        outcomes = [self._outcome_of(entry, place) for entry in entries]
        self.counts[min(outcomes, key=get_args(Outcome).index)] += 1

    def _outcome_of(self, request: ListedJob, place: str) -> Outcome:
        job = self.shop.jobs.get(request.id)
        unrevised: Outcome = "progressed" if request.id in self.corrected else "ignored"
        if job and job.cancelled and (self.is_outdated or _cancelled_at(job) > self.drawn_up):
            self.outranked.append(job.id)
            return unrevised
        if job is None or job.is_gone:
            add_job(self.revision.ways.way_reader, request, place, self.change.at)
            return "inserted"
        if self.is_outdated:
            return unrevised
        was_cut_short = any(step.dropped or (job.cancelled and is_paused(step)) for step in job.operations)
        has_work_left = was_cut_short or not self.shop.has_finished(job)
        is_resumed = job.cancelled and has_work_left
        if is_resumed:
            _resume(job)
        elif not has_work_left:
            if not job.cancelled and (request.quantity or 0) > (job.quantity or math.inf):
                self.change.warnings.add(Warn.PIECES_AFTER_THE_END(job=job.id, quantity=request.quantity))
            return unrevised
        is_revised = self.revision.revise(job, self._without_outranked_fields(job, request), place)
        return "changed" if is_revised or is_resumed else unrevised

    def _without_outranked_fields(self, job: Job, request: ListedJob) -> JobFields:
        named = request.model_fields_set - {"id"}
        outranked = {name for name in named if job.decided_at.get(name, job.arrived or 0) > self.drawn_up}
        if not outranked:
            return request
        self.outranked.append(job.id)
        return JobFields.model_construct(**{name: getattr(request, name) for name in named - outranked})

    def _warn(self) -> None:
        warn = self.change.warnings.add
        if self.is_outdated:
            warn(Warn.LIST_OUTDATED(newer=self.shop.units.stamp(self.shop.listed_at)))
        if self.outranked:
            warn(Warn.LIST_OUTRANKED(jobs=self.outranked))


def _is_of_another_routing(job: Job, names: set[str]) -> bool:
    return bool(job.routings) and names.isdisjoint(step.id for step in job.operations)


def _cancelled_at(job: Job) -> int:
    """Earlier releases kept only the clock at which its steps were cancelled."""
    return job.decided_at.get(CANCELLATION) or min(step.cancelled_at or 0 for step in job.operations)


def _resume(job: Job) -> None:
    """It was cancelled halfway, and is wanted again. The rest of its work waits for a commit."""
    job.cancelled = False
    job.pending = any(step.dropped for step in job.operations)
    for step in job.operations:
        if step.dropped:
            step.booking = step.held = None
        step.cancelled_at = None
        step.dropped = False
