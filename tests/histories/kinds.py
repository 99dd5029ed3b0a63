"""The kinds of history: how each draws its shops and events, and what must hold for it."""

from typing import NamedTuple

from tests.histories.all_four import ALL_FOUR_PROPERTIES, AllFourChance
from tests.histories.chance import Chance
from tests.histories.described import DESCRIBED_PROPERTIES, DescribedChance
from tests.histories.linked_chance import LinkedChance
from tests.histories.mornings import morning_lists_tell_the_truth
from tests.histories.properties import PROPERTIES
from tests.histories.unruly_chance import UnrulyChance, UnrulyLinkedChance


class Kind(NamedTuple):
    chance: type | None
    properties: list


KINDS = {
    "plain": Kind(Chance, PROPERTIES),
    "links": Kind(LinkedChance, PROPERTIES),
    "unruly": Kind(UnrulyChance, PROPERTIES),
    "unruly-links": Kind(UnrulyLinkedChance, PROPERTIES),
    "described": Kind(DescribedChance, DESCRIBED_PROPERTIES),
    "all-four": Kind(AllFourChance, ALL_FOUR_PROPERTIES),
    "mornings": Kind(None, [morning_lists_tell_the_truth]),
}
