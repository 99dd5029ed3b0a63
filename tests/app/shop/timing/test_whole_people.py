"""Pushing and the solver agree with trying every way to give each need one person."""

import random
from collections import Counter
from itertools import product

import pytest

import solver
from app.shop.model.people.amounts import WHOLE, parts
from app.shop.model.people.packing import Ask, pack

SKILLS = range(3)


def has_a_way(people, needs):
    able = [[number for number, skills in enumerate(people) if skill in skills] for skill, _ in needs]
    return any(
        all(
            sum(amount for (_, amount), chosen in zip(needs, way, strict=True) if chosen == person) <= WHOLE
            for person in way
        )
        for way in product(*able)
    )


def holders(people, skill):
    return [number for number, skills in enumerate(people) if skill in skills]


def solver_runs_them_at_once(people, needs):
    resources = [solver.Resource([(0, WHOLE)]) for _ in people]
    kinds = list(dict.fromkeys(needs))
    for skill, amount in kinds:
        fraction = solver.Fraction(amount, WHOLE) if amount < WHOLE else None
        resources.append(solver.Skill(holders(people, skill), fraction=fraction))
    links = [solver.Links([solver.Need(len(people) + kinds.index(need), need[1])]) for need in needs]
    jobs = [solver.Job([solver.Operation({machine: 10}, links=one)]) for machine, one in enumerate(links)]
    return (
        solver.keep(solver.build_problem(jobs, [solver.Machine()] * len(jobs), 1000, resources=resources)).value == 10
    )


@pytest.mark.parametrize("seed", range(5))
def test_on_small_teams(seed):
    draw = random.Random(seed)
    answers = set()
    for _ in range(60):
        people = [{skill, draw.choice(SKILLS)} for skill in SKILLS]
        needs = [(draw.choice(SKILLS), parts(draw.choice([1, 0.7, 0.5, 0.4, 0.3]))) for _ in range(5)]
        expected = has_a_way(people, needs)
        given = pack([WHOLE] * len(people), [Ask(holders(people, skill), amount) for skill, amount in needs]).given
        is_packed = given is not None and [list(one.values()) for one in given] == [[amount] for _, amount in needs]
        assert (is_packed, solver_runs_them_at_once(people, needs)) == (expected, expected), (people, needs)
        answers.add(expected)
    assert answers == {True, False}


@pytest.mark.parametrize("seed", range(5))
def test_a_large_team_with_nobody_to_spare(seed):
    """The needs are drawn from a way to serve them: each person has one whole need, or two halves of a skill."""
    draw = random.Random(seed)
    people = [{number % 3, draw.choice(SKILLS)} for number in range(40)]
    needs = []
    for skills in people:
        skill = draw.choice(sorted(skills))
        needs += draw.choice([[(skill, WHOLE)], 2 * [(skill, WHOLE // 2)]])
    draw.shuffle(needs)
    given = pack([WHOLE] * len(people), [Ask(holders(people, skill), amount) for skill, amount in needs]).given
    assert [list(one.values()) for one in given] == [[amount] for _, amount in needs]
    assert all(skill in people[holder] for (skill, _), [holder] in zip(needs, given, strict=True))
    assert set(sum(given, Counter()).values()) == {WHOLE}
    assert solver_runs_them_at_once(people, needs)
    assert not solver_runs_them_at_once(people, [*needs, (0, WHOLE // 2)])
