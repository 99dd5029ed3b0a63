"""With a notice, the move of a near operation counts twice."""

from dataclasses import replace

import pytest

from solver import MaxIterations, Objective, Options, solve
from tests.support.tiny.floors import Floor, places_of, random_floor


def near_in(floor, places):
    """`places` has a (machine, start) for each operation, or None."""
    lengths = [place and step.durations[place[0]] for (step, _, _), place in zip(floor.operations, places, strict=True)]
    listed = sorted(place[:2] for place, length in zip(places, lengths, strict=True) if length)
    heads = {one for machine, _ in listed for one in [other for other in listed if other[0] == machine][:2]}
    return [
        bool(place and (place[1] < floor.machines[place[0]].notice_until or (length and place[:2] in heads)))
        for place, length in zip(places, lengths, strict=True)
    ]


class NearOnly(Floor):
    def near_moves(self, places):
        was_near = near_in(self, [step.current for step, _, _ in self.operations])
        near = iter([was or now for was, now in zip(was_near, near_in(self, places), strict=True)])
        jobs = [
            replace(
                job,
                operations=[
                    step if next(near) else replace(step, current=None, fixed_start=False) for step in job.operations
                ],
            )
            for job in self.jobs
        ]
        return Floor(jobs, self.machines, self.tolerance, self.by_sequence).measure(Objective.MAKESPAN, places)[0]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("by_sequence", [False, True])
def test_each_plan_counts_all_its_moves_and_the_near_ones_again(seed, by_sequence):
    floor = random_floor(seed, jobs=6, by_sequence=by_sequence)
    machines = [replace(machine, notice_until=4 * seed) for machine in floor.machines]
    floor = NearOnly(floor.jobs, machines, floor.tolerance, by_sequence)
    objective = list(Objective)[seed % len(Objective)]
    found = solve(floor.problem, objective, MaxIterations(1), seed, Options(threads=1, checks_moves=True))
    assert found.plans[0].moved == 0
    for plan in found.plans:
        places = places_of(plan)
        assert plan.moved == floor.measure(objective, places)[0] + floor.near_moves(places)
    assert all(floor.is_feasible(places_of(plan)) for plan in found.plans)
