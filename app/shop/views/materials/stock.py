"""The materials that matter, and one material's stock over time."""

from collections.abc import Iterator

from app.shop.model.materials.flows import counted_at, in_units, is_assumed_received, is_overdue
from app.shop.model.materials.ledger import Account, Ledger
from app.shop.model.materials.pegging import Pegging
from app.shop.model.shop import Shop
from app.shop.model.worktime.spans import FOREVER
from app.shop.views.materials.shapes import Flow, MaterialPage, MaterialRow, MaterialView, OnOrder
from app.shop.views.materials.shortages import short_by, still_wanted
from app.shop.views.materials.sources import Sources

MOST_FLOWS = 2_000


def material_page(shop: Shop, search: str | None, page: slice) -> MaterialPage:
    """It has those that open work uses or that need a count, the most pressing first. A `search` finds any other."""
    if search is None:
        pegging = Pegging(Ledger(shop, also=shop.stock_moves))
        rows = [_row(pegging, account) for account in pegging.ledger.accounts.values()]
        rows = [row for row in rows if row["wanted"] or row["needs_count"]]
        rows.sort(
            key=lambda row: (
                not row["short"],
                not row["needs_count"],
                not row["has_overdue"],
                -row["waiting_jobs"],
                row["id"],
            )
        )
        count = len(rows)
        rows = rows[page]
    else:
        names = _named_like(shop, search)
        pegging = Pegging(Ledger(shop, also=names[page]))
        rows = [_row(pegging, pegging.ledger.accounts[name]) for name in names[page]]
        count = len(names)
    return MaterialPage(materials=rows, total=len(shop.materials), next=str(page.stop) if page.stop < count else None)


def _named_like(shop: Shop, search: str) -> list[str]:
    wanted = search.casefold()
    texts = ((name, [name, *(one.details or {}).values()]) for name, one in shop.materials.items())
    return sorted(name for name, own in texts if any(wanted in text.casefold() for text in own))


def _row(pegging: Pegging, account: Account) -> MaterialRow:
    shop = pegging.ledger.shop
    material = shop.materials[account.material]
    awaited = [lot for lot in account.lots if not pegging.is_there(lot)]
    purchases = [lot for lot in awaited if lot.kind == "purchase"]
    return MaterialRow(
        id=account.material,
        stock=in_units(account.level_at(shop.clock)),
        counted_at=shop.units.stamp(counted_at(shop, account.material)),
        needs_count=account.is_overdrawn,
        wanted=in_units(still_wanted(account, shop.clock)),
        on_order=in_units(sum(lot.quantity for lot in purchases)),
        to_be_made=in_units(sum(lot.quantity for lot in awaited if lot.kind == "job")),
        short=in_units(short_by(account, shop.clock)),
        waiting_jobs=len(
            {peg.step.job for peg in pegging.of_material[account.material] if not pegging.is_there(peg.lot)}
        ),
        has_overdue=any(lot.is_in_doubt for lot in purchases),
        time_to_buy=None if material.time_to_buy is None else shop.units.amount(material.time_to_buy),
        details=dict(material.details or {}),
    )


def material_view(shop: Shop, name: str) -> MaterialView:
    sources = Sources(shop, also=[name])
    account = sources.pegging.ledger.accounts[name]
    flows = _flows(sources, account)
    return MaterialView(
        **_row(sources.pegging, account),
        purchases=list(_on_order(shop, name)),
        flows=flows[:MOST_FLOWS],
        later_flows=max(len(flows) - MOST_FLOWS, 0),
    )


def _on_order(shop: Shop, material: str) -> Iterator[OnOrder]:
    own = [(name, one) for name, one in shop.purchases.items() if one.material == material and one.quantity]
    for name, purchase in sorted(own, key=lambda entry: entry[1].expected):
        row = OnOrder(
            id=name, quantity=purchase.quantity, expected=shop.units.stamp(purchase.expected), state="expected"
        )
        if is_overdue(shop, purchase):
            row["state"] = "overdue"
        elif is_assumed_received(shop, purchase):
            row["state"] = "assumed"
        yield row


def _flows(sources: Sources, account: Account) -> list[Flow]:
    """Returns what is still to come and to go. In one second, what comes is first."""
    pegging = sources.pegging
    shop = pegging.ledger.shop
    entries = [
        (
            lot.time,
            lot.quantity,
            Flow(at=None, quantity=in_units(lot.quantity), stock=None, sources=[sources.of_lot(lot)]),
        )
        for lot in account.lots
        if not pegging.is_there(lot)
    ]
    for take in account.takes:
        if take.is_wanted and not take.has_gone_by(shop.clock):
            lots = [
                peg.lot for peg in pegging.of_step.get(take.step, ()) if peg.material == account.material and peg.lot
            ]
            own = [
                source
                for number, source in enumerate(map(sources.of_lot, lots))
                if number == 0 or source != {"kind": "stock"}
            ]
            flow = Flow(
                at=None,
                quantity=-in_units(take.quantity),
                stock=None,
                job=take.step.job,
                operation=take.step.id,
                sources=own,
            )
            entries.append((FOREVER if take.start is None else take.start, -take.quantity, flow))
    entries.sort(key=lambda entry: (entry[0], entry[1] < 0))
    level = account.level_at(shop.clock)
    for time, quantity, flow in entries:
        level += quantity
        if time < FOREVER:
            flow["at"] = shop.units.stamp(time)
            flow["stock"] = in_units(level)
    return [flow for _, _, flow in entries]
