"""A foreman's plan: whichever machine is free takes the waiting order that is due first."""

import solver
from solver.problem.tables import predecessors, successors
from solver.schedule.graph import Graph, clear, last_on, new_graph
from solver.schedule.placement.precedence import job_ready
from solver.schedule.placement.spans import place, span_after


def due_date_rule(problem: solver.Problem) -> Graph:
    graph, placed = new_graph(problem), set[int]()
    offers: dict[tuple[int, int], tuple[int, int, int]] = {}
    clear(problem, graph)

    def offer(operation: int, option: int) -> None:
        """When its turn comes, how urgent it is, and when it would end."""
        previous = last_on(problem, graph, problem.options[option].machine)
        turn = max(
            job_ready(problem, graph, operation, option), graph.ends[previous], problem.options[option].not_before
        )
        due = problem.jobs[problem.operations[operation].job].due
        offers[operation, option] = int(turn), int(due), int(span_after(problem, graph, operation, option, previous)[1])

    def release(operation: int) -> None:
        if placed.issuperset(predecessors(problem, operation).tolist()):
            for option in range(
                problem.operations[operation].first_option, problem.operations[operation].end_of_options
            ):
                offer(operation, option)

    for operation in range(problem.size):
        release(operation)
    machine_of = problem.options["machine"].tolist()
    while offers:
        operation, option = min(offers, key=offers.__getitem__)
        previous = last_on(problem, graph, machine_of[option])
        place(problem, graph, operation, option, previous, span_after(problem, graph, operation, option, previous))
        placed.add(operation)
        for other, way in list(offers):
            if other == operation:
                del offers[other, way]
            elif machine_of[way] == machine_of[option]:
                offer(other, way)
        for successor in successors(problem, operation).tolist():
            release(successor)
    return graph
