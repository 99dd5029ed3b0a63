"""The record arrays that kernels read.

Operations are nodes 0..n-1 of a graph. Node n + m stands for the beginning and the end of machine m's list. Then comes
one node for "no operation", and one for the end of each job, so that passes over the graph need no special cases.
"""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from solver.kernel.jit import Array, inlined, view
from solver.kernel.structs import Struct

NEVER = 1 << 60
NONE = -1
HEAD_OF_A_LIST = 2  # So many operations of each list are in the floor's hands, however late they start.

# Node numbers are unsigned, which spares every look-up Numba's test for a negative index.
NODE = np.uint32


def record(**fields: type) -> np.dtype[np.void]:
    """No field may have the name of a NumPy attribute. A kernel would read the field, and Python the attribute."""
    if hidden := [name for name in fields if hasattr(np.record, name)]:
        raise ValueError(f"a record cannot have a field named {hidden[0]}")
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


def _no_rows(kind: Any, dimensions: int = 1) -> Callable[[], Array]:
    return lambda: np.zeros((0,) * dimensions, kind)


OPERATION = record(
    job=NODE,
    job_predecessor=NODE,  # The first of those in its own job.
    job_successor=NODE,
    first_predecessor=np.int32,  # links[first_predecessor:first_successor] are all predecessors, in any job,
    first_successor=np.int32,  # and links[first_successor:end_of_links] all successors.
    end_of_links=np.int32,
    first_option=np.int32,
    end_of_options=np.int32,
    first_need=np.int32,
    end_of_needs=np.int32,
    left_out=np.int32,  # Its last option, if its job has several routings. It has that while another one is chosen.
    home=np.int32,  # The option of the current schedule, or NONE for new work.
    family=np.int32,
    pausable=np.bool_,
    fixed_start=np.bool_,
    was_near=np.bool_,  # In the current schedule, it is within its machine's notice.
    may_use_an_oven=np.bool_,
    old_start=np.int64,
)
OPTION = record(
    machine=NODE,  # Work that is on no list has a machine to itself, beyond those of the shop.
    shop_machine=np.int32,
    moved=np.int32,
    rank=np.int32,  # Its place in this machine's current list, or NONE if it is not on that list.
    duration=np.int64,
    not_before=np.int64,
    run_calendar=np.int32,  # When the machine is open and the resources are there, or NONE for always.
    setup_calendar=np.int32,
)
# In an oven, an option either opens a load, or joins that of the operation before it. The joining ones lie after the
# operation's `end_of_options`, so an operator that knows nothing of loads never picks one.
PART = record(
    kind=np.int32,  # Only those of one kind share a load. It is NONE if the machine is no oven.
    joins=np.bool_,
    twin=np.int32,  # The same option, but opening where this one joins, and the other way round.
    bulk=np.int64,  # The operation's `size`.
    capacity=np.int64,
)
JOB = record(
    first=np.int32,
    last=np.int32,
    release=np.int64,
    busy_until=np.int64,
    due=np.int64,
    weight=np.int64,
    is_new=np.int64,
    tail=np.int64,  # It counts towards the makespan after the job's end. Only a relaxed problem has any.
    first_knot=np.int32,  # knots[first_knot:end_of_knots] are its cost curve, if it has one.
    end_of_knots=np.int32,
    deadline=np.int64,
    first_routing=np.int32,  # routings[first_routing:end_of_routings] are its alternatives, if it has several.
    end_of_routings=np.int32,
    first_to_work=np.int32,  # Its first operation in the working order.
)
ROUTING = record(first=np.int32, end=np.int32)  # The numbers of its operations.
KNOT = record(time=np.int64, cost=np.int64, slope=np.float64)  # The slope holds from that time on.
MACHINE = record(
    ready=np.int64,
    workload=np.int64,
    calendar=np.int32,
    changes_over=np.bool_,  # It has either of the next.
    setup_table=np.int32,
    first_rule_set=np.int32,  # rule_sets[first_rule_set:end_of_rule_sets] are its changeovers by attribute.
    end_of_rule_sets=np.int32,
    notice_until=np.int64,
)
RULE_SET = record(
    attribute=np.int32,
    first_value=np.int32,  # values[first_value + v] is for value v, if that is below `value_count`.
    value_count=np.int32,
    otherwise=np.int32,  # The time between two values for which there is no other rule.
)
# Each time may be NONE. pairs[first_pair:end_of_pairs] are the rules from this value to a named one, in order.
VALUE = record(leaving=np.int32, arriving=np.int32, first_pair=np.int32, end_of_pairs=np.int32)
PAIR = record(target=np.int32, time=np.int32)
WINDOW = record(opens=np.int64, closes=np.int64, worked=np.int64)  # worked: the calendar's open time up to its close
HAND_OVER = record(wait=np.int64, pass_on=np.float64)
WAIT_LIMIT = record(
    longest=np.int64,  # After the operation's end, or NEVER.
    latest_start=np.int64,  # For the sake of work that is not open, or NEVER.
    may_hold_back=np.bool_,
    is_required=np.bool_,  # No feasible schedule breaks it. Any other wait that is broken only has a price.
    # A *chain* is the stretch of the working order that longest waits tie together. So much of it is left from here on.
    rest_of_chain=np.int32,
)
NEED = record(
    resource=np.int32,
    shop_machine=np.int32,  # The only one on which it holds, or NONE.
    during_setup=np.bool_,
    during_run=np.bool_,
    stays=np.bool_,
    team=np.int32,  # If the resource stands for all the people of a team: that team. Otherwise NONE.
    amount=np.int64,
)
# The resources from `first_skill` on are what is asked of the team, and the rosters tell who is there.
TEAM = record(
    first_skill=np.int64,
    skill_count=np.int64,
    first_roster=np.int64,
    end_of_rosters=np.int64,
    whole=np.int64,  # The resource that stands for all its people.
    peaks_tell_from=np.int64,  # From then on, the peaks of its use can show that it has enough people.
    person=np.int64,  # The amount that one is, if any of its skills is needed in fractions. Otherwise 0.
)
SKILL = record(first_holder=np.int64, end_of_holders=np.int64, fraction=np.int64)  # The last is a size, or 0.
FRACTION = record(
    skill=np.int64,
    choice=np.int64,  # The way to serve it that is being tried.
    person=np.int64,  # Who serves it, as a row of `shared`.
)
SHARED = record(holder=np.int64, amount=np.int64, free=np.int64)  # One person who serves fractions.
DEMAND = record(
    in_use=np.int64,
    known_until=np.int64,  # Until when `in_use` stays as it is.
    wanted=np.int64,  # By the operation that is being placed.
    served=np.int64,  # What the skill has been given.
    reached_from=np.int64,  # In the search for somebody free: the skill that would take over `holder`, or NONE.
    holder=np.int64,
    owed=np.int64,  # While people are set aside for fractions: what the skill must not lose.
)
BUCKETS = record(first=np.int64, last=np.int64, shift=np.int64)  # Time t is in bucket first + (t >> shift).
CHANGE = record(time=np.int64, amount=np.int64, next=np.int64)
POOL = record(first_unused=np.int64, ever_used=np.int64)
BILL = record(
    first_use=np.int32,  # uses[first_use:end_of_uses] are what the operation takes.
    end_of_uses=np.int32,
    maker=np.int32,  # The row of its job among the makers, or NONE.
)
ITEM = record(material=np.int64, quantity=np.int64)
LOT = record(time=np.int64, quantity=np.int64)
BIN = record(
    first=np.int64,  # lots[first:first + count] are those of one material, by time. Then comes room for its makers'.
    count=np.int64,
    set_aside=np.int64,  # For the other steps of the load that is being timed.
)
MAKER = record(job=np.int64, material=np.int64, quantity=np.int64, untimed_steps=np.int64, end=np.int64)


