"""Random shops, as request bodies."""

import math
import random
from collections import Counter
from datetime import UTC, datetime, timedelta
from typing import Any

START = datetime(2027, 1, 4, 6, tzinfo=UTC)
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
FAMILIES = ["iron", "steel", "bronze", "plastic"]
CALENDARS = {
    "two shifts": {"weekly": [{"days": WEEKDAYS, "from": "06:00", "to": "22:00"}]},
    "days": {
        "weekly": [
            {"days": WEEKDAYS, "from": "06:00", "to": "12:00"},
            {"days": WEEKDAYS, "from": "12:30", "to": "18:00"},
        ]
    },
}
SHIFTS = {
    "early": {"weekly": [{"days": WEEKDAYS, "from": "06:00", "to": "14:00"}]},
    "late": {"weekly": [{"days": WEEKDAYS, "from": "14:00", "to": "22:00"}]},
}
CREW_SHARES = {"early": 0.1, "late": 0.07}  # People on each shift, for each order.
SKILLS = 5
ORDERS_AN_OVEN = 60
PLANT_DAYS = 15
# Jobs, machines and operations, from the paper's smallest case to its largest.
PAPER_SIZES = [(8, 8, 64), (10, 8, 90), (12, 10, 130), (14, 10, 170), (16, 12, 220), (18, 15, 290), (20, 15, 355)]


