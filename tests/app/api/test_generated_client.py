"""A client that openapi-python-client generates from the live schema can do a planner's whole round."""

import io
import os
import subprocess
from importlib import import_module

import pytest

from tests.support.processes import ROOT
from tests.support.shops import QUICK, RUSH, at, event, insertion

GENERATOR = ROOT / ".venv" / "generator" / "bin" / "openapi-python-client"
SHEET = f"job,operation,machine,duration,start\nJ,1,A,10,{at(0)}\n".encode()


@pytest.mark.skipif(not GENERATOR.exists() and not os.environ.get("CI"), reason="`make test` installs the generator")
def test_from_import_to_export(api, tmp_path, monkeypatch):
    (tmp_path / "schema.json").write_bytes(api.send("GET", "/openapi.json").content)
    (tmp_path / "options.json").write_text('{"post_hooks": []}')
    options = ["--path", "schema.json", "--config", "options.json", "--meta", "none", "--output-path", "generated"]
    subprocess.run([GENERATOR, "generate", *options, "--fail-on-warning"], cwd=tmp_path, check=True)
    monkeypatch.syspath_prepend(tmp_path)
    models, file = import_module("generated.models"), import_module("generated.types").File
    client = (
        import_module("generated")
        .Client("http://127.0.0.1", raise_on_unexpected_status=True)
        .set_httpx_client(api.http)
    )

    def call(route, *path, **arguments):
        reply = import_module(f"generated.api.{route}").sync(*path, client=client, **arguments)
        assert not isinstance(reply, models.Problem), reply
        return reply

    assert call("spreadsheets.import_shop", id="s", body=file(io.BytesIO(SHEET))).version == 1
    defaults = event("defaults_change", 0, defaults=QUICK)
    call("events.post_event", "s", body=models.DefaultsChange.from_dict(defaults))
    call("events.post_event", "s", body=models.JobInsertion.from_dict(insertion("e", 2, RUSH)))
    call("events.post_event", "s", body=models.JobChange("due", at(2), "job_change", "J", due=at(99)))
    report = models.Progress.from_dict(event("operation_started", 0, "J.1"))
    assert call("events.post_event", "s", body=report).version == 4
    call(
        "spreadsheets.import_jobs",
        "s",
        id="more",
        at=at(2),
        body=file(io.BytesIO(b"job,operation,machine,duration\nS,1,A,1")),
    )
    run = call("runs.start_run", "s").id
    api.work()
    assert len(call("runs.list_alternatives", "s", run).keep.new_jobs) == 2
    assert len(call("runs.commit_alternative", "s", run, "recommended").gantt.operations) == 3
    workbook = call("spreadsheets.export_version", "s").payload.read()
    assert call("spreadsheets.import_shop", id="copy", body=file(io.BytesIO(workbook))).version == 1
    assert call("spreadsheets.download_template").payload.read(2) == b"PK"
    assert call("shops.read_changes", "s", from_=1).to == 5
    assert [one.due for one in call("shops.read_schedule", "s", machine=["A"]).gantt.jobs].count(at(99)) == 1
    assert len(call("shops.read_shop", "s").jobs) == 3
