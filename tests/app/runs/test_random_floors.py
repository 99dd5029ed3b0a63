import random
from itertools import pairwise

import pytest

from tests.support.shops import at, insertion, job, shop, spans


def verify(schedule, jobs, before, clock):
    for name, body in jobs.items():
        places = [schedule.get(f"{name}.{step['id']}") for step in body["operations"]]
        if not any(places):
            assert before[f"{name}.{len(places)}"][2] <= clock, f"{name} is lost"
            continue
        assert all(
            end - start == step["machines"][machine]
            for step, (machine, start, end) in zip(body["operations"], places, strict=True)
        )
        assert all(one[2] <= other[1] for one, other in pairwise(places))
    for key, place in schedule.items():
        assert place == before[key] if key in before and before[key][1] < clock else place[1] >= clock
    assert all(one[0] != other[0] or one[2] <= other[1] for one, other in pairwise(sorted(schedule.values())))


@pytest.mark.parametrize("seed", range(12))
def test_on_random_shops_and_events_nothing_is_infeasible_rewritten_or_lost(api, seed):
    draw, jobs, clock = random.Random(seed), {}, 0

    def new_job():
        steps = [
            {name: draw.randint(1, 9) for name in draw.sample("ABC", draw.randint(1, 3))}
            for _ in range(draw.randint(1, 4))
        ]
        return jobs.setdefault(f"J{len(jobs)}", job(f"J{len(jobs)}", *steps))

    api.finish(api.create(shop(*(new_job() for _ in range(draw.randint(0, 6))), machines="ABC"))["run"])
    current = spans(api.get("schedule"))
    for number in range(6):
        named = clock + draw.randint(-3, 6)
        clock = max(clock, named)
        objective = draw.choice(["makespan", "total_flow_time", "max_workload", "total_workload"])
        run, listing = api.solve(
            insertion(f"e{number}", named, new_job(), solve={"objective": objective, "iterations": 1})
        )
        choices = [listing["keep"], *listing["alternatives"]]
        for alternative in choices:
            verify(spans(alternative), jobs, current, clock)
        if draw.random() < 0.7:
            clock += draw.randint(0, 2)
            reply = api.send("POST", f"runs/{run}/alternatives/{draw.choice(choices)['id']}/commit", {"at": at(clock)})
            assert reply.status_code in {200, 409}
            if reply.is_success:
                verify(spans(reply.json()), jobs, current, clock)
                current |= spans(reply.json())