def generate_shop(jobs: int, machines: int, operations: int, seed: int = 0) -> dict[str, Any]:
    """An operation takes 5 to 60 minutes, give or take a quarter on each of its 1 to 6 machines."""
    draw, names = random.Random(seed), [f"M{number + 1}" for number in range(machines)]

    def operation(step: int) -> dict[str, Any]:
        base, eligible = draw.randint(5, 60), draw.sample(names, draw.randint(1, min(6, max(1, machines // 2))))
        return {"id": str(step), "machines": {name: round(base * draw.uniform(0.75, 1.25)) for name in eligible}}

    lengths = [operations // jobs + (number < operations % jobs) for number in range(jobs)]
    return {
        "id": f"shop-{operations}",
        "start": START.isoformat(),
        "machines": [{"id": name} for name in names],
        "jobs": [
            {"id": f"J{number}", "operations": [operation(step) for step in range(length)]}
            for number, length in enumerate(lengths)
        ],
    }


def generate_real_floor(jobs: int, machines: int, operations: int, seed: int = 0) -> dict[str, Any]:
    """The same with two calendars, changeovers on every third machine, some unpausable work, and tight due dates."""
    shop, draw = generate_shop(jobs, machines, operations, seed), random.Random(seed)
    shop["id"], shop["calendars"] = f"floor-{operations}", CALENDARS
    for number, machine in enumerate(shop["machines"]):
        machine["calendar"] = "days" if number % 4 == 1 else "two shifts"
        if number % 3 == 0:
            pairs = [(one, other) for one in FAMILIES for other in FAMILIES if one != other]
            machine["setups"] = [{"from": one, "to": other, "duration": draw.randint(5, 25)} for one, other in pairs]
    working_minutes = 33 * operations / machines
    for job in shop["jobs"]:
        family, due = draw.choice(FAMILIES), round(working_minutes * draw.uniform(0.4, 1.0))
        job["due"] = (START + timedelta(days=due // 960, minutes=due % 960)).isoformat()
        job["weight"] = draw.choice([1, 1, 2, 4])
        for operation in job["operations"]:
            operation["family"], operation["pausable"] = family, draw.random() > 0.1
    return shop


def generate_job_shop(jobs: int, machines: int, seed: int = 0) -> dict[str, Any]:
    """Every job visits every machine once, in an order of its own, for 1 to 99 minutes."""
    draw, names = random.Random(seed), [f"M{number + 1}" for number in range(machines)]

    def routing() -> list[dict[str, Any]]:
        return [{"id": name, "machines": {name: draw.randint(1, 99)}} for name in draw.sample(names, machines)]

    return {
        "id": f"jobshop-{jobs * machines}",
        "start": START.isoformat(),
        "machines": [{"id": name} for name in names],
        "jobs": [{"id": f"J{number}", "operations": routing()} for number in range(jobs)],
    }


def generate_plant(orders: int, seed: int = 0) -> dict[str, Any]:
    """Groups of equal machines on two shifts, six products, and three weeks of due dates at up to 90% load."""
    draw, groups = random.Random(seed), [f"G{number + 1}" for number in range(9)]
    products = [
        [(group, draw.uniform(0.4, 1.6)) for group in draw.sample(groups, draw.randint(4, 7))] for _ in range(6)
    ]
    jobs, work = [], Counter[str]()
    for number in range(orders):
        lot, family = draw.randint(60, 600), draw.choice(FAMILIES)
        steps = [
            {"id": group, "group": group, "duration": round(lot * effort), "family": family}
            for group, effort in draw.choice(products)
        ]
        work.update({step["group"]: step["duration"] for step in steps})
        day = 2 + number * (PLANT_DAYS - 2) // orders
        due = START + timedelta(weeks=day // 5, days=day % 5, hours=12)
        jobs.append(
            {"id": f"O{number}", "due": due.isoformat(), "weight": draw.choice([1, 1, 2, 4]), "operations": steps}
        )
    changeover = [{"from": "*", "to": "*", "duration": 20}]
    machines = [
        {
            "id": f"{group}-{number}",
            "groups": [group],
            "calendar": "two shifts",
            "setups": changeover if group in groups[:3] else [],
        }
        for group, minutes in work.items()
        for number in range(math.ceil(minutes / (0.9 * PLANT_DAYS * 960)))
    ]
    name = f"plant-{orders}-{seed}"
    return {"id": name, "start": START.isoformat(), "calendars": CALENDARS, "machines": machines, "jobs": jobs}


def generate_staffed_plant(orders: int, seed: int = 0) -> dict[str, Any]:
    """The same with too few operators, and fewer on the late shift; setters, moulds, drying, transport and assembly."""
    shop, draw = generate_plant(orders, seed), random.Random(seed)
    machines = len(shop["machines"])
    shop["id"] = f"staffed-{orders}-{seed}"
    shop["calendars"] = CALENDARS | SHIFTS
    crews = [{"calendar": name, "amount": math.ceil(share * orders)} for name, share in CREW_SHARES.items()]
    shop["resources"] = [
        {"id": "operators", "capacity": crews},
        {"id": "setters", "capacity": max(1, machines // 15)},
        *({"id": f"{family} mould", "capacity": max(1, orders // 100), "stays": True} for family in FAMILIES),
    ]
    shop["transport"] = [{"from": "*", "to": "*", "duration": 15}]
    attention = {machine["groups"][0]: draw.choice([0.5, 1]) for machine in shop["machines"]}
    for number, job in enumerate(shop["jobs"]):
        steps = job["operations"]
        for step in steps:
            step["needs"] = [
                {"resource": "operators", "amount": attention[step["group"]], "during": "run"},
                {"resource": "setters", "during": "setup"},
            ]
        steps[0]["needs"].append({"resource": f"{steps[0]['family']} mould"})
        draw.choice(steps[:-1])["wait"] = draw.choice([60, 240, 720])
        if number and draw.random() < 0.15:
            job["after"] = [shop["jobs"][draw.randrange(max(0, number - orders // 2), number)]["id"]]
    return shop


def generate_skilled_plant(orders: int, seed: int = 0) -> dict[str, Any]:
    """A plant with too few people, each on one shift and with two or three skills. Each shift has every skill.

    Each group of machines needs one of the skills to run, and a changeover needs someone who can set.
    """
    shop, draw = generate_plant(orders, seed), random.Random(seed)
    skills = ["set", *(f"skill {number}" for number in range(1, SKILLS))]
    shop["id"] = f"skilled-{orders}-{seed}"
    shop["calendars"] = CALENDARS | SHIFTS
    shop["resources"] = []
    for shift, share in CREW_SHARES.items():
        count = math.ceil(share * orders)
        dealt = draw.sample(skills, len(skills))
        for number in range(count):
            own = dict.fromkeys([*dealt[number::count], *draw.sample(skills, draw.randint(2, 3))])
            kept = list(own)[: max(len(dealt[number::count]), draw.randint(2, 3))]
            shop["resources"].append({"id": f"{shift} {number}", "calendar": shift, "skills": kept})
    groups = dict.fromkeys(machine["groups"][0] for machine in shop["machines"])
    needs = {group: (skills[1 + number % (SKILLS - 1)], draw.choice([0.5, 1])) for number, group in enumerate(groups)}
    for step in (step for job in shop["jobs"] for step in job["operations"]):
        skill, amount = needs[step["group"]]
        step["needs"] = [{"skill": skill, "amount": amount, "during": "run"}, {"skill": "set", "during": "setup"}]
    return shop


def generate_oven_plant(orders: int, seed: int = 0) -> dict[str, Any]:
    """A plant in which each order is heated once, for a time that follows from its family and its part.

    The ovens run round the clock. They would be full for all three weeks if each load held two orders.
    """
    shop, draw = generate_plant(orders, seed), random.Random(seed)
    shop["id"] = f"ovens-{orders}-{seed}"
    count = math.ceil(orders / ORDERS_AN_OVEN)
    usual_time = 2 * count * 3 * 7 * 1440 / orders
    recipes = {family: usual_time * draw.uniform(0.6, 1.2) for family in FAMILIES}
    shop["machines"] += [{"id": f"oven-{n}", "groups": ["ovens"], "batch_capacity": 12} for n in range(count)]
    for job in shop["jobs"]:
        steps = job["operations"]
        family = steps[0]["family"]
        minutes = round(recipes[family] * draw.choice([0.8, 1, 1, 1.2]))
        heat = {"id": "heat", "group": "ovens", "duration": minutes, "family": family, "size": draw.randint(1, 6)}
        steps.insert(draw.randint(1, len(steps) - 1), heat)
    return shop
