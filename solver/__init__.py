"""DJaya for flexible job shop rescheduling: arrays in, Pareto set out."""

from solver.front import ParetoSet, Plan, knee
from solver.model import Job, Machine, Operation, Slot
from solver.objectives import Objective
from solver.plans import HorizonTooShortError
from solver.problem import Problem, build_problem
from solver.solve import Algorithm, Monitor, Options, available_cores, solve
from solver.stop import Cancelled, FirstOf, MaxIterations, MaxRuntime, Stop
from solver.warmup import warm_up

__all__ = [
    "Algorithm", "Cancelled", "FirstOf", "HorizonTooShortError", "Job", "Machine", "MaxIterations", "MaxRuntime",
    "Monitor", "Objective", "Operation", "Options", "ParetoSet", "Plan", "Problem", "Slot", "Stop", "available_cores",
    "build_problem", "knee", "solve", "warm_up",
]  # fmt: skip
