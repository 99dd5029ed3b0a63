"""Alternatives as a planner reads them."""

from functools import cached_property

from app.shop.model.shop import Shop
from app.shop.model.worktime.spans import FOREVER
from app.shop.planning.alternatives import Alternative, Choice
from app.shop.timing.metrics import Meter, Metrics, job_ends, unfinished
from app.shop.timing.risk.experience import learn
from app.shop.timing.situation import Situation
from app.shop.views.cutout import ALL_OF_IT, CutoutRequest, cutout_of
from app.shop.views.edits import EditFinder
from app.shop.views.gantt import Places, gantt, placements_by_key
from app.shop.views.materials.sources import Sources
from app.shop.views.outlook import outlook_row
from app.shop.views.reasons import Reasons
from app.shop.views.shapes import AlternativeView, DelayedJob, LateJob, Listing, NewJob, Rerouted


class Presenter:
    def __init__(self, shop: Shop, cutout: CutoutRequest = ALL_OF_IT) -> None:
        self.shop, self.cutout = shop, cutout_of(shop, cutout)
        self.ends_before = [
            max((place.end for step in job.operations if (place := step.last_place)), default=FOREVER)
            for job in shop.jobs.values()
        ]

    @cached_property
    def before(self) -> Places:
        return placements_by_key(self.shop)

    @cached_property
    def _sources(self) -> Sources:
        return Sources(self.shop)

    @cached_property
    def _edit_finder(self) -> EditFinder:
        return EditFinder(self.shop)

    def listing(self, choice: Choice, *, with_gantt: bool) -> Listing:
        return Listing(
            alternatives=[self.alternative(one, with_gantt=with_gantt) for one in choice.alternatives],
            keep=self.alternative(choice.keep, with_gantt=with_gantt),
            recommended=choice.recommended,
        )

    def alternative(self, alternative: Alternative, *, with_gantt: bool, with_reasons: bool = True) -> AlternativeView:
        shop, table = alternative.shop_from(self.shop), alternative.timetable
        stamp, amount = shop.units.stamp, shop.units.amount
        view = AlternativeView(
            id=alternative.id,
            metrics=self._metrics(alternative),
            new_jobs=[],
            delayed_jobs=[],
            late_jobs=[],
            blocked_jobs=[],
        )
        ends = job_ends(shop, table)
        rows = zip(shop.jobs.values(), self.ends_before, ends.tolist(), unfinished(shop, ends).tolist(), strict=True)
        for job, old_end, end, is_open in rows:
            if job.pending:
                view["new_jobs"].append(self._new_job(alternative, job.id, end))
            elif old_end < end:
                view["delayed_jobs"].append(DelayedJob(job=job.id, end=stamp(end), delay=amount(end - old_end)))
            if is_open and job.due is not None and end > job.due:
                was_late = not job.pending and job.due < old_end < FOREVER
                late = LateJob(
                    job=job.id,
                    end=stamp(end),
                    due=stamp(job.due),
                    tardiness=amount(end - job.due),
                    already_late=was_late,
                )
                view["late_jobs"].append(late)
            if end < 0:
                view["blocked_jobs"].append(job.id)
        if alternative.prospects:
            view["expected_late_orders"] = alternative.prospects.expected_late_orders
        if shop.materials:
            view["allotments"] = Sources(shop, table.place_of(shop)).allotments_against(self._sources)
        switches = [self._rerouted(job, name) for job, name in alternative.switches.items()]
        if rerouted := [one for one in switches if one["edits"] or not shop.jobs[one["job"]].pending]:
            view["rerouted_jobs"] = rerouted
        if with_gantt:
            placements = table.placements(shop)
            view["edits"] = (EditFinder(shop) if alternative.switches else self._edit_finder).edits_in(table)
            chart = gantt(shop, placements, self.before, self.cutout, is_alternative=True)
            if with_reasons:
                asked = [one["job"] for one in (*view["new_jobs"], *view["late_jobs"]) if one["end"]]
                in_sight, reasons = {job["id"] for job in chart["jobs"]}, Reasons(shop, placements)
                view["reasons"] = [reasons.of(shop.jobs[name]) for name in dict.fromkeys(asked) if name in in_sight]
            view["gantt"] = chart
        return view

    def _rerouted(self, name: str, routing: str) -> Rerouted:
        job = self.shop.jobs[name]
        edits = sum(step.placement is not None for step in job.operations)
        return Rerouted(job=name, previous_routing=job.routing or "", routing=routing, edits=edits)

    def _new_job(self, alternative: Alternative, job: str, end: int) -> NewJob:
        if alternative.prospects:
            return NewJob(**outlook_row(self.shop.units, job, end, alternative.prospects.new_jobs.get(job)))
        return NewJob(job=job, end=self.shop.units.stamp(end) if end >= 0 else None)

    def _metrics(self, alternative: Alternative) -> Metrics:
        """One that an earlier release stored lacks the later metrics."""
        if "near_moves" in alternative.metrics:
            return alternative.metrics
        table = alternative.timetable
        measured = self._meter.measure(table, table.end - table.start)  # Durations serve only the stored workloads.
        return {**measured, "near_moves": alternative.metrics["moved_operations"], **alternative.metrics}

    @cached_property
    def _meter(self) -> Meter:
        return Meter(Situation(self.shop), learn(self.shop))
