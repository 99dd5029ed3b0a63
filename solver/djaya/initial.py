"""The paper's three rules for a first population (section IV-B)."""

from solver.djaya.searcher import Searcher
from solver.kernel.arrays import copy, sort_by
from solver.kernel.chance import below
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NEVER, NONE, Problem, option_count, predecessors, successors
from solver.schedule.graph import Graph, Solution, clear, last_on
from solver.schedule.placement.spans import place, span_after


@inlined
def fastest_option(problem: Problem, operation: int) -> int:
    """Of equally fast ones the first, which is the current one if that is among them."""
    best = int(problem.operations[operation].first_option)
    for option in range(best + 1, problem.operations[operation].end_of_options):
        if problem.options[option].duration < problem.options[best].duration:
            best = option
    return best


@jitted
def random_order(problem: Problem, searcher: Searcher, solution: Solution) -> None:
    waiting_for, ready, count = searcher.keys, searcher.graph.spare, 0
    for operation in range(problem.size):
        waiting_for[operation] = len(predecessors(problem, operation))
        if waiting_for[operation] == 0:
            ready[count] = operation
            count += 1
    for position in range(problem.size):
        drawn = below(searcher.generator, count)
        solution.order[position] = ready[drawn]
        count -= 1
        ready[drawn] = ready[count]
        for successor in successors(problem, solution.order[position]):
            waiting_for[successor] -= 1
            if waiting_for[successor] == 0:
                ready[count] = successor
                count += 1


@inlined
def random_rule(problem: Problem, searcher: Searcher, solution: Solution) -> None:
    for operation in range(problem.size):
        first = problem.operations[operation].first_option
        solution.option[operation] = first + below(searcher.generator, option_count(problem, operation))


@inlined
def global_minimum_processing_time_rule(problem: Problem, searcher: Searcher, solution: Solution) -> None:
    """From the shortest operation up, each takes the machine whose workload it leaves smallest."""
    graph = searcher.graph
    clear(problem, graph)
    for operation in range(problem.size):
        searcher.keys[operation] = problem.options[fastest_option(problem, operation)].duration
    copy(solution.order, graph.order)
    sort_by(graph.order, searcher.keys, graph.spare)
    for operation in graph.order:
        least = NEVER
        for option in range(problem.operations[operation].first_option, problem.operations[operation].end_of_options):
            workload = graph.loads[problem.options[option].machine] + problem.options[option].duration
            if workload < least:
                least, solution.option[operation] = workload, option
        graph.loads[problem.options[solution.option[operation]].machine] = least


@inlined
def _last_for(problem: Problem, graph: Graph, option: int) -> int:
    return last_on(problem, graph, problem.options[option].machine)


@inlined
def minimum_completion_time_rule(problem: Problem, searcher: Searcher, solution: Solution) -> None:
    """Each operation takes its fastest machine or the one that is free first, whichever completes it sooner."""
    graph = searcher.graph
    clear(problem, graph)
    for operation in solution.order:
        row = problem.operations[operation]
        first_free = int(row.first_option)
        for option in range(row.first_option, row.end_of_options):
            if graph.ends[_last_for(problem, graph, option)] < graph.ends[_last_for(problem, graph, first_free)]:
                first_free = option
        chosen = first_free
        span = span_after(problem, graph, operation, first_free, _last_for(problem, graph, first_free))
        fastest = fastest_option(problem, operation)
        on_fastest = span_after(problem, graph, operation, fastest, _last_for(problem, graph, fastest))
        if on_fastest[1] < span[1]:
            chosen = fastest
            span = on_fastest
        place(problem, graph, operation, chosen, _last_for(problem, graph, chosen), span)
        solution.option[operation] = chosen


@inlined
def restore_lists(problem: Problem, searcher: Searcher, solution: Solution) -> None:
    """Scheduled work returns to its machine and its order. New work is spread over a random first part of it."""
    keys, last_start = searcher.keys, 0
    for operation in range(problem.size):
        last_start = max(last_start, problem.operations[operation].old_start)
    reach = below(searcher.generator, problem.size) + 1
    for position in range(problem.size):
        operation = solution.order[position]
        row = problem.operations[operation]
        keys[operation] = int(last_start * (position / problem.size) * (reach / problem.size))
        if row.home != NONE:
            keys[operation], solution.option[operation] = row.old_start, row.home
        for predecessor in predecessors(problem, operation):
            keys[operation] = max(keys[operation], keys[predecessor])
    sort_by(solution.order, keys, searcher.graph.spare)


@jitted
def initialise(problem: Problem, searcher: Searcher, solution: Solution, member: int) -> None:
    """The members of a population take the three rules in turn."""
    random_order(problem, searcher, solution)
    if member % 3 == 0:
        minimum_completion_time_rule(problem, searcher, solution)
    elif member % 3 == 1:
        global_minimum_processing_time_rule(problem, searcher, solution)
    else:
        random_rule(problem, searcher, solution)
    if problem.by_sequence and member % 4:  # a random order is hundreds of edits from any useful answer
        restore_lists(problem, searcher, solution)
