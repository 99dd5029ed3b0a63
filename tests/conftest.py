import gc
import os
import shutil

import psycopg
import pytest
from hypothesis import HealthCheck, settings

import solver
from app.cli.serve import GC_THRESHOLDS
from app.service.context import Service
from app.settings import Settings
from tests.support.api import Api
from tests.support.databases import POSTGRESQL, scratch_database
from tests.support.processes import Processes

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_sessionstart(session):
    """Compiles once, before the parallel test processes start."""
    for name in [name for name in os.environ if name.startswith("RESHOP_")]:
        del os.environ[name]
    solver.warm_up(lambda: print("Compiling the solver, once."))
    # As in the service, the compiler's many objects are not searched for garbage again and again.
    gc.freeze()
    gc.set_threshold(*GC_THRESHOLDS)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """A failure shows the last lines that the test's processes wrote."""
    report = yield
    folder = (item.funcargs or {}).get("tmp_path")
    if report.failed and folder:
        for log in sorted(folder.glob("*.log")):
            report.sections.append((log.name, "\n".join(log.read_text(errors="replace").splitlines()[-60:])))
    return report


@pytest.fixture(scope="session")
def postgresql():
    try:
        connection = psycopg.connect(POSTGRESQL, autocommit=True, connect_timeout=3)
    except psycopg.OperationalError:
        if os.environ.get("CI"):
            raise
        pytest.skip("PostgreSQL is not reachable; set TEST_POSTGRESQL to run these tests")
    with connection:
        yield connection


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "reshop.db"
    Service.open(Settings(database=str(path))).close()
    return path


@pytest.fixture
def sqlite_database(migrated_sqlite, tmp_path):
    for file in migrated_sqlite.parent.iterdir():
        shutil.copy(file, tmp_path)
    return str(tmp_path / "reshop.db")


@pytest.fixture
def postgresql_database(postgresql):
    with scratch_database(postgresql) as database:
        yield database


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    return request.getfixturevalue(f"{request.param}_database")


@pytest.fixture
def own_core(request, worker_id):
    """A request passes through three threads in turn, and waking one on another core is slow."""
    if worker_id == "master" or "processes" in request.fixturenames or not hasattr(os, "sched_setaffinity"):
        yield
        return
    cores = sorted(os.sched_getaffinity(0))
    os.sched_setaffinity(0, [cores[int(worker_id.removeprefix("gw")) % len(cores)]])
    yield
    os.sched_setaffinity(0, cores)


@pytest.fixture
def api(sqlite_database, own_core):
    with Api(sqlite_database) as api:
        yield api


@pytest.fixture
def postgresql_api(postgresql_database):
    with Api(postgresql_database) as api:
        yield api


@pytest.fixture
def any_api(database):
    """The same on each of the two databases."""
    with Api(database) as api:
        yield api


@pytest.fixture
def processes(tmp_path):
    with Processes(tmp_path) as processes:
        yield processes
