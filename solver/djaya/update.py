"""One iteration of DJaya: the discrete Jaya update (section IV-C), then the ensemble."""

from solver.djaya.archive import score_in, write_score
from solver.djaya.ensembles import Recipe, ensemble
from solver.djaya.population import Population, draw_best_and_worst, member_of
from solver.djaya.searcher import Searcher, evaluate
from solver.kernel.arrays import fill
from solver.kernel.chance import below
from solver.kernel.jit import Array, jitted, kernel
from solver.problem.tables import Problem
from solver.schedule.graph import Solution, copy_solution
from solver.schedule.scoring import dominates


@jitted
def jaya_update(searcher: Searcher, parents: Population, trio: tuple[int, int, int], child: Solution) -> None:
    """Each position draws the current, best or worst parent and takes its first element not yet taken."""
    taken = searcher.keys
    fill(taken, 0)
    current = best = worst = 0
    for position in range(len(child.order)):
        drawn = below(searcher.generator, 3)
        parent, cursor = trio[drawn], (current, best, worst)[drawn]
        while taken[parents.orders[parent, cursor]]:
            cursor += 1
        operation = child.order[position] = parents.orders[parent, cursor]
        child.option[operation] = parents.options[parent, operation]
        taken[operation] = 1
        current, best, worst = (
            cursor if drawn == 0 else current,
            cursor if drawn == 1 else best,
            cursor if drawn == 2 else worst,
        )


@kernel
def iterate(
    problem: Problem,
    searcher: Searcher,
    generation: tuple[Population, Population, Population],
    members: Array,
    recipe: Recipe,
) -> None:
    """Advances `members` of the population. `trials` is the searcher's room for two solutions."""
    parents, population, trials = generation
    child = member_of(trials, 0)
    for member in members:
        if searcher.halt[0]:
            return
        solution, score = member_of(population, member), score_in(population.scores, member)
        if recipe.jaya_update:
            best, worst = draw_best_and_worst(parents, searcher.generator)
            jaya_update(searcher, parents, (member, best, worst), child)
            child_score = evaluate(problem, searcher, child)
            if dominates(child_score, score):
                copy_solution(child, solution)
                score = child_score
        write_score(population.scores, member, ensemble(problem, searcher, solution, score, trials, recipe))
