"""Whatever has happened in a shop, its machines can be told what to take, and their lists can be corrected."""

from app.shop.planning.adopt import adopt, plan_of
from app.shop.planning.drift import CORRECTION
from app.shop.planning.take_next.advice import advise
from app.shop.planning.take_next.candidates import Candidates
from app.shop.planning.take_next.correction import corrected, correction_in
from app.shop.requests.defaults import with_defaults
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.readiness import Readiness
from app.shop.timing.retire import as_planned, with_all_work

EAGER = {**CORRECTION, "objective": "delivery", "edit_cost": 0}


def verify_advice(whole):
    shop = with_all_work(whole)
    request = with_defaults(shop, EAGER)
    for machine in shop.real_machines:
        readiness = Readiness(shop, machine)
        if advice := advise(Candidates(readiness, request)):
            job = shop.jobs[advice.job]
            [step] = [one for one in job.operations if one.id == advice.operation]
            assert readiness.is_ready(step)
            assert not step.reported
            assert not shop.machines[machine].broken
            assert not step.pin or step.pin.machine == machine
    if whole.progress_is_reported and correction_in(whole, request):
        better = corrected(whole, request).alternatives[-1]
        adopt(Floor(whole), plan_of(as_planned(whole), better))
