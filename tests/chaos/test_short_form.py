import sys

import pytest

from tests.chaos.script import play


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_kills_and_outages_lose_nothing(kind, request, tmp_path):
    database = str(tmp_path / "empty.db") if kind == "sqlite" else request.getfixturevalue("postgresql_database")
    figures = play(database, tmp_path, kills=8, silence=2)
    assert figures["retries"]["connection"] > 0
