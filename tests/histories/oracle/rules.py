"""What the posted events say, read naively and minute by minute. This shares no code with the product."""

from collections import defaultdict
from datetime import timedelta
from math import ceil, floor, inf
from zoneinfo import ZoneInfo

from tests.histories.oracle.facts import RESUMED, STARTED, Facts
from tests.histories.oracle.ways import Way
from tests.support.shops import ZERO, minute

FAR_AHEAD = 7 * 1440 * 1000 + 2 * 1440  # A Wednesday, when every calendar is open.
ENDS = {"operation_finished", "operation_paused"}


class Rules:
    def __init__(self, shop):
        self.zone, self.is_reported = ZoneInfo(shop["timezone"]), shop["progress"] == "reported"
        self.machines = {one["id"]: [(-inf, one)] for one in shop["machines"]}
        self.calendars = {
            name: {field: [(-inf, one[field])] for field in one} for name, one in shop["calendars"].items()
        }
        self.clock, self.jobs, self.cancelled, self.hours_changes = 0, {}, set(), []
        self.ways = {}  # For each step and machine. Several, if it changed once begun.
        self.facts, self.pins, self.machine_reports = Facts(), {}, defaultdict(list)
        self.other_quantities = defaultdict(set)  # A list does not change an order that it finds finished.
        self.left_at = {}  # By step: when a list first left its order out.
        self.named_at = {}  # By job: when a list last named it.
        self.list_times = []
        self.listed_at, self.decided_at = 0, {}  # The latter is by job and field.
        self.resources = {one["id"]: [(-inf, one)] for one in shop.get("resources", [])}
        self.transport = {(one["from"], one["to"]): one["duration"] for one in shop.get("transport", [])}
        self._known = {}
        self.job_insertion(shop, None)

    def take(self, event, has_begun):
        """`has_begun` tells whether a step had when the event came; None if that is not known."""
        self.clock, self._known = max(self.clock, int(minute(event["at"]))), {}
        getattr(self, event["type"])(event, has_begun)
        for name, awaited in event.get("freed", ()):
            if job := self.jobs.get(name):
                job["after"] = [other for other in job["after"] if other not in awaited.split(", ")]
        self._known = {}

    def commit(self, event, _):
        """It only moves the clock."""

    stock_count = purchase_change = purchase_received = material_sync = commit  # `stocked/books.py` follows these.

    def machine(self, name):
        return self.machines[name][-1][1]

    def step(self, key):
        return next(step for step in self.jobs[key[0]]["operations"] if step["id"] == key[1])

    def steps(self):
        return [(name, step["id"]) for name, job in self.jobs.items() for step in job["operations"]]

    def job_insertion(self, event, _):
        for job in event["jobs"]:
            self._add_job(job, minute(event.get("at", event.get("start"))))

    def _add_job(self, job, time):
        self.jobs[job["id"]], self.decided_at[job["id"]] = dict(job), {"arrival": time}
        self._time_steps(job["id"], None)

    def job_cancellation(self, event, _):
        self.cancelled.update(event["jobs"])
        for name in event["jobs"]:
            self.decided_at.get(name, {})["cancellation"] = minute(event["at"])

    def job_change(self, event, has_begun):
        fields = {name: event[name] for name in ("due", "release", "quantity", "operations", "hold") if name in event}
        self.decided_at[event["job"]] |= dict.fromkeys(fields, minute(event["at"]))
        if "quantity" in fields:
            self.other_quantities.pop(event["job"], None)
        self._revise(event["job"], fields, has_begun)

    def _revise(self, job, fields, has_begun):
        self.jobs[job] |= fields
        kept = self.steps()
        self.facts.keep_only(kept)
        for known in (self.ways, self.pins):
            for key in [key for key in known if key not in kept]:
                del known[key]
        self._time_steps(job, has_begun)

    def job_sync(self, event, has_begun):
        """Its statuses always count. The rest does not undo what was decided after it."""
        time, listed = minute(event["at"]), {job["id"]: job for job in event["jobs"]}
        self.list_times.append(time)
        is_newest = time >= self.listed_at
        if is_newest:
            self.listed_at = time
            for name in self.jobs.keys() - listed.keys():
                if max(self.decided_at[name].values()) <= time:
                    self.cancelled.add(name)
                    self.left_at = {key: time for key in self.steps() if key[0] == name} | self.left_at
        for name, job in listed.items():
            if is_newest or name not in self.jobs:
                self._take_listed(job, time, has_begun)
        self.named_at |= dict.fromkeys(listed, time)
        named = {(name, step["id"]): step for name, job in listed.items() for step in job.get("operations", [])}
        statuses = {key: step["status"] for key, step in named.items() if "status" in step and key in self.ways}
        for key, status in statuses.items():
            self.facts.statuses.setdefault(key, {})[time] = status
        for key in self.steps() if statuses else ():
            if key not in named and (key[0] not in listed or "operations" in listed[key[0]]):
                self.facts.left_out[key] = max(time, self.facts.left_out.get(key, time))

    def _take_listed(self, job, time, has_begun):
        name = job["id"]
        steps = [_without_status(step) for step in job.get("operations", [])]
        if name not in self.jobs:
            lacks_quantity = "quantity" not in job and any("per_unit" in step for step in steps)
            if steps and not lacks_quantity:  # Otherwise it only refers to an order that was retracted.
                self._add_job(job | {"operations": steps}, time)
            return
        if steps:
            job = job | {"operations": self._with_begun_steps(name, steps)}
        if not has_begun or all(has_begun(key) for key in self.steps() if key[0] == name):
            self.other_quantities[name].add(self.jobs[name].get("quantity", 0))
        decided = self.decided_at[name]
        rates = {(name, step["id"]): step.get("per_unit") for step in self.jobs[name]["operations"]}
        self._revise(name, {one: job[one] for one in job if decided.get(one, decided["arrival"]) <= time}, has_begun)
        for key, rate in rates.items():  # A field that a list leaves out keeps its value.
            if rate and key in self.ways and "per_unit" not in self.step(key):
                self.ways[key].insert(0, {one: way._replace(rate=rate) for one, way in self.ways[key][-1].items()})

    def _with_begun_steps(self, job, listed):
        named = {step["id"] for step in listed}
        left_out = [step for step in self.jobs[job]["operations"] if step["id"] not in named]
        if not any(self.facts.signs((job, step["id"])) for step in left_out):
            awaited = {name for step in listed for name in step["after"] if isinstance(name, str)}
            return listed if awaited <= named else self.jobs[job]["operations"]  # As after a retraction.
        steps = {step["id"]: step for step in self.jobs[job]["operations"]} | {step["id"]: step for step in listed}
        return list(steps.values())

    def machine_change(self, event, has_begun):
        self.machines.setdefault(event["machine"]["id"], [(-inf, event["machine"])]).append(
            (self.clock, event["machine"])
        )
        for job in self.jobs:
            self._time_steps(job, has_begun)

    def _time_steps(self, job, has_begun):
        for step in self.jobs[job]["operations"]:
            members = [name for name in self.machines if step.get("group") in self.machine(name)["groups"]]
            fixed, key = step.get("machines") or dict.fromkeys(members, step["duration"]), (job, step["id"])
            pieces = self.jobs[job].get("quantity", 0)
            way = {
                name: Way.of(step, self.machine(name), time, pieces)
                for name, time in fixed.items()
                if name in self.machines
            }
            is_open = key not in self.ways or (has_begun and not has_begun(key) and len(self.ways[key]) == 1)
            if is_open or way != self.ways[key][-1]:
                self.ways[key] = [way] if is_open else [*self.ways[key], way]

    def calendar_change(self, event, _):
        since, calendar = minute(event.get("from", event["at"])), self.calendars[event["calendar"]]
        for field in {"weekly", "closed"} & set(event):
            calendar[field].append((since, event[field]))

    def closure(self, event, _):
        self.hours_changes.append(event)

    overtime = closure

    def resource_change(self, event, _):
        new = event["resource"]
        self.resources.setdefault(new["id"], [(-inf, new)]).append((self.clock, new))

    def machine_down(self, event, _):
        self.machine_reports[event["machine"]].append(event)

    machine_up = machine_down

    def pin(self, event, _):
        self.pins[event["job"], event["operation"]] = event["machine"], event["start"] and minute(event["start"])

    def unpin(self, event, _):
        self.pins.pop((event["job"], event["operation"]), None)

    def operation_started(self, event, _):
        self.unpin(event, _)
        self.facts.add_report(event)

    operation_finished = operation_progress = operation_paused = operation_resumed = operation_started

    def lost_before(self, key):
        earlier = [(key[0], name) for name in self._own_steps_before(key)]
        return max((self.lost_before(other) + self.facts.scrap(other) for other in earlier), default=0)

    def ways_on(self, key, machine):
        """The last is the newest."""
        ways = [way[machine] for way in self.ways[key] if machine in way]
        assert ways, f"{key} cannot run on {machine}"
        return ways

    def durations(self, key, machine):
        """Returns the least and the most that it may take there. Work that changed once begun may ignore scrap."""
        losses = {self.lost_before(key), 0} if len(self.ways[key]) > 1 else {self.lost_before(key)}
        times = [
            way.duration(pieces - lost)
            for way in self.ways_on(key, machine)
            for pieces in (way.pieces, *self.other_quantities[key[0]])
            for lost in losses
        ]
        return min(times), max(times)

    def sure_way(self, key, machine):
        """Returns None if its needs or its setup depend on whether it had begun when its machine changed."""
        ways = self.ways_on(key, machine)
        return ways[-1] if len({(way.needs, way.own_setup) for way in ways}) == 1 else None

    def may_wait(self, key, machine):
        """Returns whether it can be held up in mid-step by people or tools."""
        return any(way.may_wait_for_something for way in self.ways_on(key, machine))

    def may_be_outside(self, key, machine):
        return any(way.is_outside for way in self.ways_on(key, machine))

    def may_be_in_an_oven(self, key, machine):
        return any(way.oven_holds for way in self.ways_on(key, machine))

    def size(self, key):
        return self.step(key).get("size") or self.jobs[key[0]].get("quantity", 1)

    def pass_on(self, key):
        """A step that may use an oven passes nothing on early."""
        has_an_oven = all(
            any(way.oven_holds and self.durations(key, name)[0] for name, way in ways.items())
            for ways in self.ways[key]
        )
        return None if has_an_oven else self.step(key).get("pass_on")

    def signs_after(self, key, *, for_sure=False):
        """Returns the times at which any of what follows it was said to have begun, or unless `for_sure` to be over."""
        signs = self.facts.signs if for_sure else self.signs
        later = [other for other in self.steps() if key in self.waits_for(other, of_cancelled=True)]
        return [time for other in later for time in signs(other) + self.signs_after(other, for_sure=for_sure)]

    def signs(self, key):
        """An order that leaves the list is over, one way or the other."""
        return self.facts.signs(key) + ([self.left_at[key]] if key in self.left_at else [])

    def is_fixed(self, key):
        """Returns whether facts may have put it where it is. The rest of paused work is planned like any other."""
        if self.facts.is_paused(key):
            return bool(self.signs_after(key) or self.facts.listed(key, "done") or key[0] in self.cancelled)
        return bool(self.signs(key) or (self.is_reported and self.signs_after(key)))

    def starts_after(self, key, machine, time):
        """Returns when other steps were reported to start on the machine, or to go on there."""
        others = [one for other in self.facts.reports if other != key for one in self.facts.in_order(other)]
        starts = [one for one in others if one["type"] in {STARTED, RESUMED} and one["minute"] > time]
        return [one["minute"] for one in starts if machine in self.facts.machines((one["job"], one["operation"]))]

    def may_block_work(self):
        has_broken_machine = any(self.is_down(machine, FAR_AHEAD) for machine in self.machines)
        lacks_a_machine = any(not ways[-1] for ways in self.ways.values())
        needs = {need for ways in self.ways.values() for one in ways for way in one.values() for need in way.at_once}
        lacks_people = any(self.supply(pool, FAR_AHEAD) < amount for pool, amount in needs)
        return (
            has_broken_machine or lacks_a_machine or lacks_people or any(job.get("hold") for job in self.jobs.values())
        )

    def is_down(self, machine, tick):
        reports = sorted(self.machine_reports[machine], key=lambda one: one["at"])
        past = [report for report in reports if minute(report["at"]) <= tick]
        if not past or past[-1]["type"] == "machine_up":
            return False
        until, following = past[-1]["until"] and minute(past[-1]["until"]), reports[len(past) :][:1]
        if until is None or tick < until:
            return True
        if not following or following[0]["type"] == "machine_down":
            return False
        return not self._worked_between(machine, until, minute(following[0]["at"]))

    def _worked_between(self, machine, start, end):
        keys = [key for key in self.facts.reports if self.facts.in_order(key)[-1]["machine"] == machine]
        keys = [key for key in keys if machine not in self.ways[key][-1] or self.durations(key, machine)[1]]
        reports = [report for key in keys for report in self.facts.in_order(key)]
        return any(start <= one["minute"] - 0.5 * (one["type"] in ENDS) < end for one in reports)

    def is_open(self, machine, tick):
        if (machine, tick) not in self._known:
            self._known[machine, tick] = self._is_manned(machine, tick) and not self.is_down(machine, tick)
        return self._known[machine, tick]

    def _is_manned(self, machine, tick):
        for change in reversed(self.hours_changes):
            concerned = change.get("machines", [] if "resources" in change else [machine])
            if machine in concerned and minute(change["start"]) <= tick < minute(change["end"]):
                return change["type"] == "overtime"
        return self._is_in_hours(in_force(self.machines[machine], tick)["calendar"], tick)

    def _is_in_hours(self, name, tick):
        calendar = self.calendars.get(name)
        if not calendar:
            return True
        day, wall = (ZERO + timedelta(minutes=tick)).astimezone(self.zone).strftime("%a %H:%M").lower().split()
        closed = any(minute(one["start"]) <= tick < minute(one["end"]) for one in in_force(calendar["closed"], tick))
        return not closed and any(
            day in shift["days"] and shift["from"] <= wall < shift["to"] for shift in in_force(calendar["weekly"], tick)
        )

    def capacity(self, name, tick):
        resource = in_force(self.resources[name], tick)
        crews = resource["capacity"]
        crews = crews if isinstance(crews, list) else [{"amount": crews, "calendar": None}]
        usual = sum(crew["amount"] for crew in crews if self._is_in_hours(crew["calendar"], tick))
        usual *= self._is_in_hours(resource["calendar"], tick)
        for change in reversed(self.hours_changes):
            if name in change.get("resources", []) and minute(change["start"]) <= tick < minute(change["end"]):
                return max(usual, *(crew["amount"] for crew in crews)) if change["type"] == "overtime" else 0
        return usual

    def people(self, tick):
        """Returns the skills of each who is there."""
        skills = {name: in_force(history, tick).get("skills") for name, history in self.resources.items()}
        return {name: own for name, own in skills.items() if own and self.capacity(name, tick)}

    def supply(self, pool, tick):
        if (pool, tick) not in self._known:
            kind, name = pool
            is_skill = kind == "skill"
            there = sum(name in own for own in self.people(tick).values()) if is_skill else self.capacity(name, tick)
            self._known[pool, tick] = there
        return self._known[pool, tick]

    def can_work(self, machine, tick, needs):
        return self.is_open(machine, tick) and all(self.supply(pool, tick) >= amount for pool, amount in needs)

    def set_up_by(self, way, machine, start, end):
        """Returns when the step's own setup is done, if it starts then."""
        left, needs = way.own_setup, way.needs_in("setup")
        while left and start < end:
            until = min(floor(start) + 1, start + left, end)
            left -= (until - start) * self.can_work(machine, floor(start), needs)
            start = until
        return start

    def worked_on(self, way, machine, start, end, *, is_set_up=False):
        """Returns the time in which it has what it needs. With no `way`, that is as much as it can be."""
        if way is None:
            return self.worked(machine, start, end)
        set_up = start if is_set_up else self.set_up_by(way, machine, start, end)
        setup = self.worked(machine, start, set_up, way.needs_in("setup"))
        return setup + self.worked(machine, set_up, end, way.needs_in("run"))

    def worked(self, machine, start, end, needs=()):
        ticks = [tick for tick in range(floor(start), ceil(end)) if self.can_work(machine, tick, needs)]
        return sum(min(tick + 1, end) - max(tick, start) for tick in ticks)

    def waits_for(self, key, *, of_cancelled=False):
        if (key, "waits for") not in self._known:
            self._known[key, "waits for"] = self._named_before(key)
        found = self._known[key, "waits for"]
        return [other for other in found if other[0] == key[0] or other[0] not in self.cancelled or of_cancelled]

    def _named_before(self, key):
        job, step = self.jobs[key[0]], self.step(key)
        own = self._own_steps_before(key)
        found = [(key[0], name) for name in own]
        found += [(one["job"], one["operation"]) for one in step["after"] if not isinstance(one, str)]
        found += [
            other for other in self.steps() if other[0] in job.get("after", []) and self._is_last(other) and not own
        ]
        return [other for other in found if other in self.ways]  # A retraction may have taken it away.

    def feeding(self, key):
        return [other for other in self.waits_for(key) if self.pass_on(other)]

    def _own_steps_before(self, key):
        """One whose `after` names only other orders still follows the step before it."""
        steps, step = self.jobs[key[0]]["operations"], self.step(key)
        own = [name for name in step["after"] if isinstance(name, str)]
        return own or [one["id"] for one in steps[: steps.index(step)][-1:] if step["after"]]

    def _is_last(self, key):
        return not any(
            key[1] in self._own_steps_before((key[0], step["id"])) for step in self.jobs[key[0]]["operations"]
        )

    def delay(self, key, source, target):
        routes = [self.transport.get(ends) for ends in [(source, target), (source, "*"), ("*", "*")]]
        way = next((one for one in routes if one is not None), 0)
        return self.step(key).get("wait", 0) + way * (source != target)


def _without_status(step):
    return {name: value for name, value in step.items() if name != "status"}


def in_force(history, tick):
    return [value for since, value in history if since <= tick][-1]
