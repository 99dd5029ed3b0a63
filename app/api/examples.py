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
            "jobs": [{"id": "J2", "operations": [{"id": "10", "machines": {"M1": 4}}]}],
            "solve": {"objective": "makespan", "time_limit": 2},
        },
    ),
}
RUNS = {"flow_time": Example(summary="For another objective", value={"solve": {"objective": "total_flow_time"}})}
COMMITS = {"now": Example(summary="At the shop's clock", value={})}
