"""DJaya for flexible job shop rescheduling: arrays in, Pareto set out."""

from solver.problem.build import build_problem
from solver.problem.model import Job, Machine, Operation, Slot
from solver.problem.tables import Problem
from solver.result.front import ParetoSet, Plan, knee, non_dominated
from solver.result.plans import HorizonTooShortError
from solver.schedule.objectives import Objective
from solver.solve import Algorithm, Monitor, Options, available_cores, solve
from solver.stop import Cancelled, FirstOf, MaxIterations, MaxRuntime, Stop
from solver.warmup import warm_up

__all__ = [
    "Algorithm", "Cancelled", "FirstOf", "HorizonTooShortError", "Job", "Machine", "MaxIterations", "MaxRuntime",
    "Monitor", "Objective", "Operation", "Options", "ParetoSet", "Plan", "Problem", "Slot", "Stop", "available_cores",
    "build_problem", "knee", "non_dominated", "solve", "warm_up",
]  # fmt: skip
