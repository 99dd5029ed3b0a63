"""What the posted events say, read naively and minute by minute. This shares no code with the product."""

from collections import defaultdict
from datetime import timedelta
from zoneinfo import ZoneInfo

from tests.support.shops import ZERO, minute


class Rules:
    def __init__(self, shop):
        self.zone, self.is_reported = ZoneInfo(shop["timezone"]), shop["progress"] == "reported"
        self.machines = {one["id"]: [(-1e9, one)] for one in shop["machines"]}
        self.calendars = {
            name: {field: [(-1e9, one[field])] for field in one} for name, one in shop["calendars"].items()
        }
        self.clock, self.jobs, self.cancelled, self.hours_changes = 0, {}, set(), []
        self.ways = {}  # for each step, the durations by machine that it may have: several if it changed once begun
        self.reports, self.pins, self.machine_reports = {}, {}, defaultdict(list)
        self.resources = {one["id"]: [(-1e9, one)] for one in shop.get("resources", [])}
        self.transport = {(one["from"], one["to"]): one["duration"] for one in shop.get("transport", [])}
        self._open = {}
        self.job_insertion(shop, None)

    def take(self, event, has_begun):
        """`has_begun` tells whether a step had when the event came; None if that is not known."""
        self.clock, self._open = max(self.clock, int(minute(event["at"]))), {}
        getattr(self, event["type"])(event, has_begun)
        for name, awaited in event.get("freed", ()):
            if job := self.jobs.get(name):
                job["after"] = [other for other in job["after"] if other not in awaited.split(", ")]

    def commit(self, event, _):
        """It only moves the clock."""

    def machine(self, name):
        return self.machines[name][-1][1]

    def step(self, key):
        return next(step for step in self.jobs[key[0]]["operations"] if step["id"] == key[1])

    def steps(self):
        return [(name, step["id"]) for name, job in self.jobs.items() for step in job["operations"]]

    def job_insertion(self, event, _):
        for job in event["jobs"]:
            self.jobs[job["id"]] = dict(job)
            self._time_steps(job["id"], None)

    def job_cancellation(self, event, _):
        self.cancelled.update(event["jobs"])

    def job_change(self, event, has_begun):
        self.jobs[event["job"]] |= {
            name: event[name] for name in ("due", "release", "quantity", "operations") if name in event
        }
        kept = self.steps()
        for known in (self.ways, self.pins, self.reports):
            for key in [key for key in known if key not in kept]:
                del known[key]
        self._time_steps(event["job"], has_begun)

    def job_sync(self, event, has_begun):
        self.cancelled.update(set(self.jobs) - {job["id"] for job in event["jobs"]})
        for job in event["jobs"]:
            self.jobs[job["id"]] = self.jobs.get(job["id"], {}) | job
            self._time_steps(job["id"], has_begun)

    def machine_change(self, event, has_begun):
        self.machines.setdefault(event["machine"]["id"], [(-1e9, event["machine"])]).append(
            (self.clock, event["machine"])
        )
        for job in self.jobs:
            self._time_steps(job, has_begun)

    def _time_steps(self, job, has_begun):
        for step in self.jobs[job]["operations"]:
            members = [name for name in self.machines if step.get("group") in self.machine(name)["groups"]]
            fixed, key = step.get("machines") or dict.fromkeys(members, step["duration"]), (job, step["id"])
            way = {
                name: time + self.jobs[job].get("quantity", 0) * step.get("per_unit", 0) for name, time in fixed.items()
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
        self.resources.setdefault(new["id"], [(-1e9, new)]).append((self.clock, new))

    def machine_down(self, event, _):
        self.machine_reports[event["machine"]].append(event)

    machine_up = machine_down

    def pin(self, event, _):
        self.pins[event["job"], event["operation"]] = event["machine"], event["start"] and minute(event["start"])

    def unpin(self, event, _):
        self.pins.pop((event["job"], event["operation"]), None)

    def operation_started(self, event, _):
        self.unpin(event, _)
        reports, kind = self.reports.setdefault((event["job"], event["operation"]), {}), event["type"]
        if kind == "operation_progress":
            reports[kind] = sorted([*reports.get(kind, []), event], key=lambda one: one["at"])
        else:
            reports[kind] = [event]

    operation_finished = operation_progress = operation_started

    def reported(self, key):
        """In the order of the work."""
        kinds = "operation_started", "operation_progress", "operation_finished"
        return [report for kind in kinds for report in self.reports.get(key, {}).get(kind, [])]

    def is_implied(self, key):
        later = [(key[0], step["id"]) for step in self.jobs[key[0]]["operations"] if key[1] in step["after"]]
        return self.is_reported and any(other in self.reports or self.is_implied(other) for other in later)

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
        keys = [
            key
            for key in self.reports
            if self.reported(key)[-1]["machine"] == machine and self.ways[key][-1].get(machine, 1)
        ]
        reports = [report for key in keys for report in self.reported(key)]
        return any(start <= minute(one["at"]) - 0.5 * (one["type"] == "operation_finished") < end for one in reports)

    def is_open(self, machine, tick):
        if (machine, tick) not in self._open:
            self._open[machine, tick] = self._is_manned(machine, tick) and not self.is_down(machine, tick)
        return self._open[machine, tick]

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

    def needs(self, key, phase):
        return [need for need in self.step(key).get("needs", []) if need["during"] in {"all", phase}]

    def can_work(self, machine, tick, needs):
        return self.is_open(machine, tick) and all(
            self.capacity(one["resource"], tick) >= one["amount"] for one in needs
        )

    def worked(self, machine, start, end, needs=()):
        return sum(self.can_work(machine, tick, needs) for tick in range(start, end))

    def waits_for(self, key):
        job, step = self.jobs[key[0]], self.step(key)
        found = [(key[0], one) if isinstance(one, str) else (one["job"], one["operation"]) for one in step["after"]]
        found += [other for other in self.steps() if other[0] in job.get("after", []) and self._is_last(other)] * (
            not any(isinstance(one, str) for one in step["after"])
        )
        return [other for other in found if other[0] == key[0] or other[0] not in self.cancelled]

    def _is_last(self, key):
        return not any(key[1] in step["after"] for step in self.jobs[key[0]]["operations"])

    def delay(self, key, source, target):
        routes = [self.transport.get(ends) for ends in [(source, target), (source, "*"), ("*", "*")]]
        way = next((one for one in routes if one is not None), 0)
        return self.step(key).get("wait", 0) + way * (source != target)


def in_force(history, tick):
    return [value for since, value in history if since <= tick][-1]
