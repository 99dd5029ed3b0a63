"""What Gantt data must satisfy in a repair shop, judged from the shop's description alone."""

from tests.support.features.repair import steps_of
from tests.support.shops import minute

ROUNDING = 1e-6


def verify(sight, gantt):
    rows = {(row["job"], row["operation"]): row for row in gantt["operations"]}
    blocked = {(row["job"], row["operation"]) for row in gantt["blocked"]}
    broken = {(row["job"], row["operation"]) for row in gantt["broken_waits"]}
    for order in gantt["jobs"]:
        job = sight.described.get(order["id"])
        if job is None:
            continue
        steps = {step["id"]: step for step in steps_of(job, order.get("routing"))}
        shown = {step for name, step in (*rows, *blocked) if name == order["id"]}
        assert shown == {name for name, step in steps.items() if step.get("chance", 1) >= 0.5}, (order["id"], shown)
        for name in (name for name in shown if (order["id"], name) in rows):
            later = rows[order["id"], name]
            for earlier in _awaited_by(name, steps, shown):
                key = order["id"], earlier
                if key in rows:
                    _verify_link(steps[earlier], rows[key], later, is_listed=key in broken)


def _awaited_by(name, steps, shown):
    """A step that is not in the plan is passed over."""
    for earlier in (one for one in steps[name]["after"] if isinstance(one, str)):
        yield from [earlier] if earlier in shown else _awaited_by(earlier, steps, shown)


def _verify_link(step, earlier, later, *, is_listed):
    if later["state"] != "planned" or later.get("pauses"):
        return
    gap = minute(later["start"]) - minute(earlier["end"])
    if "pass_on" not in step:
        assert gap >= step.get("wait", 0) - ROUNDING, ("it starts too soon", earlier, later)
    if gap > step.get("max_wait", gap) + ROUNDING:
        assert is_listed, ("a broken wait is not listed", earlier, later)


def verify_gates(gantt, events):
    """None is passed unless something has been said of its order, or of one that waits for it."""
    has_news = any(event["type"] in {"job_sync", "job_split", "job_cancellation"} for event in events)
    reported = {event["job"] for event in events if event["type"].startswith("operation_")}
    awaited = {
        name for event in events if event["type"] == "job_insertion" for name in event["jobs"][0].get("after", ())
    }
    for row in gantt["operations"]:
        if row.get("awaits") and row["state"] == "done":
            assert has_news or row["job"] in reported | awaited, ("a gate has passed by itself", row)
