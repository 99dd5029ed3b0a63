"""DJaya for flexible job shop rescheduling: arrays in, Pareto set out."""

from solver.backward import plan_backward
from solver.futures.choosing import MUCH_SLOWER
from solver.futures.play import NOT_NEEDED, Futures
from solver.futures.rule import Takeover
from solver.futures.state import FIRST, Instructions
from solver.objectives import Objective
from solver.polish import keep, polish, pulled_forward
from solver.problem.build import build_problem
from solver.problem.description import Description
from solver.problem.model import ANY, Fraction, Item, Job, Links, Lot, Machine, Need, Operation, Resource, Skill, Slot
from solver.problem.tables import NEVER, NONE, Problem
from solver.result.front import ParetoSet, Plan, knee, non_dominated
from solver.result.plans import HorizonTooShortError
from solver.solve import Algorithm, Monitor, Options, available_cores, solve
from solver.stop import Cancelled, FirstOf, MaxIterations, MaxRuntime, Stop
from solver.timer.model import (
    NO_PLACE,
    Booking,
    Breakdowns,
    Doubt,
    Fate,
    Fixed,
    Halt,
    Held,
    Obstacle,
    Place,
    Standing,
    Supplies,
    Use,
)
from solver.timer.timer import Outcome, Timer
from solver.warmup import Kernels, begin_warming_up, is_still_compiling, kernels_for, warm_up

__all__ = [
    "ANY",
    "FIRST",
    "MUCH_SLOWER",
    "NEVER",
    "NONE",
    "NOT_NEEDED",
    "NO_PLACE",
    "Algorithm",
    "Booking",
    "Breakdowns",
    "Cancelled",
    "Description",
    "Doubt",
    "Fate",
    "FirstOf",
    "Fixed",
    "Fraction",
    "Futures",
    "Halt",
    "Held",
    "HorizonTooShortError",
    "Instructions",
    "Item",
    "Job",
    "Kernels",
    "Links",
    "Lot",
    "Machine",
    "MaxIterations",
    "MaxRuntime",
    "Monitor",
    "Need",
    "Objective",
    "Obstacle",
    "Operation",
    "Options",
    "Outcome",
    "ParetoSet",
    "Place",
    "Plan",
    "Problem",
    "Resource",
    "Skill",
    "Slot",
    "Standing",
    "Stop",
    "Supplies",
    "Takeover",
    "Timer",
    "Use",
    "available_cores",
    "begin_warming_up",
    "build_problem",
    "is_still_compiling",
    "keep",
    "kernels_for",
    "knee",
    "non_dominated",
    "plan_backward",
    "polish",
    "pulled_forward",
    "solve",
    "warm_up",
]
