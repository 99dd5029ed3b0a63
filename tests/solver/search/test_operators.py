"""What the strong operators keep up move by move must equal a recomputation from nothing."""

import numpy as np
import pytest

from solver import Objective
from solver.djaya.archive import members, score_in, solution_in
from solver.djaya.ensembles import Recipe
from solver.djaya.searcher import new_searcher
from solver.problem.tables import predecessors
from solver.result.plans import plan_keep
from solver.schedule.graph import new_graph, solution_of
from solver.schedule.moves import relocate
from solver.schedule.scoring import score
from solver.schedule.timing import load
from solver.search.critical import find_latest, last_end
from solver.search.dispatching.rules import Rule
from solver.search.tabu.estimates import best_on_other_machine
from solver.search.toolbox import Task, Toolbox
from tests.support.tiny.floors import random_floor
from tests.support.tiny.linked_floors import random_linked_floor
from tests.support.tiny.stocked_floors import random_stocked_floor

OPERATORS = {
    "tabu": lambda tools, task: tools.tabu(task) if tools.has_tabu else tools.resequence(task),
    "job order": lambda tools, task: tools.reorder_jobs(task.effort, 0.5),
    "anneal": lambda tools, task: tools.anneal(task, 2, 0.5),
    "ties": lambda tools, task: tools.anneal_ties(task, 1),
    "longest tail": lambda tools, task: tools.dispatch(task.start, Rule(1.0, 3.0, by_due_date=False)),
    "due dates": lambda tools, task: tools.dispatch(task.start, Rule(0.5, 0.0, by_due_date=True)),
    "redispatch": Toolbox.redispatch,
    "balance": lambda tools, task: tools.balance(task, 1000),
}


def prepared(seed, objective, rich, by_sequence=False):
    """A shop that is "linked" is rich, and has resources, waits, transport, overlap and links between jobs too."""
    if rich == "linked":
        problem = random_linked_floor(seed, 6, 4, by_sequence, machines=4).problem
    elif rich == "stocked":
        problem = random_stocked_floor("linked" if seed % 2 else "plain", seed, 6, 4, by_sequence, machines=4).problem
    else:
        problem = random_floor(seed, rich=rich, by_sequence=by_sequence).problem
    searcher = new_searcher(problem, objective, seed, checks_moves=True)
    plan_keep(problem, searcher)
    return problem, searcher, Toolbox(problem, searcher, Recipe())


def recomputed(problem, solution):
    position = np.argsort(solution.order)
    assert all(
        position[other] < position[step] for step in range(problem.size) for other in predecessors(problem, step)
    )
    graph = new_graph(problem)
    load(problem, graph, solution)
    return graph


@pytest.mark.parametrize("rich", [False, True, "linked", "stocked"])
@pytest.mark.parametrize("name", OPERATORS)
@pytest.mark.parametrize("by_sequence", [False, True])
def test_results_and_archived_scores_equal_a_recomputation(name, rich, by_sequence):
    for seed in range(15):
        objective = seed % len(Objective)
        problem, searcher, tools = prepared(seed, objective, rich, by_sequence)
        result = OPERATORS[name](tools, Task(solution_in(searcher.archive, 0), seed, 30_000))
        assert score(problem, recomputed(problem, tools.best), searcher.scoring) == result
        for slot in members(searcher.archive):
            assert score(
                problem, recomputed(problem, solution_in(searcher.archive, slot)), searcher.scoring
            ) == score_in(searcher.archive.scores, slot)
        assert searcher.mispriced_moves[0] == 0


@pytest.mark.parametrize("rich", [False, True])
def test_the_tabu_searchs_tails_equal_a_recomputation_even_after_annealing(rich):
    for seed in range(15):
        problem, searcher, tools = prepared(seed, Objective.MAKESPAN, rich)
        tools.anneal(Task(solution_in(searcher.archive, 0), 5, 5000), 1, 1)
        tools.tabu(Task(solution_in(searcher.archive, 0), 5, 5000))
        latest = np.zeros_like(tools.work.latest)
        find_latest(problem, searcher.graph, latest, problem.size - 1)
        assert latest.tolist() == tools.work.latest.tolist()


@pytest.mark.parametrize("seed", range(5))
def test_an_estimate_is_never_below_the_path_through_the_moved_operation(seed):
    problem, searcher, tools = prepared(seed, Objective.MAKESPAN, rich=False)
    tools.tabu(Task(solution_in(searcher.archive, 0), 5, 500))
    for operation in range(problem.size):
        row = problem.operations[operation]
        for option in set(range(row.first_option, row.end_of_options)) - {searcher.graph.option[operation]}:
            estimate, previous = best_on_other_machine(problem, searcher.graph, tools.work, operation, option)
            moved = recomputed(problem, solution_of(searcher.graph))
            relocate(problem, moved, tools.work.marks, operation, option, previous)
            makespan = last_end(problem, recomputed(problem, solution_of(moved)))
            assert makespan <= max(estimate, last_end(problem, searcher.graph))
