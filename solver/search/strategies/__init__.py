"""For each objective, which of the strong operators runs when."""

from solver.kernel.jit import Array
from solver.schedule.objectives import MAKESPAN, MAX_WORKLOAD, TOTAL_WORKLOAD
from solver.search.strategies.base import Strategy
from solver.search.strategies.makespan import Makespan
from solver.search.strategies.sum_over_jobs import SumOverJobs
from solver.search.strategies.workloads import MaxWorkload, TotalWorkload
from solver.search.toolbox import Toolbox


def strategy_for(tools: Toolbox, bounds: Array) -> Strategy:
    kinds: dict[int, type[Strategy]] = {MAKESPAN: Makespan, MAX_WORKLOAD: MaxWorkload, TOTAL_WORKLOAD: TotalWorkload}
    return kinds.get(tools.searcher.objective, SumOverJobs)(tools, bounds)
