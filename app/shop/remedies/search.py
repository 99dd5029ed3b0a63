"""Looks for each kind of remedy in turn."""

from collections.abc import Iterator, Sequence, Set

from app.errors import InvalidError
from app.messages.message import Message, texts
from app.messages.notes import Note
from app.shop.model import limits
from app.shop.model.shop import Shop
from app.shop.planning.forecast.outlook import current_outlook
from app.shop.remedies.crews import Crews
from app.shop.remedies.effort import Effort
from app.shop.remedies.expediting import LatestDates, purchase_event, purchases_awaited
from app.shop.remedies.least_overtime import Offer, OvertimeSearch
from app.shop.remedies.margins import once_decided, with_slower_work
from app.shop.remedies.promises import dates_to_promise, promises_for
from app.shop.remedies.proof import Body, Origin, Prover, overtime_event, schedule_event
from app.shop.remedies.quarters import allowed_quarters, stretches_of
from app.shop.remedies.sandbox import Goal, Sandbox, Trial
from app.shop.remedies.shapes import Chase, Remedies, RemedyKind, RemedyView
from app.shop.remedies.splits import splits_of
from app.shop.timing.retire import last_end
from app.shop.timing.risk.experience import Experience, learn

# The share of the time that each search may take. Taking overtime away again gets the rest.
AT_NO_COST, AT_OTHERS_COST, A_SPLIT, WITH_ALL_OVERTIME = 0.12, 0.06, 0.05, 0.08
WITH_A_MARGIN = 0.7  # Of all the time. The rest is for a search with none, should that one save nothing.
MARGINS_BEGIN_BY = 0.5  # Of the run's limit. A shop that takes so long to prepare has no time to do that again.
SPLITS_BEGIN_BY = 0.25  # Of the run's limit. They are slow to prove, and overtime is still to come.
WITH_ALL_PURCHASES = 0.12
OFFERS_TO_PROVE = 6
MOST_SPLITS = 5
FURTHEST_OVERTIME = 3 * limits.MONTH
FIRST_PLACE = 2  # An order that goes first weighs this many times the heaviest other one.


def find_remedies(whole: Shop, names: Sequence[str] | None, effort: Effort, origin: Origin) -> Remedies:
    """With no `names`, it is for all late orders."""
    whole = once_decided(whole, effort.request)
    sandbox = Sandbox(whole, effort)
    effort.keep_time_for_proofs()
    late = sandbox.unchanged.late
    wanted = late if names is None else late.intersection(names)
    notes = list(_notes(whole, sandbox.unchanged, names))
    effort.orders = len(wanted)
    remedies = []
    if wanted:
        goal = Goal(wanted, sandbox.unchanged)
        prover = Prover(whole, sandbox.unchanged, wanted, origin)
        is_for_delivery = effort.request.objective == "delivery"
        search = _with_margins if is_for_delivery and effort.has_time(MARGINS_BEGIN_BY) else _without_margins
        remedies = search(whole, sandbox, goal, prover)
        for remedy in remedies if is_for_delivery else ():
            remedy["on_time_chance"] = _chances(prover.shop_with(remedy), remedy["saved"], effort)
    if effort.was_cut_short or effort.hurry.is_set():
        notes.append(Note.CUT_SHORT())
    return Remedies(remedies=remedies, notes=texts(notes), messages=notes)


def _without_margins(whole: Shop, sandbox: Sandbox, goal: Goal, prover: Prover) -> list[RemedyView]:
    return _Search(whole, sandbox, goal, prover, None).remedies()


def _with_margins(whole: Shop, sandbox: Sandbox, goal: Goal, prover: Prover) -> list[RemedyView]:
    """An order that can only just be saved is still worth saving, and its chance then says how narrowly."""
    effort = sandbox.effort
    experience = learn(whole, effort.request.variation)
    effort.share = WITH_A_MARGIN
    slower = Sandbox(with_slower_work(whole, goal.to_save, experience), effort)
    remedies = _Search(whole, slower, goal, prover, experience).remedies()
    can_be_on_time = any((whole.jobs[name].due or 0) > whole.clock for name in goal.to_save)
    if can_be_on_time and not any(map(_saves_and_harms_nobody, remedies)) and effort.has_time():
        effort.begin_another_attempt()
        remedies = _without_margins(whole, sandbox, goal, prover)
    return remedies


def _chances(shop: Shop, saved: Sequence[str], effort: Effort) -> dict[str, float]:
    outlooks = current_outlook(shop, effort.request.variation) if saved else {}
    return {name: outlooks[name].on_time_chance or 0 for name in saved if name in outlooks}


def _saves_and_harms_nobody(remedy: RemedyView) -> bool:
    return remedy["kind"] != "due_date" and bool(remedy["saved"]) and not remedy["newly_late"]


