"""Finds what an event names."""

from app.errors import InvalidError
from app.shop.model.machines import Machine
from app.shop.model.shop import Shop
from app.shop.model.work import Job


def named_machine(shop: Shop, name: str, place: str = "/machine") -> Machine:
    if name not in shop.machines:
        raise InvalidError.at(place, f"there is no machine {name}")
    return shop.machines[name]


def named_job(shop: Shop, name: str, place: str) -> Job:
    if name not in shop.jobs:
        raise InvalidError.at(place, f"there is no job {name}")
    return shop.jobs[name]