@dataclass(frozen=True, eq=False)
class Teams(Struct):
    """A *team* is a group of people whose skills overlap, so that one need can take away whom another wants.

    Skills and holders are numbered within their team. People with the same skills count as one holder, and a person
    who is asked for by name counts as a skill too.
    """

    rows: Array = field(default_factory=_no_rows(TEAM))
    skills: Array = field(default_factory=_no_rows(SKILL))  # By resource. The teams' skills are the first ones.
    holders: Array = field(default_factory=_no_rows(np.int64))
    roster_starts: Array = field(default_factory=_no_rows(np.int64))
    present: Array = field(default_factory=_no_rows(np.int64, 2))  # By roster and holder.
    able: Array = field(default_factory=_no_rows(np.int64, 2))  # By roster and skill: the sum over its holders.
    # By roster and set of skills, with one bit for each: the people who have any of them.
    able_in_sets: Array = field(default_factory=_no_rows(np.int64, 2))


@dataclass(frozen=True, eq=False)
class Sharing(Struct):
    """Room for sharing one team's people out among its skills."""

    demands: Array = field(default_factory=_no_rows(DEMAND))  # By skill.
    given: Array = field(default_factory=_no_rows(np.int64))  # By holder and then by skill, in one row.
    spare: Array = field(default_factory=_no_rows(np.int64))  # By holder.
    queue: Array = field(default_factory=_no_rows(np.int64))
    peaks: Array = field(default_factory=_no_rows(np.int64))  # By set of skills: the sum of the most that each needs.
    fractions: Array = field(default_factory=_no_rows(FRACTION))
    shared: Array = field(default_factory=_no_rows(SHARED))
    roster: Array = field(default_factory=lambda: np.array([NONE]))  # Whose people were shared out last.


