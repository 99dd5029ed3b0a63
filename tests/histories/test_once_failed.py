"""Histories that once failed, each under a name for its cause."""

import pytest

from tests.histories.kinds import KINDS
from tests.histories.memory.api import MemoryApi
from tests.histories.repair.properties import RepairPlay
from tests.histories.stocked.properties import played_for_a_workbook

HISTORIES = {
    "a setup on a dead machine": ("runs", "no_event_or", 1013),
    "a long wait": ("runs", "no_event_or", 1054),
    "a paused load in which one step had people named": ("materials", "no_commit", 4),
    "a maker and a taker wait for each other's turns": ("materials", "no_commit", 28),
    "a part lacks the machine that its load ran on before a pause": ("materials", "no_commit", 509),
    "planning backward loads a taker with its maker": ("materials", "no_commit", 628),
    "a maker whose last step is over gains a step that takes its pieces": ("materials", "no_unit", 633),
    "an import gives the last piece to blocked work": ("materials", "a_workbook", 27),
    "an export counts twice what is made at its clock": ("materials", "a_workbook", 74),
    "putting work off keeps a wait by luck": ("repair", "a_retraction", 7),
    "an order that awaits a commit leaves planned steps": ("repair", "a_workbook", 10),
    "a machine is set up for nothing": ("repair", "a_workbook", 18),
    "work counts on what only another routing would buy": ("repair", "a_workbook", 27),
    "an order's only step is dropped": ("repair", "a_workbook", 29),
    "another routing frees what blocked work lacks": ("repair", "a_retraction", 43),
    "a stint lies within the work that a machine ran last": ("repair", "a_workbook", 77),
    "a step stays aside for a wait that is given up": ("repair", "a_workbook", 86),
    "an export has a setting that a pause has overtaken": ("repair", "a_workbook", 243),
    "work that need not give way moves at no cost": ("repair", "every_plan", 484),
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
    "an export names a machine that an overruled list had": ("described", "nothing", 1246),
    "an export lacks the work that showed a repair": ("all-four", "the_oracle", 1292),
    "an export lacks the order of a finished part": ("mornings", "morning", 1378),
    "a late report leaves a pin on a broken machine": ("links", "the_order", 1255),
    "a new quantity moves the start of work that passes pieces on": ("unruly-links", "nothing", 1314),
    "a list revives the work of a cancelled order": ("links", "nothing", 1322),
    "a repair lengthens a cancelled order that had left the list": ("plain", "nothing", 1444),
    "a step that is taken as paused gets its pin back": ("described", "nothing", 1386),
    "work that is due to end just now pauses": ("unruly-links", "nothing", 1423),
    "an empty list moves work": ("unruly", "a_retraction", 1452),
    "pieces are added to a split order that was assumed finished": ("mornings", "morning", 1302),
    "an import puts blocked work into a planned load": ("all-four", "the_oracle", 1260),
    "work is overdue though it has had to pause": ("described", "nothing", 1404),
    "reopening one order lets another finish": ("mornings", "morning", 1364),
    "a cancellation reopens a step that a follower had ended": ("links", "nothing", 1502),
    "a run and the timer differ on what a machine ran last": ("all-four", "the_oracle", 1508),
    "an export lacks the hours from before a pause": ("unruly", "nothing", 1541),
    "a machine waits longer in the past for work that ran elsewhere": ("links", "nothing", 1579),
    "an import counts resumed work from another start": ("unruly", "nothing", 1226),
    "long-silent work joins a load through a guessed start": ("all-four", "the_oracle", 1009),
    "an export lacks what a machine needed": ("described", "nothing", 1000),
    "an export lacks a crew that has changed": ("unruly-links", "nothing", 1040),
    "a new lead time is longer than begun work": ("all-four", "the_oracle", 1064),
    "blocked work keeps terms that it never began on": ("all-four", "the_oracle", 1166),
    "an export changes what a machine ran last": ("described", "nothing", 1224),
    "a decision comes after a fortnight's silence": ("all-four", "the_oracle", 1207),
    "an export lacks the list that kept a follower's start from ending a step": ("all-four", "the_oracle", 1305),
    "an import forgets that finished work had paused": ("unruly-links", "nothing", 1407),
    "an import gives a turn to paused work that was cancelled": ("unruly", "nothing", 1141),
    "an export lacks what an older order had paused for": ("all-four", "the_oracle", 1221),
    "an export lacks what an awaited order had paused for": ("described", "nothing", 1167),
    "an export links the steps on both sides of a dropped one": ("described", "nothing", 1284),
    "a real pause is taken for one that a list implied": ("all-four", "the_oracle", 0),
}


@pytest.mark.parametrize("cause", HISTORIES)
def test_it_holds(cause):
    kind, name, seed = HISTORIES[cause]
    [holds] = [one for one in KINDS[kind].properties if one.__name__.startswith(name)]
    assert holds(MemoryApi(), seed, KINDS[kind].chance).total() > 5


def test_a_maker_that_ends_before_a_count_only_if_it_is_waited_for_brings_nothing():
    play = played_for_a_workbook(MemoryApi(), 482)
    assert play.tally["material_sync", 202]
    play.verify_the_books()


def test_a_step_that_stood_aside_for_a_wait_is_timed_the_same_afresh():
    assert RepairPlay(MemoryApi(), "book208").play(10).tally["job_split", 202] == 2
