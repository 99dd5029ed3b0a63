"""The paper's five local search operators (section IV-D). Each changes a solution in place, at most one machine."""

from solver.djaya.initial import fastest_option
from solver.djaya.searcher import Searcher, evaluate
from solver.kernel.chance import below
from solver.kernel.jit import inlined, jitted
from solver.problem.tables import NONE, Problem, no_operation, opening, option_count, predecessors
from solver.schedule.graph import Solution, clear


@inlined
def other_option(problem: Problem, searcher: Searcher, operation: int, option: int) -> int:
    drawn = int(problem.operations[operation].first_option) + below(
        searcher.generator, option_count(problem, operation) - 1
    )
    return drawn + 1 if drawn >= opening(problem, option) else drawn


@jitted
def _improves_elsewhere(problem: Problem, searcher: Searcher, solution: Solution, operation: int, value: int) -> bool:
    """Tries the operation on another machine, and leaves it there if that lowers the objective."""
    option = solution.option[operation]
    solution.option[operation] = other_option(problem, searcher, operation, option)
    if evaluate(problem, searcher, solution).value < value:
        return True
    solution.option[operation] = option
    return False


@jitted
def ls1_makespan(problem: Problem, searcher: Searcher, solution: Solution) -> None:
    """Moves the last operation; if that has no choice, one of those that it waits for without a break."""
    graph, waits_for = searcher.graph, searcher.keys
    value = evaluate(problem, searcher, solution).value
    last = 0
    for operation in range(problem.size):
        last = operation if graph.ends[operation] > graph.ends[last] else last
    if option_count(problem, last) > 1:
        _improves_elsewhere(problem, searcher, solution, last, value)
        return
    operation = last
    while operation < problem.size:  # traced first, because each trial overwrites the graph
        holder = int(graph.places[operation].machine_predecessor)
        for predecessor in predecessors(problem, operation):
            if graph.ends[predecessor] + below(searcher.generator, 2) > graph.ends[holder]:
                holder = predecessor
        unbroken = not problem.plain or graph.ends[holder] == graph.starts[operation]
        waits_for[operation] = holder if unbroken else no_operation(problem)
        operation = waits_for[operation]
    operation = waits_for[last]
    while operation < problem.size and not searcher.halt[0]:
        if option_count(problem, operation) > 1 and _improves_elsewhere(problem, searcher, solution, operation, value):
            return
        operation = waits_for[operation]


@jitted
def ls2_max_workload(problem: Problem, searcher: Searcher, solution: Solution) -> None:
    """Moves an operation from the busiest machine to one that stays less busy."""
    loads = searcher.graph.loads
    clear(problem, searcher.graph)
    for option in solution.option:
        loads[problem.options[option].machine] += problem.options[option].duration
    busiest = 0
    for machine in range(len(loads)):
        busiest = machine if loads[machine] > loads[busiest] else busiest
    for operation in solution.order:
        if problem.options[solution.option[operation]].machine == busiest and option_count(problem, operation) > 1:
            option = other_option(problem, searcher, operation, solution.option[operation])
            if loads[problem.options[option].machine] + problem.options[option].duration < loads[busiest]:
                solution.option[operation] = option
                return


@jitted
def ls3_total_flow_time(problem: Problem, searcher: Searcher, solution: Solution) -> None:
    """Tries every job's last operation on another machine, then every last but one, until one helps."""
    value = evaluate(problem, searcher, solution).value
    next_of_job, left = searcher.keys, len(problem.jobs)
    for job in range(len(problem.jobs)):
        next_of_job[job] = problem.jobs[job].last
    while left:
        for job in range(len(problem.jobs)):
            operation = next_of_job[job]
            if operation >= problem.size:
                continue
            if searcher.halt[0]:
                return
            if option_count(problem, operation) > 1 and _improves_elsewhere(
                problem, searcher, solution, operation, value
            ):
                return
            next_of_job[job] = problem.operations[operation].job_predecessor
            left -= next_of_job[job] >= problem.size


@jitted
def _draw_flexible(problem: Problem, searcher: Searcher, solution: Solution) -> int:
    """A random operation or, if that has no choice of machine, the next on its machine that has."""
    drawn = below(searcher.generator, problem.size)
    machine = problem.options[solution.option[drawn]].machine
    for step in range(problem.size):
        operation = (drawn + step) % problem.size
        if problem.options[solution.option[operation]].machine == machine and option_count(problem, operation) > 1:
            return operation
    return drawn


@inlined
def ls4_total_workload(problem: Problem, searcher: Searcher, solution: Solution) -> None:
    """Moves a random operation to its fastest machine."""
    operation = _draw_flexible(problem, searcher, solution)
    solution.option[operation] = fastest_option(problem, operation)


@inlined
def ls5_instability(problem: Problem, searcher: Searcher, solution: Solution) -> None:
    """Returns a random operation to its machine in the current schedule."""
    operation = _draw_flexible(problem, searcher, solution)
    if problem.operations[operation].home != NONE:
        solution.option[operation] = problem.operations[operation].home
