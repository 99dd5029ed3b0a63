"""Histories that once failed, each under a name for its cause."""

import pytest

from tests.histories.kinds import KINDS
from tests.histories.memory.api import MemoryApi

HISTORIES = {
    "a setup on a dead machine": ("runs", "no_event_or", 1013),
    "a long wait": ("runs", "no_event_or", 1054),
    "reopened twice": ("runs", "no_event_fails", 7053),
    "a setup with nobody there": ("runs", "no_event_fails", 7116),
    "one load with different people": ("all-four", "the_order", 8051),
    **{f"morning lists {seed}": ("mornings", "morning", seed) for seed in (1017, 1018, 1031, 1045)},
    "an export lacks the list that overruled an end": ("unruly", "nothing", 2523),
    "an export lacks the order that took a machine over": ("links", "nothing", 1004),
    "a list ends cancelled work, but makes no version": ("links", "nothing", 1031),
    "an overruled list pauses a step": ("unruly", "nothing", 1102),
    "a rest goes by bookings that are out of date": ("described", "nothing", 1070),
    "an export lacks the finished order that work paused for": ("links", "nothing", 1085),
    "an import puts held work before a changeover under way": ("unruly", "nothing", 1096),
    "a load waits for itself through a step that jumped its turn": ("all-four", "the_oracle", 1083),
    "work outside is put off when its machine comes inside": ("described", "nothing", 1142),
    "an export lacks the order that gave a step its start": ("unruly-links", "nothing", 1183),
    "a real pause is taken for one that a list implied": ("all-four", "the_oracle", 0),
}


@pytest.mark.parametrize("cause", HISTORIES)
def test_it_holds(cause):
    kind, name, seed = HISTORIES[cause]
    [holds] = [one for one in KINDS[kind].properties if one.__name__.startswith(name)]
    assert holds(MemoryApi(), seed, KINDS[kind].chance).total() > 5
