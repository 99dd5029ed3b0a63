"""A floor that does not ask what to take goes by its lists. So a list is put right just as its machine comes free."""

from dataclasses import replace
from typing import NamedTuple

import solver
from app.shop.model import limits
from app.shop.model.links import followers_in, precedence
from app.shop.model.opening import hours_of
from app.shop.model.shop import Shop
from app.shop.planning.alternatives import KEEP, Alternative, Choice, alternative_of
from app.shop.planning.basis import Basis
from app.shop.planning.forecast.instructions import HELP_DELAY
from app.shop.planning.take_next.advice import is_worth_a_look
from app.shop.planning.take_next.candidates import Candidate, Candidates
from app.shop.planning.take_next.look_ahead import LookAhead
from app.shop.planning.terms import COST_OF_A_CORRECTION
from app.shop.requests.bodies import RunTerms
from app.shop.timing.check.schedule import InfeasibleError
from app.shop.timing.freeze import Availability
from app.shop.timing.readiness import Readiness
from app.shop.timing.retire import as_planned, with_all_work
from app.shop.timing.risk.experience import habits_of, learn

MOST_MACHINES = 3  # That are looked at after one report, as its reply waits for that.


class Correction(NamedTuple):
    candidate: Candidate
    gain: float  # In weighted seconds.


def correction_in(whole: Shop, request: RunTerms) -> Correction | None:
    """Returns what a machine should take in place of what it would, if that is worth an edit."""
    shop = with_all_work(whole)
    for machine in _with_a_new_choice(shop):
        candidates = Candidates(Readiness(shop, machine), request)
        if candidates.all and is_worth_a_look(candidates) and (correction := _for_one_machine(candidates)):
            return None if _awaits_a_plan(shop) else correction
    return None


def _awaits_a_plan(shop: Shop) -> bool:
    """Returns whether some work could be planned but is not, as after a run that has failed. That takes a search."""
    unplaced = {step for step in shop.operations() if not step.placement}
    return bool(unplaced - Availability(shop, hours_of(shop)).blocked())


def _with_a_new_choice(shop: Shop) -> list[str]:
    """Returns the machine that has finished last, and the idle ones that could run what follows that step."""
    places = {step: step.placement for step in shop.operations() if step.placement}
    last_end = max((place.end for step, place in places.items() if step.reported_over), default=0)
    finished = [step for step, place in places.items() if step.reported_over and place.end == last_end]
    followers = followers_in(precedence(shop))
    machines = [places[step].machine for step in finished]
    machines += [machine for step in finished for later in followers[step] for machine in later.open_durations]
    busy = {place.machine for step, place in places.items() if step.reported and not step.reported_over}
    idle = [name for name in dict.fromkeys(machines) if name not in busy and not shop.machines[name].is_outside]
    return idle[:MOST_MACHINES]


def _for_one_machine(candidates: Candidates) -> Correction | None:
    helps = habits_of(candidates.shop.operations()).helps
    if len(candidates.all) == 1 and (helps or candidates.all[0].is_own):
        return None
    look_ahead = LookAhead(candidates)
    typical_step = look_ahead.costs.typical_step
    verdict = look_ahead.verdict(_taken_unasked(candidates.all, HELP_DELAY * typical_step if helps else None))
    best = verdict.best.candidate
    price = _price_of_an_edit(candidates.shop, candidates.request, typical_step)
    return Correction(best, verdict.gain) if best and verdict.gain > price * len(best.load) else None


def _taken_unasked(candidates: list[Candidate], help_delay: float | None) -> Candidate | None:
    """A floor goes by the starts that were committed. With no `help_delay`, each machine keeps to its own list."""
    if help_delay is None:
        return candidates[0] if candidates[0].is_own else None

    def turn(one: Candidate) -> float:
        booking = one.step.booking
        return (booking.start if booking else one.planned.start) + help_delay * (not one.is_own)

    return min(candidates, key=turn)


def _price_of_an_edit(shop: Shop, request: RunTerms, typical_step: float) -> float:
    """Returns it in weighted seconds. Under `late_orders`, an `edit_cost` counts orders, and so does not apply."""
    if request.edit_cost is None or request.objective == "late_orders":
        return COST_OF_A_CORRECTION * typical_step
    return request.edit_cost * shop.units.seconds(1, "", "edit_cost")


def corrected(whole: Shop, request: RunTerms) -> Choice:
    """Returns `keep`, and the same lists with the correction. `keep` is charged what it loses in the futures."""
    basis = Basis(as_planned(whole), request, learn(whole, request.variation), ())
    current = basis.situation.current
    keep = alternative_of(current, basis.measure(current))
    correction = correction_in(whole, request)
    better = correction and _with_the_correction(basis, correction.candidate)
    if not correction or not better:
        return Choice([keep], replace(keep, id=KEEP), keep.id)
    charged = better.metrics["delivery"] + whole.units.amount(round(correction.gain))
    keep = replace(keep, metrics=keep.metrics | {"delivery": charged})
    return Choice([keep, better], replace(keep, id=KEEP), better.id)


def _with_the_correction(basis: Basis, candidate: Candidate) -> Alternative | None:
    """Returns None if it would break a pin or a longest wait further on."""
    translation = basis.translation
    translation.put_first(candidate.load, candidate.place.machine)
    try:
        plan = solver.pulled_forward(translation.problem(min(translation.first_horizon(), limits.HORIZON)))
        table = translation.timetable(plan)
        metrics = basis.measure(table)
    except (solver.HorizonTooShortError, InfeasibleError):
        return None
    broken_steps = basis.wait_check.broken_steps
    return alternative_of(table, metrics) if broken_steps(table) <= broken_steps(basis.situation.current) else None
