"""Takes back an event or a commit: goes back to the shop before it, and does again all that came after."""

from collections.abc import Sequence
from functools import partial

from app.errors import InvalidError, NotFoundError
from app.messages.message import MAX_SENTENCES
from app.messages.warnings import Warn
from app.service.admin.keys import Identity, Role
from app.service.history.record import Record, StoredRecord
from app.service.history.replay import Replay
from app.service.ledger import Ledger
from app.shop.events.base import Change
from app.shop.events.consequences import Outlook
from app.shop.events.retraction import Retraction, lies_in_time_taken_back
from app.shop.model import limits
from app.shop.model.shop import Shop
from app.shop.timing.pushing.floor import Floor
from app.store import archive, journal, shops
from app.store.tables import JournalRow

TOO_OLD = "was stored by an earlier release, which kept too little to take it back"
OUT_OF_REACH = "too-old-to-retract"


def retract(ledger: Ledger, event: Retraction, entry: JournalRow, source: str, caller: Identity) -> Change:
    """Fills in the retraction's own `entry`. Unless it is a what-if, the ledger's shop is then the new one."""
    old, retractions = ledger.copy(), journal.retractions(ledger.session, ledger.row.id)
    target = _entry_of_commit(ledger, event.version) if event.version else _entry_of_event(ledger, event, source)
    _require_retractable(ledger, target, journal.taken_back(retractions), "/version" if event.version else "/event")
    if purpose := _planners_part(ledger, target):
        caller.require_role(Role.PLANNER, purpose)
    change = take_back(StoredRecord(ledger), event, entry, target, retractions, old)
    if change.shop.defaults.get("commit") != old.shop.defaults.get("commit"):
        caller.require_role(Role.PLANNER, "a retraction that changes `defaults.commit`")
    if not event.what_if:
        ledger.floor = change.floor
        assert entry.reach is not None, "take_back sets it"
        withdraw = partial(archive.withdraw, ledger.session, ledger.row.id, entry.reach, ledger.revision.number + 1)
        ledger.last_writes.append(withdraw)
    return change


def take_back(
    record: Record, event: Retraction, entry: JournalRow, target: JournalRow, earlier: Sequence[JournalRow], old: Floor
) -> Change:
    """Returns the shop without the `target`. The `earlier` retractions come newest first."""
    entry.retracts = reach = target.before
    for one in earlier:  # The shop before the target may hold what these took back.
        if one.reach is not None and one.before >= reach:
            reach = min(reach, one.reach)
    entry.reach = reach
    replay = Replay(record, reach, journal.taken_back([entry, *earlier]))
    return _conclude(replay, event, entry, old, _time_of(record, target, old.shop))


def _entry_of_event(ledger: Ledger, event: Retraction, source: str) -> JournalRow:
    found = shops.events_with_id(ledger.session, ledger.row.id, str(event.event))
    own = [row for row in found if row.source == (source if event.source is None else event.source)]
    found = own if own or event.source is not None else found
    if len(found) != 1:
        fault = "several sources have sent an event {}; name one in `source`" if found else "there is no event {}"
        raise InvalidError.at("/event", fault.format(event.event))
    if entry := journal.entry_of_event(ledger.session, ledger.row.id, found[0].serial):
        return entry
    if found[0].body.get("what_if"):
        raise InvalidError.at("/event", f"event {event.event} was a what-if, which changed nothing")
    raise InvalidError.at("/event", f"event {event.event} {TOO_OLD}").of_kind(OUT_OF_REACH)


def _entry_of_commit(ledger: Ledger, number: int) -> JournalRow:
    try:
        version = shops.get_version(ledger.session, ledger.row.id, number)
    except NotFoundError as error:
        raise InvalidError.at("/version", error.detail) from None
    if version.cause["type"] != "commit":
        advice = f"; retract the event {version.cause['event']}" if "event" in version.cause else ""
        raise InvalidError.at("/version", f"version {number} is not a commit{advice}")
    if entry := journal.entry_of_version(ledger.session, ledger.row.id, number, version.revision):
        return entry
    raise InvalidError.at("/version", f"version {number} {TOO_OLD}").of_kind(OUT_OF_REACH)


def _require_retractable(ledger: Ledger, target: JournalRow, taken_back: dict[int, JournalRow], place: str) -> None:
    if by := taken_back.get(target.before):
        detail = f"that was taken back already, by event {StoredRecord(ledger).event_of(by).id}"
        raise InvalidError.at(place, detail).of_kind("already-retracted")
    if journal.count_events_after(ledger.session, target) > limits.RETRACTION_REACH:
        detail = f"a retraction reaches back {limits.RETRACTION_REACH:,} events (the limit)"
        raise InvalidError.at(place, detail).of_kind(OUT_OF_REACH)


def _planners_part(ledger: Ledger, entry: JournalRow) -> str | None:
    """A retraction needs the role that its event needed. Returns what only a planner may take back, if anything."""
    while entry.run is None:
        if field := StoredRecord(ledger).event_of(entry).committing_field():
            return f"taking back an event with `{field}`"
        if entry.retracts is None:
            return None
        [entry] = journal.entries_numbered(ledger.session, entry.shop, [entry.retracts])
    return "taking back a commit"


def _time_of(record: Record, entry: JournalRow, shop: Shop) -> int:
    if entry.event is not None:
        return shop.units.instant(record.event_of(entry).at, "/at")
    return shop.clock if entry.at is None else entry.at


def _conclude(replay: Replay, event: Retraction, entry: JournalRow, old: Floor, retracted_at: int) -> Change:
    floor, shop, outlook = replay.floor, replay.shop, Outlook(old)
    at = shop.units.instant(event.at, "/at")
    if lies_in_time_taken_back(at, retracted_at=retracted_at, old_clock=old.shop.clock, new_clock=shop.clock):
        at = shop.clock
    elif at != old.shop.clock:  # one that only echoes the clock must not hold it there, should that be taken back too
        entry.at = at
    floor.advance(at, entry.now)
    floor.check()
    change = Change(floor, at, {})
    for misfit, reason in replay.misfits.items():
        change.warnings.add(Warn.NO_LONGER_FITS(entry=misfit, reason=reason))
    if untold := list(replay.misfits)[MAX_SENTENCES:]:
        change.warnings.add(Warn.OTHERS_NO_LONGER_FIT(entries=untold))
    change.warnings.extend(outlook.warnings_for_another(change))
    return change
