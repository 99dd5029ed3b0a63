"""A case as a CP-SAT model, under the same rules as Reshop. Its unit of time is the minute."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import FEASIBLE, OPTIMAL, CpModel, CpSolver, Domain

import solver
from solver.problem.tables import NEVER, NONE, is_in_an_oven, opening, predecessors
from solver.schedule.graph import Graph

MINUTE = 60


def new_solver(seconds: float) -> CpSolver:
    search = CpSolver()
    search.parameters.max_time_in_seconds, search.parameters.num_workers = seconds, solver.available_cores()
    return search


@dataclass
class Task:
    start: Any
    end: Any
    chosen: dict[int, Any]  # a literal for each option
    clock: Any = None  # its start on its machine's working clock
    length: Any = None
    setups: list[tuple[Any, int]] = field(default_factory=list)  # a literal for each that it may need


class Model:
    """Each machine's intervals live on its own working clock, on which closed hours do not exist."""

    def __init__(self, problem: solver.Problem, objective: solver.Objective, horizon: int) -> None:
        self.problem, self.model, self.horizon = problem, CpModel(), horizon // MINUTE
        self.lists: dict[int, list[tuple[int, Any, Any, int]]] = defaultdict(list)
        self.tasks = [self._task(operation) for operation in range(problem.size)]
        for operation, task in enumerate(self.tasks):
            for predecessor in predecessors(problem, operation):
                self.model.add(task.start >= self.tasks[predecessor].end)
        for machine, tasks in self.lists.items():
            self._sequence(machine, tasks)
        self.moved = self._edits() if problem.by_sequence else self._changed_machines()
        self.model.minimize(self._objective(objective))

    def complete_hint(self, graph: Graph) -> list[int]:
        """A value for every variable. Also proves that the model accepts a schedule of Reshop's."""
        self.model.clear_hints()
        for task, chosen, start in zip(self.tasks, graph.option.tolist(), graph.starts.tolist(), strict=False):
            self.model.add_hint(task.start, start // MINUTE)
            for option, literal in task.chosen.items():
                self.model.add_hint(literal, option == opening(self.problem, chosen))
        search = new_solver(120)
        search.parameters.fix_variables_to_their_hinted_value = True
        if search.solve(self.model) not in {OPTIMAL, FEASIBLE}:
            raise RuntimeError("the CP-SAT model refuses Reshop's schedule")
        return list(search.response_proto.solution)

    def hint(self, values: list[int]) -> None:
        self.model.clear_hints()
        self.model.proto.solution_hint.vars.extend(range(len(values)))
        self.model.proto.solution_hint.values.extend(values)

    def _changed_machines(self) -> Any:
        ways = self.problem.options
        return sum(literal for task in self.tasks for option, literal in task.chosen.items() if ways[option].moved)

    def _edits(self) -> Any:
        """An operation that keeps its place stays on its machine, and starts after all that kept theirs before it.

        Those in ovens are left to the model that knows loads.
        """
        model, rows, passed, edits = self.model, self.problem.operations, {}, []
        for operation in np.argsort(rows["old_start"][: self.problem.size], kind="stable").tolist():
            task, home = self.tasks[operation], int(rows[operation].home)
            if home == NONE or is_in_an_oven(self.problem, home):
                continue
            machine, stays, end = int(self.problem.options[home].machine), model.new_bool_var(""), self._time()
            model.add_implication(stays, task.chosen[home])
            model.add(task.start >= passed.get(machine, 0)).only_enforce_if(stays)
            model.add(end == task.end).only_enforce_if(stays)
            model.add(end == passed.get(machine, 0)).only_enforce_if(~stays)
            passed[machine] = end
            edits.append(1 - stays)
        return sum(edits)

    def _time(self, least: int = 0) -> Any:
        return self.model.new_int_var(least, self.horizon, "")

    def _windows(self, calendar: int) -> list[tuple[int, int, int]]:
        """Opening, closing, and the closed minutes before it."""
        windows, closed, last = [], 0, 0
        for window in self.problem.windows[self.problem.window_index[calendar, 0] :]:
            opens, closes = int(window.opens) // MINUTE, min(int(window.closes) // MINUTE, self.horizon)
            if opens >= self.horizon:
                break
            closed, last = closed + opens - last, closes
            windows.append((opens, closes, closed))
        return windows

    def _task(self, operation: int) -> Task:
        model, row = self.model, self.problem.operations[operation]
        ways = {option: self.problem.options[option] for option in range(row.first_option, row.end_of_options)}
        release = int(min(way.not_before for way in ways.values())) // MINUTE
        task = Task(self._time(release), self._time(release), {option: model.new_bool_var("") for option in ways})
        absence = {int(row.left_out): model.new_bool_var("")} if row.left_out != NONE else {}
        model.add_exactly_one([*task.chosen.values(), *absence.values()])
        calendars = {option: int(self.problem.machines[way.machine].calendar) for option, way in ways.items()}
        lengths = {option: int(way.duration) // MINUTE for option, way in ways.items()}
        possible_lengths = {*lengths.values(), *(0 for _ in absence)}
        length = model.new_int_var_from_domain(Domain.from_values(sorted(possible_lengths)), "")
        model.add(length == sum(lengths[option] * literal for option, literal in task.chosen.items()))
        clock = task.start if set(calendars.values()) == {NONE} else self._time()
        task.clock, task.length, starts_in, ends_in = clock, length, [], []
        for calendar in set(calendars.values()):
            here = sum(literal for option, literal in task.chosen.items() if calendars[option] == calendar)
            windows = [(0, self.horizon, 0)] if calendar == NONE else self._windows(calendar)
            if clock is not task.start:
                first = [model.new_bool_var("") for _ in windows]
                last = [model.new_bool_var("") for _ in windows] if row.pausable else first
                model.add(sum(first) == here)
                model.add(sum(last) == here)
                starts_in += zip(first, windows, strict=True)
                ends_in += zip(last, windows, strict=True)
        for literal, (opens, closes, _) in starts_in:
            model.add_linear_constraint(task.start, opens, closes - 1).only_enforce_if(literal)
        for literal, (opens, closes, _) in ends_in:
            model.add_linear_constraint(task.end, opens + 1, closes).only_enforce_if(literal)
        if starts_in:
            model.add(task.start == clock + sum(literal * window[2] for literal, window in starts_in))
            model.add(task.end >= task.start + length)
        model.add(task.end == clock + length + sum(literal * window[2] for literal, window in ends_in))
        for option, way in ways.items():
            self.lists[int(way.machine)].append((operation, task.chosen[option], clock, lengths[option]))
        task.chosen |= absence
        return task

    def _sequence(self, machine: int, tasks: list[tuple[int, Any, Any, int]]) -> None:
        model, row = self.model, self.problem.machines[machine]
        ready = int(row.ready) // MINUTE
        if row.calendar != NONE:
            ready = sum(max(0, min(closes, ready) - opens) for opens, closes, _ in self._windows(row.calendar))
        intervals = [
            model.new_optional_fixed_size_interval_var(clock, length, on, "") for _, on, clock, length in tasks
        ]
        model.add_no_overlap([*intervals, model.new_fixed_size_interval_var(0, ready, "")])
        if row.setup_table == NONE:
            return
        setups, families = self.problem.setups[row.setup_table] // MINUTE, self.problem.operations["family"]
        nodes = [(self.problem.size + machine, model.new_bool_var(""), 0, ready), *tasks]
        arcs = [(number, number, ~on) for number, (_, on, _, _) in enumerate(nodes)]
        for one, (earlier, on, clock, length) in enumerate(nodes):
            model.add_implication(on, nodes[0][1])
            for other, (later, _, next_clock, _) in enumerate(nodes):
                if one != other:
                    arcs.append((one, other, model.new_bool_var("")))
                if one != other != 0:
                    setup = int(setups[families[earlier], families[later]])
                    model.add(next_clock >= clock + length + setup).only_enforce_if(arcs[-1][2])
                    self.tasks[later].setups.append((arcs[-1][2], setup))
        model.add_circuit(arcs)

    def _objective(self, objective: solver.Objective) -> Any:
        ends = [(job, self.tasks[job.last].end) for job in self.problem.jobs]
        if objective == solver.Objective.TOTAL_FLOW_TIME:
            return sum(end for _, end in ends)
        if objective == solver.Objective.MAKESPAN:
            makespan = self._time()
            self.model.add_max_equality(makespan, [end for _, end in ends])
            return makespan
        costs = []
        for job, end in ends:
            if job.due < NEVER:
                tardiness = self.model.new_int_var(0, self.horizon + abs(int(job.due)) // MINUTE, "")
                self.model.add_max_equality(tardiness, [0, end - int(job.due) // MINUTE])
                costs.append(int(job.weight // np.gcd.reduce(self.problem.jobs["weight"])) * tardiness)
        return sum(costs)
