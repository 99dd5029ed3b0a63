import sys
import time
from types import SimpleNamespace

import pytest

from app.worker.execution import PATIENCE
from app.worker.recovery import Hand
from tests.support.processes import eventually, full_disk
from tests.support.shops import RUSH, insertion, small_shop


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_a_run_that_a_living_worker_dropped_on_a_full_disk_is_solved(api, processes):
    api.create(small_shop())
    run = api.tell(insertion("e", 2, RUSH))["id"]
    with api.service.database.change("s"):  # so that the worker takes the run off the queue, but cannot begin
        worker = processes.start("worker", database=api.service.settings.database, worker_silence=2)
        eventually(lambda: any(one.status == "PENDING" for one in api.service.queue.workflows().values()))
        with full_disk([worker]):
            time.sleep(PATIENCE + 0.3)
    assert api.get(f"runs/{run}?wait=45")["status"] == "done"


def test_a_workflow_is_dropped_only_if_it_is_this_workers_and_stays_unheld():
    def workflow(name, status="PENDING", worker="me"):
        return SimpleNamespace(workflow_id=name, status=status, executor_id=worker)

    hand = Hand("me", patience=0.01)
    workflows = [workflow("held"), workflow("lost"), workflow("theirs", worker="other"), workflow("next", "ENQUEUED")]
    with hand.holding("held"):
        assert hand.dropped(workflows) == set()
        time.sleep(0.05)
        assert hand.dropped(workflows) == {"lost"}
    assert hand.dropped(workflows) == {"lost"}
