"""The kinds of history: how each draws its shops and events, and what must hold for it."""

import gc
import traceback
from collections import Counter
from typing import NamedTuple

import solver
from app.cli.serve import GC_THRESHOLDS
from tests.histories.all_four import ALL_FOUR_PROPERTIES, AllFourChance, no_event_fails_with_all_four
from tests.histories.chance import Chance
from tests.histories.described import (
    DescribedChance,
    no_event_or_commit_fails,
    nor_does_any_when_orders_are_split,
    nor_when_they_start_just_in_time,
)
from tests.histories.linked_chance import LinkedChance
from tests.histories.memory.api import MemoryApi
from tests.histories.mornings import morning_lists_tell_the_truth
from tests.histories.properties import PROPERTIES
from tests.histories.repair.properties import REPAIR_PROPERTIES
from tests.histories.stocked.properties import STOCKED_PROPERTIES
from tests.histories.unruly_chance import UnrulyChance, UnrulyLinkedChance


class Kind(NamedTuple):
    chance: type | None
    properties: list


KINDS = {
    "plain": Kind(Chance, PROPERTIES),
    "links": Kind(LinkedChance, PROPERTIES),
    "unruly": Kind(UnrulyChance, PROPERTIES),
    "unruly-links": Kind(UnrulyLinkedChance, PROPERTIES),
    "described": Kind(DescribedChance, PROPERTIES),
    "all-four": Kind(AllFourChance, ALL_FOUR_PROPERTIES),
    "materials": Kind(None, STOCKED_PROPERTIES),
    "repair": Kind(None, REPAIR_PROPERTIES),
    "mornings": Kind(None, [morning_lists_tell_the_truth]),
    "runs": Kind(
        DescribedChance,
        [
            no_event_or_commit_fails,
            nor_does_any_when_orders_are_split,
            nor_when_they_start_just_in_time,
            no_event_fails_with_all_four,
        ],
    ),
}


def prepare():
    solver.warm_up()
    gc.freeze()
    gc.set_threshold(*GC_THRESHOLDS)


def play(kinds, seed):
    """Returns a count of what was sent, and a line for each history that failed."""
    tally, objections = Counter(), []
    for kind in kinds:
        chance, properties = KINDS[kind]
        for holds in properties:
            try:
                tally += holds(MemoryApi(), seed, chance)
            except Exception as error:  # noqa: BLE001 (reported, and counted in the exit status)
                place = traceback.extract_tb(error.__traceback__)[-1]
                objections.append(f"{kind} {holds.__name__} {seed}: {place.name}:{place.lineno} {error!r:.200}")
    return tally, objections
