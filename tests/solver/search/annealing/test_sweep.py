import pytest

from solver import Objective
from solver.djaya.archive import solution_in
from solver.djaya.ensembles import Recipe
from solver.result.plans import plan_keep
from solver.schedule.graph import Solution, new_graph
from solver.schedule.scoring import new_scoring, score
from solver.schedule.timing import load
from solver.search.annealing.sweep import new_sweeper
from solver.search.toolbox import Toolbox
from tests.support.problems import problem_of, searcher_for
from tests.support.tiny.floors import random_floor


def swept(problem, seed, heat):
    searcher = searcher_for(problem, seed=seed)
    kept = plan_keep(problem, searcher)[1]
    tools, sweeper = Toolbox(problem, searcher, Recipe()), new_sweeper(problem, solution_in(searcher.archive, 0))
    return kept, tools.sweep(sweeper, 100_000, heat), sweeper, tools


@pytest.mark.parametrize("by_sequence", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_a_sweep_leaves_a_feasible_schedule_and_exact_path_lengths(seed, by_sequence):
    floor = random_floor(seed, jobs=8, rich=False, by_sequence=by_sequence)
    problem, graph = floor.problem, new_graph(floor.problem)
    _, result, sweeper, tools = swept(problem, seed, heat=0.5)
    load(problem, graph, tools.best)
    assert score(problem, graph, new_scoring(problem, Objective.MAKESPAN)) == result
    assert by_sequence or result.moved == 0
    load(problem, graph, Solution(sweeper.order, sweeper.option))
    machines = problem.options["shop_machine"][graph.option]
    assert floor.is_feasible(list(zip(machines, graph.starts, graph.ends, strict=False)))
    tails = {}
    for operation in reversed(graph.order.tolist()):
        later = problem.operations[operation].job_successor, graph.places[operation].machine_successor
        tails[operation] = graph.places[operation].duration + max(tails.get(other, 0) for other in later)
    assert tails == dict(enumerate(sweeper.after["length"][: problem.size].tolist()))


def test_sweeps_shorten_a_plan_made_job_by_job():
    floor = random_floor(1, jobs=12, steps=6, machines=5, rich=False, by_sequence=True)
    kept, result, _, _ = swept(floor.problem, 0, heat=0.1)
    assert result.value < 0.9 * kept.value


def test_a_step_that_takes_no_time_on_either_machine_stays_in_the_schedule():
    problem = problem_of(*[[{0: 2, 1: 3}, {0: 0, 1: 0}, {1: 1}]] * 4)
    _, result, sweeper, _ = swept(problem, 0, heat=0.3)
    assert (result.value, sorted(sweeper.order)) == (7, list(range(12)))
    assert all(sweeper.after["on_machine"][:12] != range(12))
