"""On the floor, each lot goes to the work that the plan has first, whether that is ready or not."""

from solver.futures.state import Stage
from solver.kernel.heap import expect
from solver.kernel.jit import Array, inlined
from solver.problem.tables import NONE, Problem
from solver.schedule.placement.materials import note_end, restock
from solver.schedule.stock import lots_of


@inlined
def first_lot_node(problem: Problem) -> int:
    """Events from this node on are arrivals: one for each row of the lots, and then one for each maker."""
    return problem.size + len(problem.machines)


@inlined
def expect_lots(problem: Problem, stage: Stage, delays: Array) -> None:
    """Has each step await its materials, and each lot arrive with its delay."""
    restock(problem, stage.graph.stock)
    for claim in stage.claims:
        stage.awaited[claim.operation] += 1
    given = 0
    for material in range(len(stage.queues)):
        queue = stage.queues[material]
        queue.next_claim = queue.first_claim
        queue.at_hand = 0
        node = first_lot_node(problem) + problem.stock.bins[material].first
        for lot in lots_of(problem.stock, material):
            if lot.quantity < 0:
                queue.at_hand += lot.quantity
            else:
                expect(stage.events, stage.event_count, lot.time + delays[given], node)
            node += 1
            given += 1


@inlined
def expect_what_it_makes(problem: Problem, stage: Stage, operation: int) -> None:
    stock = stage.graph.stock
    if note_end(problem, stock, operation, stage.graph.ends[operation]) != NONE:
        maker = problem.bills[operation].maker
        expect(
            stage.events, stage.event_count, stock.makers[maker].end, first_lot_node(problem) + len(stock.lots) + maker
        )


@inlined
def receive(problem: Problem, stage: Stage, node: int) -> int:
    """Returns the material that has arrived."""
    arrival = stage.arrivals[node - first_lot_node(problem)]
    stage.queues[arrival.material].at_hand += arrival.quantity
    return int(arrival.material)


@inlined
def serve_next(stage: Stage, material: int, time: int) -> int:
    """Returns the operation that gets the material now, or NONE."""
    queue = stage.queues[material]
    if queue.next_claim == queue.end_of_claims or stage.claims[queue.next_claim].quantity > queue.at_hand:
        return NONE
    claim = stage.claims[queue.next_claim]
    queue.next_claim += 1
    queue.at_hand -= claim.quantity
    stage.graph.stocked[claim.operation] = time
    return int(claim.operation)
