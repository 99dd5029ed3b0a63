"""The examples shown in OpenAPI. Sent in this order to an empty service, each one succeeds."""

from typing import Any

from fastapi.openapi.models import Example

_SHOP: dict[str, Any] = {
    "id": "example",
    "start": "2027-01-04T06:00:00Z",
    "machines": [{"id": "M1"}, {"id": "M2"}],
    "jobs": [
        {
            "id": "J1",
            "quantity": 10,
            "operations": [
                {"id": "10", "machines": {"M1": 5, "M2": 7.5}},
                {"id": "20", "machines": {"M1": 6, "M2": 6}},
            ],
        }
    ],
}
_SCHEDULE = [
    {"job": "J1", "operation": "10", "machine": "M1", "start": "2027-01-04T06:00:00Z"},
    {"job": "J1", "operation": "20", "machine": "M1", "start": "2027-01-04T06:05:00Z"},
]


def _event(summary: str, kind: str, **fields: Any) -> Example:
    return Example(summary=summary, value={"id": f"{kind}-1", "type": kind, "at": "2027-01-04T06:04:00Z", **fields})


SHOPS = {
    "scheduled": Example(summary="A shop with its schedule", value={**_SHOP, "schedule": _SCHEDULE}),
    "unplanned": Example(summary="A shop for Reshop to plan", value={**_SHOP, "id": "unplanned"}),
}
EVENTS = {
    "job_insertion": Example(
        summary="A rush order",
        value={
            "id": "rush-1",
            "type": "job_insertion",
            "at": "2027-01-04T06:03:00Z",
            "jobs": [{"id": "J2", "due": "2027-01-04T06:15:00Z", "operations": [{"id": "10", "machines": {"M1": 4}}]}],
        },
    ),
    "what_if": _event(
        "When could we deliver this?",
        "job_insertion",
        what_if=True,
        jobs=[{"id": "J3", "operations": [{"id": "10", "machines": {"M2": 9}}]}],
    ),
    "operation_started": _event(
        "Work has started", "operation_started", job="J1", operation="10", at="2027-01-04T06:01:00Z"
    ),
    "operation_finished": _event("Work has finished", "operation_finished", job="J1", operation="10"),
    "pin": _event(
        "Keep an operation on a machine", "pin", job="J1", operation="20", machine="M2", start="2027-01-04T06:10:00Z"
    ),
    "unpin": _event("Free it again", "unpin", job="J1", operation="20"),
    "machine_down": _event("A breakdown", "machine_down", machine="M1", until="2027-01-04T08:00:00Z"),
    "machine_up": _event("A repair", "machine_up", machine="M1", at="2027-01-04T06:05:00Z"),
    "operation_progress": _event("Work will overrun", "operation_progress", job="J1", operation="20", remaining=20),
    "operation_paused": _event("Work is taken off its machine", "operation_paused", job="J1", operation="20"),
    "operation_resumed": _event("It runs again", "operation_resumed", job="J1", operation="20"),
    "job_change": _event("A due date moves", "job_change", job="J2", due="2027-01-04T12:00:00Z"),
    "operation_change": _event(
        "Inspection finds a step needed", "operation_change", job="J1", operation="20", chance=1
    ),
    "product_change": _event(
        "A routing that is said once",
        "product_change",
        product={"id": "pump", "operations": [{"id": "10", "machines": {"M1": 5}, "per_unit": 2}]},
    ),
    "job_split": _event("Some pieces go ahead", "job_split", job="J1", quantity=4, new_job="J1-2"),
    "closure": _event(
        "Maintenance",
        "closure",
        machines=["M2"],
        start="2027-01-05T06:00:00Z",
        end="2027-01-05T10:00:00Z",
        reason="Spindle",
    ),
    "overtime": _event("Overtime", "overtime", start="2027-01-09T06:00:00Z", end="2027-01-09T12:00:00Z"),
    "calendar_change": _event(
        "New shifts",
        "calendar_change",
        calendar="days",
        weekly=[{"days": ["mon", "tue"], "from": "06:00", "to": "14:00"}],
    ),
    "machine_change": _event("A new machine", "machine_change", machine={"id": "M3", "calendar": "days"}),
    "resource_change": _event("A second setter", "resource_change", resource={"id": "setters", "capacity": 2}),
    "schedule_change": _event(
        "Other lists",
        "schedule_change",
        schedule=[{"job": "J1", "operation": "20", "machine": "M2", "start": "2027-01-04T09:00:00Z"}],
    ),
    "remedy": _event(
        "A remedy's events as one",
        "remedy",
        events=[{"id": "1", "at": "2027-01-04T06:03:00Z", "type": "job_change", "job": "J1", "weight": 3}],
    ),
    "job_sync": _event("The ERP's list of open orders", "job_sync", jobs=[{"id": "J1", "weight": 2}, {"id": "J2"}]),
    "retraction": _event("That was a mistake", "retraction", event="closure-1"),
    "job_cancellation": _event("An order is withdrawn", "job_cancellation", jobs=["J2"]),
    "defaults_change": _event(
        "Commit without a planner from now on",
        "defaults_change",
        defaults={"commit": "recommended"},
    ),
}
PREVIEWS = {"closure": EVENTS["closure"]}
RUNS = {"flow_time": Example(summary="For another objective", value={"solve": {"objective": "total_flow_time"}})}
COMMITS = {
    "now": Example(summary="At the shop's clock", value={}),
    "quote": Example(summary="A what-if, with its event", value={"accept": True}),
}
REMEDIES = {"one_order": Example(summary="For one order", value={"jobs": ["J1"]})}
HANDOUTS = {"all": Example(summary="All the lists, as they stand", value={})}