@dataclass(frozen=True, eq=False)
class Profile(Struct):
    """What is free of each resource over time.

    Time is cut into buckets, each with a short list of the changes within it. So taking a resource or giving it back
    walks two short lists, however much other work there is.
    """

    buckets: Array = field(default_factory=_no_rows(BUCKETS))  # By resource.
    free: Array = field(default_factory=_no_rows(np.int64))  # By bucket: before its first change.
    # By bucket: how far the level sinks within it, as 0 or less.
    dips: Array = field(default_factory=_no_rows(np.int64))
    first_changes: Array = field(default_factory=_no_rows(np.int32))  # By bucket: the head of its list, or NONE.
    changes: Array = field(default_factory=_no_rows(CHANGE))
    pool: Array = field(default_factory=lambda: np.array([(NONE, 0)], POOL))  # Which rows of `changes` are to spare.
    sharing: Sharing = field(default_factory=Sharing)


@dataclass(frozen=True, eq=False)
class Stock(Struct):
    """What is left of each lot of each material. A *maker* is a job that adds a lot when it ends."""

    bins: Array = field(default_factory=_no_rows(BIN))  # By material.
    lots: Array = field(default_factory=_no_rows(LOT))
    makers: Array = field(default_factory=_no_rows(MAKER))


@dataclass(frozen=True, eq=False)
class Attributes(Struct):
    """Changeovers by attribute. There is no table of pairs of values, as one attribute may have thousands."""

    of_nodes: Array = field(default_factory=_no_rows(np.int32, 2))  # By node and attribute. NONE is not known.
    rule_sets: Array = field(default_factory=_no_rows(RULE_SET))
    values: Array = field(default_factory=_no_rows(VALUE))
    pairs: Array = field(default_factory=_no_rows(PAIR))


