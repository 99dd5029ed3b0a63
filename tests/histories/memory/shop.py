"""One shop's events, runs and commits."""

import solver
from app.errors import ConflictError, ReshopError
from app.formats.case import EVENT
from app.messages.message import texts
from app.service.history.retraction import take_back
from app.shop.events.apply import apply
from app.shop.events.retraction import Retraction
from app.shop.planning.adopt import OvertakenError, adopt, plan_of
from app.shop.planning.alternatives import Rescheduling
from app.shop.planning.terms import frozen_until
from app.shop.requests.defaults import with_defaults
from app.shop.requests.explain import parse
from app.shop.requests.new_shop import new_shop
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import as_planned, note_version, take_out_old_jobs
from app.shop.timing.risk.experience import learn
from app.store.states.image import Image
from tests.histories.memory.advice import verify_advice
from tests.histories.memory.record import NOW, Archive, MemoryRecord, Run

EVENTS_AN_ADVICE = 10


class MemoryShop:
    def __init__(self, request):
        self.notes = []
        self.floor = Floor(new_shop(request, NOW, self.notes))
        self.record = MemoryRecord()
        self.archive = Archive({})
        self.versions = []  # The revision of each.
        if request.schedule is None:
            self.floor.slide()
            self._save()
        else:
            self._add_version()
        needs_a_run = request.schedule is None or any(job.pending for job in self.floor.shop.jobs.values())
        self.first_run = self._start_run(request.solve.named()).id if needs_a_run else None

    def stored(self):
        return self.record.images[-1].shop()

    def in_version(self, number):
        return self.record.images[self.versions[number - 1]].shop()

    def forget(self):
        self.floor = Floor(self.stored())

    def tell(self, body):
        event, record = parse(EVENT, body), self.record
        entry = record.new_entry(event=len(record.events))
        self.floor.mark()
        try:
            change = self._apply(event, entry)
        except ReshopError:
            self.forget()
            raise
        reply = {"warnings": texts(change.warnings), "messages": list(change.warnings)}
        named = event.solve.named() if event.solve else {}
        if event.what_if:
            return reply | self._start_run(named, what_if=change.shop).view
        record.entries.append(entry)
        record.events.append(event)
        self._save()
        supersedes = not (event.is_report or change.is_empty)
        if event.solve or supersedes:
            inherited = {name: value for run in self._live_runs() if supersedes for name, value in run.named.items()}
            reply |= self._start_run(inherited | named, supersedes=supersedes).view
        if (event.makes_version or change.has_facts) and not change.is_empty:
            entry.version = self._add_version(is_retraction=isinstance(event, Retraction))
        if self.versions and len(record.events) % EVENTS_AN_ADVICE == 0:
            verify_advice(self.stored())
        return reply

    def _apply(self, event, entry):
        if not isinstance(event, Retraction):
            return apply(Floor(self.stored()) if event.what_if else self.floor, event, NOW, self.archive)
        entries = self.record.entries
        if event.version:
            [target] = [one for one in entries if one.version == event.version]
        else:
            [target] = [one for one in entries if one.run is None and self._event_id(one) == event.event]
        earlier = [one for one in reversed(entries) if one.retracts is not None]
        change = take_back(self.record, event, entry, target, earlier, Floor(self.stored()))
        self.floor, self.archive = change.floor, self.record.archive_at(entry.reach)
        return change

    def _event_id(self, entry):
        return None if entry.event is None else self.record.event_of(entry).id

    def solve_again(self, request):
        self.floor.advance(self.floor.shop.clock, NOW)
        self._save()
        return self._start_run(request.named()).view

    def work(self, only=None):
        for run in list(self.record.runs.values()):
            if run.view["status"] == "queued" and only in {None, run.id}:
                self._solve(run)

    def _solve(self, run):
        whole = run.image.shop()
        question = Rescheduling(as_planned(whole), run.request, learn(whole, run.request.variation))
        run.choice = question.solve(solver.Options(threads=1))
        run.view["status"] = "done"
        if run.is_live and (run.request.commit or not self.versions):
            try:
                self.commit(run, run.request.commit or run.choice.alternatives[-1].id, None, adapt=run.adapts)
            except ConflictError:
                self._live_runs()[-1].adapts = True

    def commit(self, run, name, at, *, adapt):
        """Returns the version."""
        name = run.choice.recommended if name == "recommended" else name
        [chosen] = [one for one in (run.choice.keep, *run.choice.alternatives) if one.id == name]
        if not run.is_live:
            raise ConflictError("run-superseded", "the run was superseded, or is committed")
        entry = self.record.new_entry(at=at)
        self.record.entries.append(entry)
        time = self.floor.shop.clock if at is None else at
        snapshot = run.snapshot()
        self.floor.mark()
        self.floor.advance(time, NOW)
        try:
            adopt(self.floor, plan_of(snapshot, chosen), chosen.safe_ends, adapt=adapt)
        except OvertakenError:
            self.forget()
            self.floor.advance(time, NOW)
            self._save()
            self._start_run(run.named)
            raise ConflictError("overtaken", "see the fresh run") from None
        run.is_live, run.committed = False, chosen
        self._supersede()
        entry.run, entry.version = run.id, self._add_version()
        return entry.version

    def _start_run(self, named, what_if=None, *, supersedes=True):
        shop, runs = what_if or self.floor.shop, self.record.runs
        request = with_defaults(shop, named if self.versions else {"decision_time": 0} | named)
        if supersedes and not what_if:
            self._supersede()
        name, stamp = f"{shop.id} {len(runs)}", shop.units.stamp
        view = {"id": name, "status": "queued"}
        view |= {"effective_at": stamp(shop.clock), "decide_by": stamp(frozen_until(shop, request))}
        runs[name] = Run(name, Image.of(shop, self.record.images[-1]), named, request, view, is_live=not what_if)
        return runs[name]

    def _live_runs(self):
        return [run for run in self.record.runs.values() if run.is_live]

    def _supersede(self):
        for run in self._live_runs():
            run.is_live = False
            run.view["status"] = "superseded"

    def _save(self):
        self.record.add(self.floor.shop, self.archive)

    def _add_version(self, *, is_retraction=False):
        if not is_retraction:
            note_version(self.floor.shop)
        self.archive = Archive(self.archive.jobs | {job.id: job for job in take_out_old_jobs(self.floor)})
        self._save()
        self.versions.append(self.record.revision)
        return len(self.versions)
