"""Compares each machine's list with the paper that it holds."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.edits import out_of_order, rising_runs
from app.shop.views.lists.lines import LineWriter, Work, open_work
from app.shop.views.lists.shapes import Handout, Line, MachineList, Mark, MarkedLine, TakenOff
from app.shop.views.shapes import Step

Key = tuple[str, str]
DAY_OF_A_STAMP = slice(len("2027-01-04"))
MINUTE_OF_A_STAMP = slice(len("2027-01-04T06:00"))


class Paper(NamedTuple):
    handout: Handout
    lines: Sequence[Line]


def key_of(line: Step) -> Key:
    return line["job"], line["operation"]


def _instant(stamp: str | None) -> float:
    return FOREVER if stamp is None else datetime.fromisoformat(stamp).timestamp()


class ListMaker:
    def __init__(self, shop: Shop, papers: Mapping[str, Paper], archived: Iterable[Job], until: int) -> None:
        """The lists end at `until`. The `archived` jobs are those that a paper names, and the shop no longer has."""
        self._shop = shop
        self._papers = papers
        self._until = until
        self._work = open_work(shop)
        self._writer = LineWriter(shop)
        self._jobs = {job.id: job for job in archived} | shop.jobs
        self._on_paper_of = {key_of(line): machine for machine, paper in papers.items() for line in paper.lines}

    def lines_of(self, machine: str) -> list[Line]:
        return self._writer.lines_of([entry for entry in self._work[machine] if entry[1].setup_start < self._until])

    def list_of(self, machine: str) -> MachineList:
        lines, paper = self.lines_of(machine), self._papers.get(machine)
        if paper is None:
            unmarked = [_marked(line, []) for line in lines]
            return MachineList(machine=machine, holds=None, change="not_handed_out", lines=unmarked, taken_off=[])
        comparison = _Comparison(paper, lines, self._work[machine])
        marked = [_marked(line, comparison.marks_of(line, self._on_paper_of.get(key_of(line)))) for line in lines]
        in_view = set(map(key_of, lines))
        missing = [
            line for line in paper.lines if key_of(line) not in in_view and _instant(line["start"]) < self._until
        ]
        taken_off = [one for line in missing if (one := self._taken_off(line, machine))]
        codes = {mark["code"] for line in marked for mark in line["marks"]}
        found = MachineList(machine=machine, holds=paper.handout, change="none", lines=marked, taken_off=taken_off)
        if taken_off or codes - {"other_time"}:
            found["change"] = "changed"
        elif codes:
            found["change"] = "retimed"
        return found

    def _taken_off(self, line: Line, machine: str) -> TakenOff | None:
        """Returns None for work that was done there, as the paper said."""
        row = TakenOff(job=line["job"], operation=line["operation"], code="cancelled")
        job = self._jobs.get(line["job"])
        step = _step_in(job, line["operation"])
        if job is None or step is None:
            return row
        place = step.placement
        if place is None:
            row["code"] = "on_hold" if job.hold else "blocked"
            return row
        is_done = job.id not in self._shop.jobs or self._shop.has_ended(step, place)
        if place.machine != machine:
            row["code"] = "done_elsewhere" if is_done else "to_machine"
            row["machine"] = place.machine
        elif is_done:
            return None
        else:
            row["code"] = "later"
            row["start"] = self._shop.units.stamp(place.setup_start)
        return row


def _step_in(job: Job | None, name: str) -> Operation | None:
    return next((step for step in job.operations if step.id == name and not step.dropped), None) if job else None


def _marked(line: Line, marks: list[Mark]) -> MarkedLine:
    return MarkedLine(**line, marks=marks)


class _Comparison:
    """One machine's paper, and its list now."""

    def __init__(self, paper: Paper, lines: Sequence[Line], work: Work) -> None:
        self._paper_ends = _instant(paper.handout["to"])
        self._was = {key_of(line): line for line in paper.lines}
        starts = {(step.job, step.id): place.start for step, place in work}
        # Steps that start together, as in an oven, have no order among themselves.
        stayed = sorted(
            self._was.keys() & starts.keys(), key=lambda key: (_instant(self._was[key]["start"]), starts[key], key)
        )
        self._moved = {stayed[index] for index in out_of_order(rising_runs(starts[key] for key in stayed))}
        both = self._was.keys() & map(key_of, lines)
        self._old_mates = _mates(paper.lines, both)
        self._new_mates = _mates(lines, both)

    def marks_of(self, line: Line, on_paper_of: str | None) -> list[Mark]:
        if was := self._was.get(key_of(line)):
            return list(self._differences(was, line))
        if on_paper_of is not None:
            return [Mark(code="from_machine", machine=on_paper_of)]
        return [Mark(code="new" if _instant(line["start"]) < self._paper_ends else "beyond_paper")]

    def _differences(self, was: Line, line: Line) -> Iterator[Mark]:
        key = key_of(line)
        if self._old_mates.get(key) != self._new_mates.get(key):
            yield Mark(code="other_load")
        elif key in self._moved:
            yield Mark(code="other_place")
        if was.get("quantity") != line.get("quantity"):
            yield Mark(code="other_quantity", was=was)
        if was["details"] != line["details"]:
            yield Mark(code="other_details", was=was)
        if was.get("who") != line.get("who"):
            yield Mark(code="other_people", was=was)
        if was["start"][DAY_OF_A_STAMP] != line["start"][DAY_OF_A_STAMP]:
            yield Mark(code="other_day", was=was)
        elif _times_on(was) != _times_on(line):
            yield Mark(code="other_time", was=was)


def _times_on(line: Line) -> tuple[str, str]:
    return line["start"][MINUTE_OF_A_STAMP], line["end"][MINUTE_OF_A_STAMP]


def _mates(lines: Iterable[Line], among: set[Key]) -> dict[Key, set[Key]]:
    """Returns, for each step in an oven, those of its load."""
    loads: dict[int, set[Key]] = {}
    for line in lines:
        if "load" in line and key_of(line) in among:
            loads.setdefault(line["load"], set()).add(key_of(line))
    return {key: load for load in loads.values() for key in load}