@dataclass(frozen=True, eq=False)
class Problem(Struct):
    # The work.
    size: int
    given_size: int  # Without the zero-length steps that were added to give each job a single end.
    operations: Array  # One row a node. A machine's node carries the family that it last ran.
    options: Array
    own_setups: Array  # By option, if any has one.
    jobs: Array
    knots: Array  # Of the jobs' cost curves.
    routings: Array
    numbers: Array  # Of all the operations, so that a routing can be had as an array.
    has_routings: bool
    has_deadlines: bool
    plain: bool  # Jobs are chains with no lags, and machines are always open, never change over and need nothing.

    # What waits for what.
    links: Array
    working_order: Array  # Bundle by bundle, each operation after all that it waits for.
    supply_order: Array  # The same, but with the makers of a material before its takers.
    order_of_ties: Array  # Of operations with one old start, the first here is served first.
    bundles: Array  # Where each group of linked jobs begins in that order, and where it ends.
    hand_overs: Array  # By operation.
    earliest_ends: Array  # By option, if there are lags.
    transport: Array  # From and to the shop's machines. It is empty if there is none.
    wait_limits: Array  # By operation, if there are longest waits.
    limited: Array  # The operations that have a longest wait or a latest start.
    has_lags: bool  # There are waits, transport or overlap.
    has_longest_waits: bool
    has_overlap: bool

    # The machines and their hours.
    machines: Array
    setups: Array  # By setup_table, from family and to family.
    attributes: Attributes
    windows: Array
    window_index: Array  # By calendar and time >> index_shift: the first window that may still be open.
    index_shift: int
    horizon: int  # Windows and resources are known up to here.
    ovens: Array  # The machines that are.
    parts: Array  # By option, if there are ovens.
    has_ovens: bool  # Some operation may use one.

    # People and tools.
    needs: Array  # Only of resources that can run short.
    profile: Profile  # Before any open work is placed.
    profile_rows: Array  # By resource as it was given: its number in the profile, or NONE.
    teams: Teams
    has_resources: bool  # Some resource can run short.

    # Materials, if they can run short.
    bills: Array  # By operation.
    uses: Array
    takers: Array  # The operations that use any.
    stock: Stock  # Before any open work is placed.
    has_materials: bool

    # The current schedule, and what counts as a move.
    scheduled: int  # How many operations have a current slot.
    has_fixed_starts: bool
    tolerance: int  # A start that is shifted by more counts as moved. It is NEVER when only machines count.
    by_sequence: bool  # A change of place in a machine's list counts as moved too.
    has_notice: bool  # The move of a near operation counts twice.


@inlined
def no_operation(problem: Problem) -> int:
    return problem.size + len(problem.machines)


@inlined
def option_count(problem: Problem, operation: int) -> int:
    row = problem.operations[operation]
    return int(row.end_of_options - row.first_option)


@inlined
def is_left_out(problem: Problem, operation: int, option: int) -> bool:
    """Returns whether that option means that another routing of its job is chosen."""
    return bool(problem.has_routings and option == problem.operations[operation].left_out)


@inlined
def options_beside(problem: Problem, operation: int, option: int) -> tuple[int, int]:
    """Returns the range of those that it can change to from this one, while its job stays on its routing."""
    row = problem.operations[operation]
    if is_left_out(problem, operation, option):
        return int(option), int(option) + 1
    return int(row.first_option), int(row.end_of_options)


@inlined
def order_serves(problem: Problem) -> bool:
    """Returns whether a solution's order says who gets something first, beside the turns on the machines."""
    return problem.has_resources or problem.has_materials


@inlined
def has_needs(problem: Problem, operation: int) -> bool:
    row = problem.operations[operation]
    return bool(problem.has_resources and row.first_need < row.end_of_needs)


@inlined
def has_a_bill(problem: Problem, operation: int) -> bool:
    """Returns whether it takes a material, or helps to make one."""
    if not problem.has_materials:
        return False
    bill = problem.bills[operation]
    return bool(bill.first_use < bill.end_of_uses or bill.maker != NONE)


@inlined
def holds_for(problem: Problem, shop_machine: int, option: int) -> bool:
    """Returns whether a need with this `shop_machine` holds with that option."""
    return bool(shop_machine == NONE or shop_machine == problem.options[option].shop_machine)


@inlined
def own_setup(problem: Problem, option: int) -> int:
    """Returns the first part of the option's duration, which comes before the pieces."""
    return int(problem.own_setups[option]) if len(problem.own_setups) else 0


@inlined
def is_in_an_oven(problem: Problem, option: int) -> bool:
    return bool(problem.has_ovens and problem.parts[option].kind != NONE)


@inlined
def joins_a_load(problem: Problem, option: int) -> bool:
    return bool(problem.has_ovens and problem.parts[option].joins)


