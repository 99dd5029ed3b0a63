"""Materials in the solver's numbers."""

from collections.abc import Iterable, Mapping

import solver
from app.shop.model.materials.flows import takes_of
from app.shop.model.shop import Shop
from app.shop.model.work import Job, Operation


class Bills:
    """For the timer, which is told the quantities anew before each pass. So here they are all 0."""

    def __init__(self, shop: Shop, steps: Iterable[Operation]) -> None:
        self.of_step = {step: list(takes_of(shop.jobs[step.job], step)) for step in steps if step.bill}
        names = dict.fromkeys(name for own in self.of_step.values() for name in own)
        self.number: Mapping[str, int] = {name: number for number, name in enumerate(names)}
        self.makers = [job for job in shop.jobs.values() if job.makes in self.number] if names else []

    def uses_of(self, step: Operation) -> list[solver.Item]:
        return [solver.Item(self.number[name], 0) for name in self.of_step.get(step, ())]

    def made_by(self, job: Job) -> solver.Item | None:
        return solver.Item(self.number[job.makes], 0) if job.makes and job.makes in self.number else None
