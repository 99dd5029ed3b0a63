"""For each way in which costs add up, which of the strong operators runs when."""

from solver.kernel.jit import Array
from solver.objectives import Total
from solver.schedule.scoring import VALUE
from solver.search.strategies.annealed_makespan import AnnealedMakespan
from solver.search.strategies.base import Strategy
from solver.search.strategies.makespan import Makespan
from solver.search.strategies.sum_over_jobs import SumOverJobs
from solver.search.strategies.workloads import MaxWorkload, TotalWorkload
from solver.search.toolbox import Toolbox

STRATEGIES: dict[Total, type[Strategy]] = {
    Total.JOB_COSTS: SumOverJobs,
    Total.LAST_END: Makespan,
    Total.ALL_LOADS: TotalWorkload,
    Total.LARGEST_LOAD: MaxWorkload,
}


def strategy_for(tools: Toolbox, bounds: Array) -> Strategy:
    strategy = STRATEGIES[Total(tools.scoring.totals[VALUE])]
    if strategy is Makespan and not tools.has_tabu:
        strategy = AnnealedMakespan
    return strategy(tools, bounds)
