"""What playing a plan reads and writes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.futures.rule import Rule, Takeover
from solver.kernel.heap import EVENT
from solver.kernel.jit import Array
from solver.kernel.structs import Struct
from solver.problem.tables import ITEM, NEVER, NODE, NONE, Problem, least_of_options, owners_of_options, record
from solver.schedule.graph import Graph, new_graph

FIRST = -(1 << 50)  # Work with this priority goes before all other, and has first call on people and tools.

ROLE = record(
    option=np.int64,
    priority=np.int64,  # The least goes first.
    not_before=np.int64,
    next_on_list=np.int64,  # The operation that must wait until this one has started, or NONE.
    help_delay=np.int64,  # It is added to the priority on any other machine. NONE if it stays on its own.
    leader=np.int64,  # The step that stands for its planned load, which may be itself. With NONE it joins any load.
    next_in_load=np.int64,
    shortest=np.int64,  # This and the next two are for the rule.
    base_rank=np.int64,
    calm_until=np.int64,
)
POOL = record(
    first=np.int64,
    count=np.int64,
    idle_machines=np.int64,
    has_news=np.bool_,
    chosen_row=np.int64,  # Of `waiting`: what is to start next, or NONE.
    chosen_option=np.int64,
    chosen_rank=np.int64,
)
TALLY = record(
    known_jobs=np.int64,  # Those that are there today.
    unfinished=np.int64,  # How many of them are left.
    takeover=np.int64,  # The time from which the rule runs the floor.
    opening=np.int64,  # The row of `openings` that the play has reached.
    second_thoughts=np.int64,  # How often a machine that lacks people may still put off its choice.
)
CLAIM = record(operation=np.int64, quantity=np.int64)
QUEUE = record(first_claim=np.int64, end_of_claims=np.int64, next_claim=np.int64, at_hand=np.int64)


class Instructions(NamedTuple):
    """What a plan tells the floor. Each array has one entry for each given operation: see `ROLE`."""

    machine: Array
    priority: Array
    not_before: Array
    next_on_list: Array
    help_delay: Array
    leader: Array  # Only leaders may be on a list.
    turn_for_materials: Array  # The least is served first.
    takeover: Takeover | None = None  # With none, the lists hold to the end.


@dataclass(frozen=True, eq=False)
class Stage(Struct):
    """Machines that can take each other's work form a *pool*. What waits in one is waiting[first:first + count]."""

    graph: Graph
    tally: Array  # One row.
    roles: Array
    awaited: Array  # By operation: how many must still start before it can be ready.
    pool_of: Array  # By machine.
    is_idle: Array
    pools: Array
    waiting: Array
    with_news: Array  # The pools in which something has just become ready or free.
    events: Array  # At each, an operation is ready, a machine is free or a lot arrives.
    event_count: Array
    claims: Array  # On materials, in the order in which they are served.
    queues: Array  # Of those, by material.
    arrivals: Array  # What each lot and each maker brings.
    openings: Array  # The hours in which the rule counts time.


def new_stage(problem: Problem, openings: Array) -> Stage:
    pool_of = _pools(problem)
    sizes = np.bincount(
        pool_of[problem.options["machine"][problem.operations["first_option"][: problem.size]]], minlength=len(pool_of)
    )
    pools = np.zeros(len(sizes), POOL)
    pools["first"] = sizes.cumsum() - sizes
    arrivals = _arrivals(problem)
    return Stage(
        graph=new_graph(problem),
        tally=np.zeros(1, TALLY),
        roles=np.zeros(problem.size, ROLE),
        awaited=np.zeros(problem.size, np.int64),
        pool_of=pool_of,
        is_idle=np.zeros(len(pool_of), np.bool_),
        pools=pools,
        waiting=np.zeros(problem.size, NODE),
        with_news=np.zeros(len(pools), np.int64),
        events=np.zeros(problem.size + len(pool_of) + len(arrivals), EVENT),
        event_count=np.zeros(1, np.int64),
        claims=np.zeros(len(problem.uses), CLAIM),
        queues=np.zeros(len(problem.stock.bins), QUEUE),
        arrivals=arrivals,
        openings=openings,
    )


def _arrivals(problem: Problem) -> Array:
    stock = problem.stock
    rows_by_material = np.diff(stock.bins["first"], append=len(stock.lots))
    arrivals = np.zeros(len(stock.lots) + len(stock.makers), ITEM)
    materials = np.repeat(np.arange(len(stock.bins)), rows_by_material)
    arrivals["material"] = np.concatenate([materials, stock.makers["material"]])
    arrivals["quantity"] = np.concatenate([stock.lots["quantity"], stock.makers["quantity"]])
    return arrivals


def _pools(problem: Problem) -> Array:
    """Returns for each machine the first one of its pool."""
    machines = problem.options["machine"].astype(np.int64)
    owners = owners_of_options(problem)
    pool_of = np.arange(len(problem.machines))
    while True:
        least = least_of_options(problem, pool_of[machines])[owners]
        if (least == pool_of[machines]).all():
            return pool_of
        np.minimum.at(pool_of, machines, least)
        pool_of = pool_of[pool_of]


def assign(problem: Problem, stage: Stage, instructions: Instructions, rule: Rule) -> None:
    """Gives each operation its role. One whose machine is not among its options takes the first of them."""
    roles = stage.roles
    given = slice(problem.given_size)
    roles[:] = 0, 0, 0, NONE, NONE, NONE, NONE, 0, 0, 0
    for name in ("priority", "not_before", "next_on_list", "help_delay"):
        roles[name][given] = getattr(instructions, name)
    machines = np.full(problem.size, NONE)
    machines[given] = instructions.machine
    owners = owners_of_options(problem)
    opens_a_turn = np.arange(len(owners)) < problem.operations["end_of_options"][owners]
    chosen = np.flatnonzero((problem.options["shop_machine"] == machines[owners]) & opens_a_turn)
    roles["option"] = problem.operations["first_option"][: problem.size]
    roles["option"][owners[chosen]] = chosen
    _plan_loads(roles, instructions.leader)
    if problem.has_materials:
        _line_up(problem, stage, instructions.turn_for_materials)
    takeover = instructions.takeover
    stage.tally["takeover"] = takeover.time if takeover else NEVER
    if takeover:
        roles["shortest"] = rule.shortest
        roles["base_rank"] = rule.base_ranks
        roles["calm_until"] = rule.calm_until(takeover.dues)


def _line_up(problem: Problem, stage: Stage, turns: Array) -> None:
    owners = np.repeat(np.arange(problem.size), problem.bills["end_of_uses"] - problem.bills["first_use"])
    order = np.lexsort((turns[owners], problem.uses["material"]))
    stage.claims["operation"] = owners[order]
    stage.claims["quantity"] = problem.uses["quantity"][order]
    counts = np.bincount(problem.uses["material"], minlength=len(stage.queues))
    stage.queues["end_of_claims"] = counts.cumsum()
    stage.queues["first_claim"] = counts.cumsum() - counts


def _plan_loads(roles: Array, leaders: Array) -> None:
    """A planned load stays together, and in its oven."""
    roles["leader"][: len(leaders)] = leaders
    for step in np.flatnonzero((leaders != NONE) & (leaders != np.arange(len(leaders)))).tolist():
        leader = leaders[step]
        roles["next_in_load"][step] = roles["next_in_load"][leader]
        roles["next_in_load"][leader] = step
        roles["help_delay"][leader] = NONE
