"""The objective `LATE_ORDERS`. The exhaustive tests hold it to tiny shops of every kind too."""

import heapq
import random

import pytest

from solver import Job, Machine, MaxIterations, Objective, Operation, build_problem, solve


def fewest_late(jobs):
    """Moore and Hodgson's rule, which is exact for one machine and equal weights."""
    lengths = []
    for length, due in sorted(jobs, key=lambda job: job[1]):
        heapq.heappush(lengths, -length)
        if -sum(lengths) > due:
            heapq.heappop(lengths)
    return len(jobs) - len(lengths)


def best_plan(jobs):
    return solve(build_problem(jobs, [Machine()]), Objective.LATE_ORDERS, MaxIterations(3)).plans[-1]


@pytest.mark.parametrize("seed", range(3))
def test_on_one_machine_it_finds_the_fewest_late_jobs(seed):
    draw = random.Random(seed)
    jobs = [(draw.randint(1, 30), draw.randint(20, 250)) for _ in range(25)]
    assert best_plan([Job([Operation({0: length})], due=due) for length, due in jobs]).value == fewest_late(jobs)


def test_a_weighty_job_outweighs_two_others_which_then_end_as_soon_as_they_can():
    jobs = [Job([Operation({0: length})], due=10, weight=weight) for length, weight in [(6, 1), (10, 3), (4, 1)]]
    plan = best_plan(jobs)
    assert (plan.value, plan.end.tolist()) == (2, [20, 10, 14])
