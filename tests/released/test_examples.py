"""The manual's examples work: today's, and each release's, as a program that followed those must go on working."""

import json
import os
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from tests.support.features.materials import sources
from tests.support.features.repair import orders, rows
from tests.support.processes import PATIENCE, ROOT
from tests.support.shops import QUICK, job, shop

RELEASED = {path.name.split(".")[0]: path for path in Path(__file__).parent.glob("*.examples.toml")}
ADDRESS = "http://127.0.0.1:8000"
DEMO = json.loads((ROOT / "app" / "pumps.json").read_text())["shop"]


@pytest.fixture(params=["today", *RELEASED])
def examples(request):
    """Gives those of one page in one language. JSON is parsed."""

    def blocks(page, language):
        if request.param in RELEASED:
            found = tomllib.loads(RELEASED[request.param].read_text())[page][language]
        else:
            text = (ROOT / ("README.md" if page == "README" else f"docs/{page}.md")).read_text()
            found = re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)
        return list(map(json.loads, found)) if language == "json" else found

    return blocks


@pytest.fixture
def run(api, processes, tmp_path):
    """Runs a script against a served demo shop, and returns what it prints."""
    api.create(DEMO | {"defaults": DEMO.get("defaults", {}) | QUICK})
    api.work()
    address = str(processes.serve(api.service.settings.database).http().base_url)

    def run_script(program, script):
        environment = {"PATH": os.environ["PATH"], "PYTHONPATH": str(ROOT), "SHOP": f"{address}/v1/shops/pumps"}
        command = [program, "-c", script.replace(ADDRESS, address)]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=PATIENCE, check=False
        )
        assert (done.returncode, "urn:reshop:problem" in done.stdout) == (0, False), done.stdout + done.stderr
        return done.stdout

    return run_script


def test_each_modelling_example_can_be_planned(api, examples):
    for number, example in enumerate(examples("modelling", "json")):
        body = shop(job("J", {"L1": 5}), machines=["L1", "L2"]) | example
        api.create(body | {"id": number, "solve": body["solve"] | QUICK})
        api.work()
        assert api.get(f"/v1/shops/{number}/schedule")["gantt"]["operations"]


def test_the_settings_for_delivery_are_taken(api, examples):
    settings, solve = examples("delivery", "json")
    api.create(shop(job("J", {"A": 5})) | settings | {"solve": solve | QUICK})
    api.work()
    assert api.get("schedule")["gantt"]["operations"]


def test_the_api_pages_examples_work(api, examples):
    body, event = examples("api", "json")
    api.create(body | {"id": "s"})
    assert api.solve(event)[1]["keep"]["new_jobs"] == [{"job": "P-2", "end": "2027-01-04T07:30:00Z"}]


def test_the_events_and_the_cloudevent_work_on_the_demo_shop(api, examples):
    api.create(DEMO | {"id": "s"})
    *events, what_if = examples("events", "json")
    assert [api.tell(event)["warnings"] for event in events][-1] == []
    assert api.solve(what_if)[1]["alternatives"][0]["new_jobs"][0]["end"].startswith("2027-01-04")
    cloud_event = json.dumps(examples("integration", "json")[1])
    reply = api.send("POST", "events", content=cloud_event, headers={"Content-Type": "application/cloudevents+json"})
    assert reply.status_code == 202


def test_a_rush_order_is_committed_by_curl_and_another_by_the_client(api, examples, run):
    run("bash", examples("README", "sh")[1])
    run(sys.executable, examples("integration", "python")[0])
    planned = {one["id"] for one in api.get("/v1/shops/pumps/schedule")["gantt"]["jobs"]}
    assert planned >= {"R-202 fire pump", "R-203"}


def test_remedies_are_asked_for_by_curl(examples, run):
    assert '"remedies":' in run("bash", examples("remedies", "sh")[0])


def test_the_template_is_imported_by_curl_and_solved_on_the_command_line(api, examples, run, processes, tmp_path):
    template = api.send("GET", "/v1/template?format=csv").content.decode("utf-8-sig")
    heading, first_row = template.splitlines()[:2]
    (tmp_path / "rush.csv").write_text(f"{heading}\nrush-{first_row}\n")
    run("bash", examples("spreadsheets", "sh")[0])
    assert api.get("/v1/shops/trial/events")["events"][-1]["id"] == "rush-9"

    (processes.folder / "orders.xlsx").write_bytes((tmp_path / "template.xlsx").read_bytes())
    _, *arguments = shlex.split(examples("command-line", "sh")[0].splitlines()[-1])
    assert processes.run(*arguments, "--iterations", 2).returncode == 0
    assert (processes.folder / "plan.xlsx").exists()


def test_the_page_on_materials_gives_the_impeller_to_the_order_that_needs_it(api):
    blocks = re.findall(r"```json\n(.*?)```", (ROOT / "docs/materials.md").read_text(), re.DOTALL)
    body, slip = map(json.loads, blocks)
    api.create(body | {"id": "s", "solve": QUICK})
    api.work()
    assert sources(api.get("schedule")) == {"R-12.fit": ["stock"], "R-7.fit": ["PO-4711"]}
    assert api.tell(slip)["warnings"] == ["this makes job R-7 late"]


def test_the_repair_shop_goes_as_its_page_says(api):
    blocks = re.findall(r"```json\n(.*?)```", (ROOT / "docs/repair.md").read_text(), re.DOTALL)
    body, intake, inspected, finding, approved, assembled, shaft = map(json.loads, blocks)

    def tell(event):
        api.tell(event)
        api.work()
        return api.get("schedule?present=true")

    api.create(body | {"id": "s", "defaults": QUICK})
    api.work()
    assert orders(tell(intake))["R-1"]["end"] == "2027-01-06T13:00:00Z"
    assert api.get("outlook")["jobs"][0]["safe_end"].startswith("2027-01-11")
    tell(inspected)
    gate = rows(tell(finding))["R-1.approval"]
    assert (gate["state"], gate["start"]) == ("running", "2027-01-04T08:00:00Z")
    steps = rows(tell(approved))
    assert (steps["R-1.weld"]["end"], steps["R-1.blast"]["start"]) == ("2027-01-07T13:00:00Z", "2027-01-08T06:00:00Z")
    assert tell(assembled)["gantt"]["broken_waits"] == []
    assert api.get("products/pump")["chances"] == {"weld": 0.42}
    assert orders(tell(shaft))["S-1"]["routing"] == "sleeve"
