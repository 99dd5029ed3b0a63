"""What a plant's words for a status or a priority mean. The planner's own meanings outrank the usual ones."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from app.formats.spreadsheets.reading.cells import NO, YES, text
from app.formats.spreadsheets.reading.headings.words import meanings_of

SHOWN_LENGTH = 40
MOST_UNKNOWN = 50  # For one column. One with more different words holds no statuses.

# Of SAP's several codes in one cell, such as `CNF PRT REL`, the one that is first here counts.
_WORDS_BY_STATE = {
    "closed": "closed cancelled canceled cancel void deleted teco clsd dlfl storniert abgebrochen tabg abgs lövm",
    "done": "done complete completed finished ended cnf fertig erledigt beendet abgeschlossen rück",
    "hold": "hold onhold held blocked suspended stopped lkd gesperrt angehalten sper",
    "running": "running started inprogress inprocess workinprogress progress wip pcnf inarbeit inbearbeitung begonnen "
    "gestartet teilrückgemeldet trüc",
    "open": "open notstarted planned waiting ready queued todo pending released firm firmplanned active scheduled new "
    "created waitingforanotherwo waitingforcomponents rel crtd offen freigegeben geplant bereit nichtbegonnen "
    "frei erof",
}
STATES = tuple(_WORDS_BY_STATE)
_STATE_OF = {word: state for state, words in _WORDS_BY_STATE.items() for word in words.split()}
_CODES = re.compile(r"[A-ZÄÖÜ]{3,4}( +[A-ZÄÖÜ]{2,4})+")
_NEGATIONS = {"NOT", "NO", "NON"}

_WORDS_BY_WEIGHT = {
    0.5: "low lowest niedrig gering",
    1.0: "normal standard medium regular none mittel",
    3.0: "high hoch",
    10.0: "urgent rush hot critical highest veryhigh expedite eilig dringend sehrhoch",
}
_WEIGHT_OF = {word: weight for weight, words in _WORDS_BY_WEIGHT.items() for word in words.split()}
WORD_COLUMNS = ("status", "order_status", "hold", "priority")


def key_of(word: str) -> str:
    """The same for `On Hold` and `on-hold`."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", word).lower()) or word


class Vocabulary:
    def __init__(self, meanings: Mapping[tuple[str, str], str]) -> None:
        """`meanings` are the planner's, by column and key."""
        self._meanings = meanings
        self.unknown: dict[str, dict[str, None]] = defaultdict(dict)

    def state(self, column: str, heading: str, cell: Any) -> str | None:
        """Returns one of the STATES, or None if the word is not known."""
        word = text(cell)
        key = key_of(word)
        found = (
            self._meanings.get((column, key)) or _STATE_OF.get(key) or _by_codes(unicodedata.normalize("NFKC", word))
        )
        if found is None and key in YES | NO and (if_yes := _asked_by(column, heading)):
            found = if_yes if key in YES else "open"
        if found is None:
            self.note_unknown(column, cell)
        return found

    def means_running(self, word: str) -> bool:
        return (self._meanings.get(("status", key_of(word))) or _STATE_OF.get(key_of(word))) == "running"

    def weight(self, cell: Any) -> float | None:
        """A number is not understood either: 1 is the highest priority in one ERP, and the lowest in another."""
        key = key_of(text(cell))
        given = self._meanings.get(("priority", key))
        return _WEIGHT_OF.get(key) if given is None else float(given)

    def note_unknown(self, column: str, cell: Any) -> None:
        if len(self.unknown[column]) < MOST_UNKNOWN:
            self.unknown[column][text(cell)[:SHOWN_LENGTH]] = None


def _by_codes(word: str) -> str | None:
    if not _CODES.fullmatch(word) or not _NEGATIONS.isdisjoint(word.split()):
        return None
    states = {_STATE_OF.get(code.lower()) for code in word.split()}
    return next((state for state in STATES if state in states), None)


def _asked_by(column: str, heading: str) -> str | None:
    """Returns the state that a yes stands for under that heading."""
    if column == "hold":
        return "hold"
    return next((state for state in ("closed", "done", "hold") if state in meanings_of(heading)), None)
