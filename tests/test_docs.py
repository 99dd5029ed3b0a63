"""The manual's examples work, and its links lead somewhere."""

import json
import re

import pytest

from tests.support.processes import ROOT
from tests.support.shops import QUICK, job, shop

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    return [
        json.loads(block) for block in re.findall(r"```json\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    ]


def test_each_modelling_example_can_be_planned(api):
    for number, example in enumerate(examples("modelling.md")):
        body = shop(job("J", {"L1": 5}), machines=["L1", "L2"]) | example
        api.create(body | {"id": number, "solve": body["solve"] | QUICK})
        api.work()
        assert api.get(f"/v1/shops/{number}/schedule")["gantt"]["operations"]


def test_the_api_pages_examples_work(api):
    body, event = examples("api.md")
    api.create(body | {"id": "s"})
    assert api.solve(event)[1]["keep"]["new_jobs"] == [{"job": "P-2", "end": "2027-01-04T07:30:00Z"}]


def test_the_events_and_the_cloudevent_work_on_the_demo_shop(api):
    api.create(json.loads((ROOT / "app" / "pumps.json").read_text())["shop"] | {"id": "s"})
    *events, what_if = examples("events.md")
    assert [api.tell(event)["warnings"] for event in events][-1] == []
    assert api.solve(what_if)[1]["alternatives"][0]["new_jobs"][0]["end"].startswith("2027-01-04")
    headers = {"Content-Type": "application/cloudevents+json"}
    assert (
        api.send("POST", "events", content=json.dumps(examples("integration.md")[1]), headers=headers).status_code
        == 202
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (file or page.name)
        assert target.exists()
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else []
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
        ]
