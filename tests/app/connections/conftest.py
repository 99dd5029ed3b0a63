import time
from contextlib import closing

import pytest

from tests.support.connections import Connections
from tests.support.plant_side import Broker, Erp, scratch_mariadb
from tests.support.shops import QUICK, ZERO, shop

WEEK = 7 * 86_400


@pytest.fixture
def plant(api, tmp_path):
    """The service's clock begins a week before the shop does, so that today's date cannot move the plan."""
    behind = time.time() - (ZERO.timestamp() - WEEK)
    api.service.now = lambda: time.time() - behind
    api.create(shop(schedule={}, defaults=QUICK))
    api.service.settings.file_seconds = 0.1
    with closing(Connections(api, tmp_path)) as connections:
        yield connections


@pytest.fixture(params=["postgresql", "mariadb"])
def erp(request):
    if request.param == "postgresql":
        yield Erp(request.getfixturevalue("postgresql_database"))
    else:
        with scratch_mariadb() as address:
            yield Erp(address)


@pytest.fixture
def sqlite_erp(tmp_path):
    return Erp(f"sqlite:///{tmp_path}/erp.db")


@pytest.fixture
def broker(tmp_path):
    with closing(Broker(tmp_path)) as broker:
        yield broker


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"
