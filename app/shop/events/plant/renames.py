"""Machines, resources and calendars get other names. Nothing else changes."""

from collections.abc import Collection, Mapping

from pydantic import Field

from app.errors import InvalidError, pointer, refuse_or_lose
from app.shop.events.base import Change
from app.shop.model import limits
from app.shop.model.former.renaming import rename
from app.shop.model.machines import Renaming
from app.shop.requests.fields import Id, Request


class Renames(Request):
    """Each maps old names to new ones."""

    calendars: dict[Id, Id] = Field({}, max_length=limits.CALENDARS)
    resources: dict[Id, Id] = Field({}, max_length=limits.RESOURCES)
    machines: dict[Id, Id] = Field({}, max_length=limits.MACHINES)

    def carry_out(self, change: Change) -> None:
        shop = change.shop
        renaming = Renaming(
            machines=_possible(change, "machine", self.machines, shop.machines),
            resources=_possible(change, "resource", self.resources, shop.resources),
            calendars=_possible(change, "calendar", self.calendars, shop.calendars),
        )
        if not any(renaming):
            return
        if len(shop.renamings) == limits.RENAMINGS:
            raise InvalidError.at("/rename", f"a shop's plant may be renamed {limits.RENAMINGS:,} times (the limit)")
        _require_no_group(change, renaming.machines)
        rename(shop, renaming)
        names = renaming.machines
        change.past = {
            step: old._replace(machine=names.get(old.machine, old.machine)) for step, old in change.past.items()
        }
        change.floor.replan(change.past)


def _possible(change: Change, kind: str, wanted: Mapping[str, str], existing: Collection[str]) -> dict[str, str]:
    """Two things may swap their names."""
    names = {}
    for old, new in wanted.items():
        if old not in existing:
            refuse_or_lose(pointer("rename", f"{kind}s", old), f"there is no {kind} {old}", change.losses)
        elif old != new:
            names[old] = new
    taken = set(existing) - names.keys()
    for old, new in names.items():
        if new in taken:
            detail = f"{kind} {old} cannot be called {new}, as another {kind} has or had that name"
            raise InvalidError.at(pointer("rename", f"{kind}s", old), detail, "name_taken", name=new)
        taken.add(new)
    return names


def _require_no_group(change: Change, names: Mapping[str, str]) -> None:
    """A machine's name outranks a group's, so it would take all the work of that group."""
    machines = change.shop.machines
    for old, new in names.items():
        if any(new in machine.groups for machine in machines.values() if machine.id != old and not machine.is_removed):
            detail = f"machine {old} cannot be called {new}, as a group of other machines has that name"
            raise InvalidError.at(pointer("rename", "machines", old), detail, "name_taken", name=new)
