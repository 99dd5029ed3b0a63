"""Small shops with an oven, F."""

from tests.support.shops import job, shop, step

OVEN = {"id": "F", "batch_capacity": 10}


def heated(name, machine, before, minutes, *later, **fields):
    """An order that goes over that machine and then into the oven."""
    return job(name, {machine: before}, step({"F": minutes}, **{"family": "harden", "size": 4, **fields}), *later)


def with_ovens(*jobs, **fields):
    return shop(*jobs, **{"machines": ["A", "B", OVEN], **fields})


def one_load(api, due=None, **fields):
    """J and K share a load from minute 30 to 150. K's part comes last, and K takes longest. J goes on to A."""
    jobs = heated("J", "A", 20, 90, {"A": 10}) | {"due": due}, heated("K", "B", 30, 120)
    schedule = {"J.1": ("A", 0), "J.2": ("F", 30), "J.3": ("A", 150), "K.1": ("B", 0), "K.2": ("F", 30)}
    api.create(with_ovens(*jobs, schedule=schedule, **fields))