def _notes(whole: Shop, before: Trial, names: Sequence[str] | None) -> Iterator[Message]:
    if names is None and not before.late:
        yield Note.NOTHING_LATE()
    by_state: dict[Note, list[str]] = {}
    for name in dict.fromkeys(names or ()):
        if name not in before.late:
            by_state.setdefault(_state_of(whole, before, name), []).append(name)
    for state, some in by_state.items():
        yield state(jobs=some)


def _state_of(whole: Shop, before: Trial, name: str) -> Note:
    job = whole.jobs.get(name)
    if job and name in before.ends:
        return Note.ON_TIME if job.due is not None else Note.WITHOUT_DUE_DATE
    if job is None or last_end(job) <= whole.clock:
        return Note.FINISHED
    return Note.ON_HOLD if job.hold else Note.BLOCKED


class _Search:
    """With `margins_by`, the sandbox has the orders overrunning by that experience. The prover has the real shop."""

    def __init__(
        self, whole: Shop, sandbox: Sandbox, goal: Goal, prover: Prover, margins_by: Experience | None
    ) -> None:
        self._whole = whole
        self._sandbox = sandbox
        self._goal = goal
        self._prover = prover
        self._margins_by = margins_by
        self._at_no_cost, self._with_many_edits = sandbox.search(self._goal, sandbox.unchanged, AT_NO_COST)
        unsaved = goal.to_save & self._at_no_cost.late
        self._still_late = [name for name in whole.jobs if name in unsaved]

    def remedies(self) -> list[RemedyView]:
        found = list(self._priority(self._at_no_cost)) if self._goal.saved_by(self._at_no_cost) else []
        if not self._still_late:
            return found
        if self._saves_more(self._goal.saved_by(self._with_many_edits)):
            found += self._priority(self._with_many_edits)
        if self._sandbox.effort.has_time():
            found += self._priority_at_others_cost()
        splits = list(self._split())
        chases = list(self._expedite())
        found += [*chases, *self._overtime(), *splits]
        return [*found, self._due_date({name for remedy in found for name in remedy["saved"]})]

    def _saves_more(self, saved: Set[str]) -> bool:
        return len(saved) > len(self._goal.saved_by(self._at_no_cost))

    def _priority(self, trial: Trial) -> Iterator[RemedyView]:
        """The weights keep the orders ahead when the shop changes again."""
        saved = self._goal.saved_by(trial)
        jobs = self._sandbox.shop.jobs.values()
        heaviest = max((job.weight for job in jobs if job.id in trial.ends and job.id not in saved), default=0)
        weight = min(FIRST_PLACE * heaviest, limits.WEIGHT)
        raised = [job.id for job in jobs if job.id in saved and job.weight <= heaviest]
        changes = [{"type": "job_change", "job": name, "weight": weight} for name in raised]
        remedy = self._prover.remedy("priority", [*changes, schedule_event(self._sandbox.shop, trial.table)])
        if remedy["saved"]:
            yield remedy

    def _priority_at_others_cost(self) -> Iterator[RemedyView]:
        """For several orders, it is no remedy to save some by making as many late."""
        goal = self._goal._replace(others_may_pay=True)
        trial = self._sandbox.search(goal, self._at_no_cost, AT_OTHERS_COST).saving_most(goal)
        is_worth_it = len(goal.to_save) == 1 or len(trial.late) < len(self._at_no_cost.late)
        is_new = goal.paying_in(trial) or goal.saved_by(trial) - goal.saved_by(self._with_many_edits)
        if is_worth_it and is_new and self._saves_more(goal.saved_by(trial)):
            yield from self._priority(trial)

    def _split(self) -> Iterator[RemedyView]:
        """Each split takes a while to work out, so of many orders only the least late are tried."""
        jobs = [self._whole.jobs[name] for name in self._still_late]
        jobs.sort(key=lambda job: self._at_no_cost.ends[job.id] - (job.due or 0))
        ways = [found for job in jobs if (found := splits_of(self._whole, job))][:MOST_SPLITS]
        halves = [found[0] for found in ways]
        by_speed = [found[-1] for found in ways]
        remedy = self._with_helpful_splits(halves)
        if remedy is None and by_speed != halves:
            remedy = self._with_helpful_splits(by_speed)
        if remedy:
            yield remedy

    def _with_helpful_splits(self, splits: list[Body]) -> RemedyView | None:
        """The orders are split all at once, and then again without those that it does not save."""
        while splits and self._sandbox.effort.has_time(SPLITS_BEGIN_BY):
            try:
                remedy = self._with_splits(splits)
            except InvalidError:  # A split may be refused, as where it would break a pin.
                return None
            helpful = [split for split in splits if split["job"] in remedy["saved"]]
            if helpful == splits:
                return None if remedy["newly_late"] else remedy
            splits = helpful
        return None

    def _with_splits(self, splits: list[Body]) -> RemedyView:
        start = schedule_event(self._sandbox.shop, self._at_no_cost.table)
        goal = self._goal._replace(to_save=self._goal.to_save.union(split["new_job"] for split in splits))
        shop = self._prover.shop_after([start, *splits])
        if self._margins_by:
            shop = with_slower_work(shop, goal.to_save, self._margins_by)
        sandbox = Sandbox(shop, self._sandbox.effort)
        trial = sandbox.search(goal, sandbox.unchanged, A_SPLIT).saving_most(goal)
        return self._prover.remedy("split", [*splits, schedule_event(sandbox.shop, trial.table)])

    def _expedite(self) -> Iterator[RemedyView]:
        """Yields the fewest purchases found to chase, for the orders that it would save if all came at once."""
        sandbox = self._sandbox
        shop = sandbox.shop
        awaited = purchases_awaited(shop, self._still_late, sandbox.frozen_until) if shop.purchases else []
        if not awaited or not sandbox.effort.has_time():
            return
        at_once = dict.fromkeys(awaited, sandbox.frozen_until)
        trial = sandbox.retime_with(self._goal, self._at_no_cost, at_once)
        if not self._goal.is_met_by(trial):
            trial = sandbox.search(self._goal, trial, WITH_ALL_PURCHASES, dates=at_once).saving_most(self._goal)
        goal = self._goal._replace(to_save=self._goal.saved_by(trial))
        if not self._saves_more(goal.to_save):
            return
        latest = LatestDates(sandbox, goal, trial, at_once)
        latest.put_off()
        changes = [purchase_event(shop, name, date) for name, date in latest.dates.items()]
        kind: RemedyKind = "expedite" if changes else "priority"  # Its lists may turn out to need none.
        remedy = self._prover.remedy(kind, [*changes, schedule_event(shop, latest.plan.table)])
        stamp = shop.units.stamp
        remedy["purchases"] = [
            Chase(
                purchase=name,
                material=shop.purchases[name].material,
                expected=stamp(shop.purchases[name].expected),
                needed_by=stamp(date),
            )
            for name, date in sorted(latest.dates.items(), key=lambda one: one[1])
        ]
        if remedy["saved"] and not remedy["newly_late"]:
            yield remedy

    def _overtime(self) -> Iterator[RemedyView]:
        """Yields the least overtime found for the orders that overtime can save."""
        sandbox = self._sandbox
        if not sandbox.effort.has_time():
            return
        shop = sandbox.shop
        last_due = min(max(shop.jobs[name].due or 0 for name in self._still_late), shop.clock + FURTHEST_OVERTIME)
        allowed = allowed_quarters(shop, sandbox.effort.request, sandbox.frozen_until, last_due)
        if not allowed:
            return
        crews = Crews(shop)
        plenty = crews.for_any_work(stretches_of(allowed))
        trial = sandbox.retime(self._goal, self._at_no_cost, plenty)
        if not self._goal.is_met_by(trial):
            trial = sandbox.search(self._goal, trial, WITH_ALL_OVERTIME, plenty).saving_most(self._goal)
        goal = self._goal._replace(to_save=self._goal.saved_by(trial))
        if self._saves_more(goal.to_save):
            offers = OvertimeSearch(sandbox, crews, goal, self._at_no_cost, Offer(allowed, trial)).offers()
            proofs = (self._proven(offer, goal, crews) for offer in offers[:OFFERS_TO_PROVE])
            if remedy := next(filter(None, proofs), None):
                yield remedy

    def _proven(self, offer: Offer, goal: Goal, crews: Crews) -> RemedyView | None:
        """The search had people for any work. It is tried with only those whom its plan needs first."""
        shop = self._sandbox.shop
        stretches = stretches_of(offer.quarters)
        for overtime in crews.for_plan(stretches, offer.trial.table), crews.for_any_work(stretches):
            trial = self._sandbox.retime(goal, offer.trial, overtime)
            if goal.is_met_by(trial):
                changes = [overtime_event(shop, change) for change in overtime]
                kind: RemedyKind = "overtime" if changes else "priority"  # Its lists may turn out to need none.
                remedy = self._prover.remedy(kind, [*changes, schedule_event(shop, trial.table)])
                if goal.to_save.issubset(remedy["saved"]) and not remedy["newly_late"]:
                    return remedy
        return None

    def _due_date(self, savable: Set[str]) -> RemedyView:
        lists = schedule_event(self._sandbox.shop, self._at_no_cost.table)
        planned = self._prover.shop_after([lists])
        dates = dates_to_promise(planned, self._sandbox.effort.request, self._still_late)
        promises = promises_for(planned, dates, savable)
        changes = [{"type": "job_change", "job": promise["job"], "due": promise["due"]} for promise in promises]
        for name, date in dates.items():  # A due date moves no work.
            planned.jobs[name].due = date
        remedy = self._prover.remedy("due_date", [*changes, lists], planned)
        remedy["promises"] = promises
        return remedy
