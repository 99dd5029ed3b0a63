from solver.djaya import update
from solver.djaya.archive import admits, members, new_archive, store
from solver.djaya.population import draw_best_and_worst, member_of, new_population, rank_into
from solver.kernel.chance import new_generator
from solver.schedule.graph import copy_solution, new_solution
from solver.schedule.scoring import Score
from tests.support.problems import machines_of, problem_of, searcher_for, solution

PROBLEM = problem_of([{0: 1, 1: 1}, {0: 1, 1: 1}], [{0: 1, 1: 1}, {0: 1, 1: 1}])


def test_the_jaya_update_takes_each_drawn_parents_first_free_element_with_its_machine(monkeypatch):
    parents = new_population(PROBLEM, 3)
    copy_solution(solution(PROBLEM, (0, 0), (1, 0), (2, 0), (3, 0)), member_of(parents, 0))
    copy_solution(solution(PROBLEM, (2, 1), (3, 1), (0, 1), (1, 1)), member_of(parents, 1))
    copy_solution(solution(PROBLEM, (0, 1), (2, 0), (1, 1), (3, 0)), member_of(parents, 2))
    draws = iter([1, 0, 2, 0])
    monkeypatch.setattr(update, "below", lambda *_: next(draws))
    child = new_solution(PROBLEM)
    update.jaya_update(searcher_for(PROBLEM), parents, (0, 1, 2), child)
    assert child.order.tolist() == [2, 0, 1, 3]
    assert machines_of(PROBLEM, child) == [0, 1, 1, 0]


def test_best_comes_from_the_first_front_and_worst_from_the_last():
    population, parents = new_population(PROBLEM, 4), new_population(PROBLEM, 4)
    population.scores[:] = [(*point, 0, 0, 0) for point in [(9, 3), (5, 1), (6, 2), (7, 0)]]
    rank_into(population, parents)
    generator = new_generator(0)
    assert parents.fronts.tolist() == [2, 0, 1, 0]
    assert {draw_best_and_worst(parents, generator) for _ in range(30)} == {(1, 0), (3, 0)}


def archived(*offers):
    """Each offer is a value, moves, two ties and unrest."""
    archive = new_archive(PROBLEM)
    for value, moved, first_tie, second_tie, unrest in offers:
        if admits(archive, score := Score(value, moved, 0, first_tie, second_tie), unrest):
            store(archive, new_solution(PROBLEM), score, unrest)
    columns = archive.scores[["value", "moved", "first_tie", "second_tie"]].tolist()
    return [(*columns[slot], archive.unrest[slot]) for slot in members(archive)]


def test_the_archive_keeps_only_what_nothing_dominates():
    offers = [(*point, 0, 0, 0) for point in [(10, 0), (8, 2), (6, 4), (8, 3), (7, 1)]]
    assert [kept[:2] for kept in archived(*offers)] == [(10, 0), (7, 1), (6, 4)]


def test_the_archive_breaks_ties_by_lateness_then_finish_then_unrest():
    ties = [(5, 1, 1), (4, 9, 9), (4, 8, 9), (4, 8, 7), (4, 8, 8), (4, 9, 0), (5, 0, 0)]
    assert archived(*((7, 1, *tie) for tie in ties)) == [(7, 1, 4, 8, 7)]
