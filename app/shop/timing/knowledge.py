"""What is known of the work that has begun, and what only the plan says."""

from app.shop.model.links import precedence
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation, Placement


class Knowledge:
    """The shop must not change while this is in use."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._begun = {step for step in shop.operations() if step.reported and not step.is_only_assumed}
        self._over = {step for step in self._begun if step.reported_over}
        has_assumptions = not shop.progress_is_reported or any(step.is_only_assumed for step in shop.operations())
        if has_assumptions and self._begun:
            self._add_what_followers_show()

    def _add_what_followers_show(self) -> None:
        for step, awaited in reversed(precedence(self._shop).items()):
            if step in self._begun:
                self._begun.update(awaited)
                self._over.update(other for other in awaited if step in self._over or not other.passes_on)

    def is_assumed(self, step: Operation, place: Placement) -> bool:
        """Returns whether it is running or done in that place only because the plan says so."""
        shop = self._shop
        if shop.has_ended(step, place):
            return step not in self._over
        if step.is_open_gate and step not in self._begun:
            return any(one.id in step.after and one not in self._over for one in shop.jobs[step.job].operations)
        has_begun = place.setup_start < shop.clock and not shop.progress_is_reported and not step.slides
        return (has_begun or step.is_only_assumed) and step not in self._begun

    def is_assumed_finished(self, job: Job) -> bool:
        is_known = all(step in self._over for step in job.last_steps)
        return not job.cancelled and not is_known and self._shop.has_finished(job)
