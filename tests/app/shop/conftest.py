import pytest

from tests.support.shops import job, shop, spans


@pytest.fixture
def plan(api):
    """Reads the current schedule as {"job.operation": (start, end)}."""
    return lambda: {key: row[1:] for key, row in spans(api.get("schedule")).items()}


@pytest.fixture
def line(api):
    """J and then K, an hour each on A; J goes on to B."""
    jobs = job("J", {"A": 60}, {"B": 10}), job("K", {"A": 60})
    api.create(shop(*jobs, schedule={"J.1": ("A", 0), "J.2": ("B", 60), "K.1": ("A", 60)}))
    return api
