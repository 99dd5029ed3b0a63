"""What other systems write as a matter of course."""

import json

import pytest

from tests.support.shops import at, daily, job, shop, small_shop, spans


def planned(api, body):
    api.finish(api.create(body)["run"])
    return spans(api.get("schedule"))


@pytest.mark.parametrize(
    ("duration", "minutes"),
    [("P0Y0M0DT1H30M0S", 90), ("P0Y0M1DT0H0M30.000S", 1440.5), ("pt2h", 120), ("01:30:00", 90), ("1.00:05:00", 1445)],
)
def test_durations(api, duration, minutes):
    assert planned(api, shop(job("J", {"A": duration}))) == {"J.1": ("A", 0, minutes)}


@pytest.mark.parametrize(
    ("shifts", "end"),
    [
        ([("00:00:00", "23:59:59")], 1500),
        ([("6:00", "13:59:59.997"), ("14:00:00", "05:59:59")], 1500),
        ([("06:00:30", "06:00:00")], 1501),
    ],
)
def test_shift_times_with_seconds(api, shifts, end):
    body = shop(job("J", {"A": 1500}), machines=[{"id": "A", "calendar": "c"}], calendars={"c": daily(*shifts)})
    assert planned(api, body)["J.1"][2] == end


def test_an_offset_in_whole_hours(api):
    assert api.create(shop(start="2027-01-04 07:00:00+01"))["start"] == at(0)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (shop(start="2027-01-04T06:00:00+01:99"), "RFC 3339"),
        (shop(job("J", {"A": "P30M"})), "minutes follow a T"),
        (shop(calendars={"c": daily(("06:00", "24:01"))}), "calendar c: `to`: '24:01' is not a time of day"),
    ],
)
def test_what_is_wrong_is_put_in_words(api, body, words):
    assert words in api.create(body, 422)["detail"]


def test_an_impossible_offset_in_a_spreadsheet(api):
    sheet = "job,operation,machine,duration,due\nJ,1,A,5,2027-01-04 06:00+01:99\n"
    assert "is not a date" in api.send("POST", "/v1/shops/import?id=s", content=sheet).json()["detail"]


def test_a_binary_cloudevent_needs_no_content_type(api):
    api.create(small_shop())
    attributes = {"specversion": "1.0", "id": "1", "source": "/mes", "type": "operation_finished", "time": at(12)}
    headers = {f"ce-{name}": value for name, value in attributes.items()}
    api.send("POST", "events", content=json.dumps({"job": "J", "operation": "1"}), headers=headers)
    assert spans(api.get("schedule"))["J.1"] == ("A", 0, 12)


@pytest.mark.parametrize("path", ["/healthz", "/", "/v1/shops/s/schedule", "/v1/shops/none"])
def test_head_is_get_without_the_body(api, path):
    api.create(small_shop())
    head, get = (api.send(method, path) for method in ("HEAD", "GET"))
    assert (head.status_code, head.headers["Content-Length"]) == (get.status_code, str(len(get.content)))
    assert head.content == b""
