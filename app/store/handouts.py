"""The last list that each machine was handed."""

from collections.abc import Mapping, Sequence

from pydantic import TypeAdapter
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.shop.model.former.renaming import machine_now
from app.shop.model.machines import Renaming
from app.shop.views.lists.marks import Paper
from app.store.tables import HandoutRow

_RENAMINGS = TypeAdapter(tuple[Renaming, ...])


def last_serial(session: Session, shop: str) -> int:
    return session.scalar(select(func.max(HandoutRow.serial)).where(HandoutRow.shop == shop)) or 0


def papers_held(session: Session, shop: str, renamings: Sequence[Renaming]) -> dict[str, Paper]:
    """By the names that the machines have after these renamings."""
    return {machine: _paper(row) for machine, row in _rows_by_machine(session, shop, renamings)}


def hand_out(session: Session, shop: str, papers: Mapping[str, Paper], renamings: tuple[Renaming, ...]) -> None:
    serial = last_serial(session, shop) + 1
    rows = _rows_by_machine(session, shop, renamings)
    renamed = {machine: _paper(row) for machine, row in rows if machine != row.machine}
    papers = {**renamed, **papers}  # All rows get today's names, so that none is in another's way.
    for machine, row in rows:
        if machine in papers:
            session.delete(row)
    session.flush()
    names = _RENAMINGS.dump_python(renamings, mode="json")
    for machine, paper in papers.items():
        stored = {**paper._asdict(), "renamings": names}
        session.add(HandoutRow(shop=shop, machine=machine, serial=serial, paper=stored))


def _rows_by_machine(session: Session, shop: str, renamings: Sequence[Renaming]) -> list[tuple[str, HandoutRow]]:
    rows = session.scalars(select(HandoutRow).where(HandoutRow.shop == shop).order_by(HandoutRow.serial))
    return [
        (machine_now(row.machine, _RENAMINGS.validate_python(row.paper["renamings"]), renamings), row) for row in rows
    ]


def _paper(row: HandoutRow) -> Paper:
    return Paper(row.paper["handout"], row.paper["lines"])
