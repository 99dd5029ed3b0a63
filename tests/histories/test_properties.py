import pytest

from tests.histories.kinds import KINDS
from tests.histories.memory.api import MemoryApi
from tests.histories.properties import PROPERTIES
from tests.histories.remedied import a_remedy_holds, a_remedy_holds_in_a_repair_shop

SEEDS = {
    "plain": 12,
    "links": 6,
    "unruly": 5,
    "unruly-links": 5,
    "described": 3,
    "all-four": 4,
    "materials": 5,
    "repair": 5,
    "mornings": 12,
    "runs": 4,
}
CASES = [pytest.param(kind, holds, id=f"{kind}-{holds.__name__}") for kind in KINDS for holds in KINDS[kind].properties]


@pytest.mark.parametrize(("kind", "holds"), CASES)
def test_in_memory(kind, holds):
    for seed in range(1, SEEDS[kind]):
        assert holds(MemoryApi(), seed, KINDS[kind].chance).total() > 5, seed


@pytest.mark.parametrize(("kind", "holds"), CASES)
def test_the_service_answers_as_the_shop_in_memory_does(api, kind, holds):
    """A history draws each event from the answers so far, so any difference leads to another tally."""
    tally = holds(api, 0, KINDS[kind].chance)
    assert tally.total() > 5
    assert tally == holds(MemoryApi(), 0, KINDS[kind].chance)


def test_on_postgresql(postgresql_api):
    for holds in PROPERTIES:
        assert holds(postgresql_api, 100).total() > 5


def test_remedies_hold(api):
    assert all(a_remedy_holds(api, seed).total() for seed in (1, 25))


def test_so_they_do_in_a_repair_shop(api):
    assert all(a_remedy_holds_in_a_repair_shop(api, seed).total() for seed in (7, 8))
