"""CP-SAT with ovens that are always open, and have no changeovers. A step that may use one must have no other machine.

The longest step of a load *leads* it and has the oven, and the others each choose a leader. So a load has one name.
"""

from collections import defaultdict
from itertools import groupby
from typing import Any

import solver
from benchmarks.peers.cpsat_model import MINUTE, Model, Task
from solver.problem.tables import NONE, Problem, is_in_an_oven


class OvenModel(Model):
    def __init__(self, problem: Problem, objective: solver.Objective, horizon: int) -> None:
        self._leads: dict[int, Any] = {}  # By option.
        self._of_kind: dict[int, list[tuple[int, int]]] = defaultdict(list)  # Each operation with its option.
        super().__init__(problem, objective, horizon)
        for steps in self._of_kind.values():
            self._form_loads(sorted(steps, key=lambda step: -problem.options[step[1]].duration))

    def _task(self, operation: int) -> Task:
        model, row = self.model, self.problem.operations[operation]
        if not row.may_use_an_oven:
            return super()._task(operation)
        ways = {option: self.problem.options[option] for option in range(row.first_option, row.end_of_options)}
        release = int(min(way.not_before for way in ways.values())) // MINUTE
        task = Task(self._time(release), self._time(release), {option: model.new_bool_var("") for option in ways})
        model.add_exactly_one(task.chosen.values())
        model.add(task.end >= task.start + int(min(way.duration for way in ways.values())) // MINUTE)
        for option, way in ways.items():
            leads = self._leads[option] = model.new_bool_var("")
            length = int(way.duration) // MINUTE
            model.add(task.end == task.start + length).only_enforce_if(leads)
            self.lists[int(way.machine)].append((operation, leads, task.start, length))
            self._of_kind[int(self.problem.parts[option].kind)].append((operation, option))
        return task

    def _form_loads(self, steps: list[tuple[int, int]]) -> None:
        """`steps` may share loads in one oven, and the longest is first."""
        model, parts = self.model, self.problem.parts
        sizes: dict[int, list[Any]] = defaultdict(list)
        for number, (operation, option) in enumerate(steps):
            task = self.tasks[operation]
            choices = [self._leads[option]]
            for leader, its_option in steps[:number]:
                joins = model.new_bool_var("")
                model.add_implication(joins, self._leads[its_option])
                model.add(task.start == self.tasks[leader].start).only_enforce_if(joins)
                model.add(task.end == self.tasks[leader].end).only_enforce_if(joins)
                sizes[its_option].append(int(parts[option].bulk) * joins)
                choices.append(joins)
            model.add(sum(choices) == task.chosen[option])
        for option, others in sizes.items():
            model.add(sum(others) <= int(parts[option].capacity - parts[option].bulk))

    def _edits(self) -> Any:
        """The steps of an old load that keep their place start together, after all that kept theirs before them."""
        model, problem = self.model, self.problem
        homes = enumerate(problem.operations["home"][: problem.size].tolist())
        slots = {
            (int(problem.options[home].machine), int(problem.operations[operation].old_start), operation): home
            for operation, home in homes
            if home != NONE and is_in_an_oven(problem, home)
        }
        passed: dict[int, Any] = {}
        edits = [super()._edits()]
        for (oven, _), load in groupby(sorted(slots), key=lambda slot: slot[:2]):
            start, end = self._time(), self._time()
            model.add(start >= passed.get(oven, 0))
            model.add(end >= start)
            for slot in load:
                task, stays = self.tasks[slot[2]], model.new_bool_var("")
                model.add_implication(stays, task.chosen[slots[slot]])
                model.add(task.start == start).only_enforce_if(stays)
                model.add(task.end == end).only_enforce_if(stays)
                edits.append(1 - stays)
            passed[oven] = end
        return sum(edits)
