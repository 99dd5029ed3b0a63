"""DJaya for flexible job shop rescheduling: arrays in, Pareto set out."""

from solver.backward import plan_backward
from solver.futures.play import Futures
from solver.futures.state import Instructions
from solver.objectives import Objective
from solver.polish import keep, polish, pulled_forward
from solver.problem.build import build_problem
from solver.problem.description import Description
from solver.problem.model import Fraction, Job, Links, Machine, Need, Operation, Resource, Skill, Slot
from solver.problem.tables import Problem
from solver.result.front import ParetoSet, Plan, knee, non_dominated
from solver.result.plans import HorizonTooShortError
from solver.solve import Algorithm, Monitor, Options, available_cores, solve
from solver.stop import Cancelled, FirstOf, MaxIterations, MaxRuntime, Stop
from solver.warmup import warm_up

__all__ = [
    "Algorithm", "Cancelled", "Description", "FirstOf", "Fraction", "Futures", "HorizonTooShortError", "Instructions",
    "Job", "Links", "Machine", "MaxIterations", "MaxRuntime", "Monitor", "Need", "Objective", "Operation", "Options",
    "ParetoSet", "Plan", "Problem", "Resource", "Skill", "Slot", "Stop", "available_cores", "build_problem", "keep",
    "knee", "non_dominated", "plan_backward", "polish", "pulled_forward", "solve", "warm_up",
]  # fmt: skip
