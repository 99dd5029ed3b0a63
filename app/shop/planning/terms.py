"""What a run's `solve` asks for, with the defaults that depend on its objective, in seconds."""

import solver
from app.shop.model import limits
from app.shop.model.shop import Shop
from app.shop.requests.bodies import FOR_DUE_DATES, RunTerms
from app.shop.requests.defaults import with_defaults
from app.shop.timing.metrics import Counting, Metrics

DEFAULT_TIME_LIMIT = 2.0
PAPER_ITERATIONS = 1000
LONGEST_HOLD = 4 * 3600  # Of open time. Work that could start sooner by more than this does not keep its old start.
USUAL_NOTICE = 8 * 3600  # One shift.
# What an edit must save unless the request says so. The first three are in typical steps of lateness, and were
# chosen on simulated months.
EDIT_COST_IN_STEPS = 0.2  # Under `delivery`.
EDIT_COST_IF_CORRECTED = 0.6  # The same, where a list can still be put right when its machine comes free.
COST_OF_A_CORRECTION = 0.3
EDIT_COST_IN_ORDERS = 0.1  # Under `late_orders`. Up to ten edits are then worth one ordinary order on time.

FAR_SHARE = 0.5  # Of that, for an edit beyond the notice. The search counts a near move twice, to match.


def frozen_until(shop: Shop, request: RunTerms) -> int:
    """Until then every alternative follows the current schedule, while people choose."""
    if request.decision_time is None:
        return shop.clock + shop.decision_time
    return shop.clock + seconds_of(shop, request, "decision_time")


def seconds_of(shop: Shop, request: RunTerms, field: str) -> int:
    return shop.units.seconds(getattr(request, field), f"/solve/{field}", field)


def only_asks_for_a_date(shop: Shop) -> bool:
    """Returns whether this is a quote with no due date, which is no reason to disturb anybody."""
    return bool(shop.quoted_jobs) and all(shop.jobs[name].due is None for name in shop.quoted_jobs)


def corrects_its_lists(shop: Shop) -> bool:
    """Returns whether a list is put right when its machine comes free. There is no time to ask a planner then."""
    defaults = shop.defaults
    commits_at_once = defaults.get("replan") == "auto" and defaults.get("commit") == "recommended"
    if not commits_at_once or not shop.progress_is_reported or _machines_share_their_people(shop):
        return False
    return may_leave_the_lists(shop, with_defaults(shop, {}))


def _machines_share_their_people(shop: Shop) -> bool:
    """The choice is then between machines, and no one list can be put right by itself."""
    steps = shop.operations() if shop.resources else []
    return 2 * sum(any(need.is_for("run") for need in step.all_needs) for step in steps) > len(steps)


def may_leave_the_lists(shop: Shop, request: RunTerms) -> bool:
    """A look ahead knows only due dates. It would undo a plan that has another aim, starts late, or is a remedy's."""
    return request.objective in FOR_DUE_DATES and request.timing == "early" and not shop.protects_dates


def counting_of(shop: Shop, request: RunTerms) -> Counting:
    usual_notice = USUAL_NOTICE if request.objective == "delivery" and not only_asks_for_a_date(shop) else None
    return Counting(
        tolerance=seconds_of(shop, request, "tolerance") if request.stability == "start" else None,
        by_sequence=request.stability == "sequence",
        notice=usual_notice if request.notice is None else seconds_of(shop, request, "notice"),
    )


def edit_cost_of(shop: Shop, request: RunTerms, typical_step: float) -> float | None:
    """Returns it in the unit of the objective's metric. With None, the knee is recommended."""
    in_steps = EDIT_COST_IF_CORRECTED if corrects_its_lists(shop) else EDIT_COST_IN_STEPS
    usual = {"delivery": shop.units.amount(in_steps * typical_step), "late_orders": EDIT_COST_IN_ORDERS}
    return usual.get(request.objective) if request.edit_cost is None else request.edit_cost


def priced_moves(metrics: Metrics) -> float:
    """Returns how many times the price of a move an alternative costs."""
    far_moves = metrics["moved_operations"] - metrics["near_moves"]
    return metrics["near_moves"] + FAR_SHARE * far_moves


def seconds_allowed(request: RunTerms) -> float | None:
    """Returns None for a run that counts iterations, whose result must not depend on the clock."""
    counts_iterations = request.iterations is not None or request.algorithm == "djaya-paper"
    return None if counts_iterations else request.time_limit or DEFAULT_TIME_LIMIT


def stop_rule(request: RunTerms, other_seconds: float) -> solver.Stop:
    """The `other_seconds`, which the run needs before and after its search, come out of the limit, up to half of it."""
    if limit := seconds_allowed(request):
        return solver.MaxRuntime(max(limit - other_seconds, limit / 2))
    iterations = PAPER_ITERATIONS if request.iterations is None else request.iterations
    return solver.FirstOf(solver.MaxIterations(iterations), solver.MaxRuntime(request.time_limit or limits.TIME_LIMIT))


def objective_of(request: RunTerms) -> solver.Objective:
    return solver.Objective[request.objective.upper()]


def kernels_for(request: RunTerms) -> solver.Kernels:
    return solver.kernels_for(objective_of(request), solver.Algorithm(request.algorithm))
