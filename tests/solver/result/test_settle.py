import pytest

from solver import MaxIterations, Objective, Operation, Options, Slot, solve
from tests.support.problems import problem_of
from tests.support.tiny.floors import places_of, random_floor


def test_work_that_need_not_give_way_stays_where_it_was():
    bystanders = [[Operation({1: 2}, current=Slot(1, start))] for start in (9, 1, 5)]
    problem = problem_of([Operation({0: 5}, current=Slot(0, 3))], *bystanders, [{0: 4}, {2: 10}], machines=3)
    assert solve(problem, Objective.MAKESPAN, MaxIterations(1)).plans[0].start.tolist() == [4, 9, 1, 5, 0, 4]


@pytest.mark.parametrize("rich", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_no_operation_is_left_that_could_return_to_its_old_start_for_free(seed, rich):
    floor, objective = random_floor(seed, rich=rich), Objective(seed % len(Objective))
    raw, settled = (
        solve(floor.problem, objective, MaxIterations(1), seed, Options(settle=flag)) for flag in (False, True)
    )
    assert all(any(one.moved <= plan.moved and one.value <= plan.value for one in settled.plans) for plan in raw.plans)
    for plan in settled.plans:
        places = places_of(plan)
        assert floor.is_feasible(places)
        assert floor.measure(objective, places) == (plan.moved, plan.value)
        for index, (step, _, _) in enumerate(floor.operations):
            machine, start, _ = places[index]
            if step.current and start != step.current.start:
                end = floor.work(machine, step.current.start, step.durations[machine])
                back = [*places[:index], (machine, step.current.start, end), *places[index + 1 :]]
                worse = zip(floor.standing(objective, back), floor.standing(objective, places), strict=True)
                costs = any(then > now for then, now in worse) or end > plan.end.max()
                assert costs or not floor.is_feasible(back)
