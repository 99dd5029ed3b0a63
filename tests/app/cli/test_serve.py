import re
import signal
import socket
import subprocess

import pytest

from app.client import Client, ProblemError
from tests.support.processes import ROOT, eventually
from tests.support.shops import QUICK, RUSH, at, front, small_shop

ENDLESS = {"algorithm": "djaya-paper", "iterations": 1_000_000}


def status(client, run):
    return client.http.get(f"/v1/shops/s/runs/{run}").json()["status"]


def test_a_restart_keeps_everything_and_finishes_what_was_queued(processes, database):
    first = processes.serve(database, "--no-worker")
    with Client("s", http=first.http()) as client:
        assert (client.http.get("/healthz").status_code, client.http.get("/readyz").status_code) == (200, 503)
        client.create_shop(small_shop())
        run = client.insert("e", at(2), [RUSH], solve=QUICK)["id"]
        with pytest.raises(TimeoutError):
            client.wait(run, timeout=0.1)
    first.send_signal(signal.SIGINT)
    assert first.wait(60) == 0
    with Client("s", http=processes.serve(database).http()) as client:
        assert client.wait(run)["status"] == "done"
        assert client.http.get("/readyz").status_code == 200
        assert client.insert("e", at(2), [RUSH], solve=QUICK)["id"] == run
        assert front(client.alternatives(run)) == [(0, 28), (1, 18)]
        assert client.commit(run)["version"] == 2
        with pytest.raises(ProblemError, match="409"):
            client.commit(run, "keep")


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_a_run_outlives_its_worker_and_can_be_cancelled(processes, database, how):
    first = processes.start("worker", "--database", database, worker_silence=2)
    with Client("s", http=processes.serve(database, "--no-worker").http()) as client:
        client.create_shop(small_shop())
        run = client.insert("e", at(2), [RUSH], solve=ENDLESS)["id"]
        eventually(lambda: len(client.alternatives(run)["alternatives"]) == 2)
        assert status(client, run) == "running"
        first.send_signal(how)
        assert first.wait(60) == (0 if how == signal.SIGTERM else -how)
        processes.start("worker", "--database", database, worker_silence=2).says("queued again")
        eventually(lambda: status(client, run) == "running")
        client.http.post(f"/v1/shops/s/runs/{run}/cancel")
        assert client.commit(run)["version"] == 2
        following = client.insert("f", at(3), [{**RUSH, "id": "S"}], solve=QUICK)["id"]
        assert client.wait(following, 60)["status"] == "done"


def test_a_taken_port_is_one_clear_line(processes):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        process = processes.run("serve", "--port", taken.getsockname()[1])
    assert process.returncode == 1
    assert re.fullmatch(r"reshop: cannot listen on 127.0.0.1:\d+: address already in use.*\n", process.output)


def test_an_unreachable_database_is_one_clear_line_without_its_password(processes):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        process = processes.run("worker", "--database", f"postgresql://me:secret@127.0.0.1:{deaf.getsockname()[1]}/x")
    assert process.returncode == 1
    assert re.fullmatch(r"reshop: cannot open the database postgresql://me:\*\*\*@.*refused\n", process.output)


def test_the_demo_offers_a_real_choice_and_the_readmes_calls_commit_one(processes):
    demo = processes.start("demo", "--port", 0)
    address = demo.says(r"Reshop is serving on (http://[\d.:]+)")[1]
    assert len(re.findall(r"^ *[0-9a-f]{12} ", demo.output, re.MULTILINE)) >= 3
    script = next(
        block
        for block in re.findall(r"```sh\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
        if "curl" in block
    )
    calls = subprocess.run(
        ["sh", "-ec", script.replace("http://127.0.0.1:8000", address)], capture_output=True, text=True, check=True
    )
    assert '"recommended":"' in calls.stdout
    assert '{"version":2,' in calls.stdout