@inlined
def opening(problem: Problem, option: int) -> int:
    """Returns the option itself, or if it joins a load, its twin."""
    return int(problem.parts[option].twin) if joins_a_load(problem, option) else int(option)


@inlined
def joining(problem: Problem, option: int) -> int:
    """For an option in an oven: returns itself if it joins a load, and otherwise its twin."""
    return int(option) if problem.parts[option].joins else int(problem.parts[option].twin)


@view
def needs_of(problem: Problem, operation: int) -> Array:
    """Returns those on all of its machines."""
    row = problem.operations[operation]
    return problem.needs[row.first_need : row.end_of_needs]


@view
def uses_of(problem: Problem, operation: int) -> Array:
    bill = problem.bills[operation]
    return problem.uses[bill.first_use : bill.end_of_uses]


@view
def predecessors(problem: Problem, operation: int) -> Array:
    row = problem.operations[operation]
    return problem.links[row.first_predecessor : row.first_successor]


@view
def successors(problem: Problem, operation: int) -> Array:
    row = problem.operations[operation]
    return problem.links[row.first_successor : row.end_of_links]


def most_moves(problem: Problem, operations: int) -> int:
    """Returns the most that the moves of so many operations can count."""
    return 2 * operations if problem.has_notice else operations


def profile_to_fill(problem: Problem) -> Profile:
    """Returns a copy of the problem's own. With no resources nothing is written to it, and so it can be shared."""
    return deepcopy(problem.profile) if problem.has_resources else problem.profile


def stock_to_fill(problem: Problem) -> Stock:
    """As `profile_to_fill`."""
    return deepcopy(problem.stock) if problem.has_materials else problem.stock


def owners_of_options(problem: Problem) -> Array:
    """Returns the operation of each option."""
    firsts = problem.operations["first_option"][: problem.size]
    return np.repeat(np.arange(problem.size), np.diff(firsts, append=len(problem.options)))


def least_of_options(problem: Problem, values: Array) -> Array:
    """Returns for each operation the least of a value that is given for every option."""
    return np.asarray(np.minimum.reduceat(values, problem.operations["first_option"][: problem.size]))


def shortest_durations(problem: Problem) -> Array:
    """Returns that of each operation, if it is not left out."""
    durations = problem.options["duration"].copy()
    left_out = problem.operations["left_out"][: problem.size]
    durations[left_out[left_out != NONE]] = NEVER
    return least_of_options(problem, durations)


def first_options(problem: Problem) -> Array:
    """Returns one for each operation, with every job on its routing 0."""
    rows = problem.operations[: problem.size]
    options = rows["first_option"].astype(NODE)
    for job in problem.jobs[problem.jobs["end_of_routings"] > 0]:
        others = slice(problem.routings[job.first_routing].end, problem.routings[job.end_of_routings - 1].end)
        options[others] = rows["left_out"][others]
    return options


def are_on_lists(options: Array) -> Array:
    """Returns for each option whether it takes a turn on its machine. Zero-length and outside work does not."""
    return np.asarray(options["machine"] == options["shop_machine"])


def typical_duration(problem: Problem) -> float:
    """Returns the mean of the operations' shortest durations. Outside work counts as none."""
    are_all_on_lists = least_of_options(
        problem, are_on_lists(problem.options) | (problem.options["shop_machine"] == NONE)
    )
    shortest = shortest_durations(problem) * are_all_on_lists
    return max(1.0, float(shortest.mean())) if problem.size else 1.0


def is_plain(problem: Problem) -> bool:
    has_rules = (
        len(problem.windows) or problem.machines["changes_over"].any() or problem.has_lags or problem.has_resources
    )
    has_rules = has_rules or problem.has_ovens or problem.has_materials
    rows = problem.operations
    most_links = max(
        (rows["first_successor"] - rows["first_predecessor"]).max(initial=0),
        (rows["end_of_links"] - rows["first_successor"]).max(initial=0),
    )
    has_linked_jobs = len(problem.bundles) - 1 < len(problem.jobs)
    return bool(not has_rules and not has_linked_jobs and most_links <= 1)
