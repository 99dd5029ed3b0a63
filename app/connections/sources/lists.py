"""Takes a source's list of orders or of materials to its shop, once, and only if it differs from the last."""

import hashlib
from datetime import datetime
from typing import Any, cast

from sqlalchemy.orm import Session

from app.connections.duty import Duty
from app.formats.spreadsheets.reading.grids import Grid
from app.formats.spreadsheets.reading.options import Reading
from app.service import spreadsheets
from app.service.states import shop_now
from app.service.views import Preview
from app.shop.model.units import stamp
from app.store import shops
from app.store.tables import EventRow

DIGEST_LENGTH = 32
SAME_LIST_AGAIN = 3600  # Seconds.


def take_list(duty: Duty, content: bytes | Grid, drawn_up: float) -> None:
    """The event's id holds the list's digest. So one transaction stores the list and the fact that it was read."""
    with duty.service.database.read() as session:
        last_id = shops.last_event_id_from(session, duty.row.shop, duty.row.id) or "0-"
        last = shops.find_event(session, duty.row.shop, duty.row.id, last_id)
        is_stale = last is not None and _says_something_new(duty, session, last)
    digest = _digest_of(content)
    duty.require_hold()  # Or a colleague may have read a newer list meanwhile.
    number, _, last_digest = last_id.partition("-")
    if digest != last_digest or is_stale:
        _send(duty, content, drawn_up, f"{int(number) + 1}-{digest}", is_preview=False)


def _says_something_new(duty: Duty, session: Session, last: EventRow) -> bool:
    """The same list of materials does, after a while: a purchase is still open, or the stock has not moved.

    The same bills do once there are new orders, as the lines of those were not read.
    """
    if last.type != "material_sync":
        return False
    if duty.service.now() >= last.created_at + SAME_LIST_AGAIN:
        return True
    if "uses" not in last.body:
        return False
    shop = shop_now(duty.service, session, shops.get_shop(session, duty.row.shop))
    read_at = shop.units.instant(datetime.fromisoformat(last.body["at"]), "")
    return any((job.arrived or 0) > read_at for job in shop.jobs.values())


def try_list(duty: Duty, content: bytes | Grid, drawn_up: float) -> str:
    preview = cast(Preview, _send(duty, content, drawn_up, "trial", is_preview=True))
    understood = preview["understood"]
    sizes = []
    if "jobs" in preview["request"]:
        sizes.append(f"It has {understood['orders']:,} orders, with {understood['steps_to_do']:,} steps to do.")
    if "materials" in understood:
        counts = "{materials:,} materials, {purchases:,} purchases and {uses:,} uses".format(**understood["materials"])
        sizes.append(f"It has {counts}.")
    return "\n".join([*sizes, *preview["notes"]])


def _send(duty: Duty, content: bytes | Grid, drawn_up: float, name: str, *, is_preview: bool) -> Any:
    service, shop_id = duty.service, duty.row.shop
    with service.database.read() as session:
        clock = shop_now(service, session, shops.get_shop(session, shop_id)).clock
    at = clock if clock > service.now() else int(drawn_up)  # A shop that is tried out may live in the future.
    upload = spreadsheets.Upload(content, Reading.model_validate(duty.row.settings["options"]), is_preview)
    fields = {"type": "job_sync", "id": name, "at": stamp(at)}
    return spreadsheets.import_jobs(service, shop_id, upload, fields, duty.sender, source=duty.row.id)


def _digest_of(content: bytes | Grid) -> str:
    """A database may return the same rows in another order."""
    plain = content if isinstance(content, bytes) else "\n".join(sorted(map(repr, content))).encode(errors="replace")
    return hashlib.sha256(plain).hexdigest()[:DIGEST_LENGTH]
