"""Takes back an event or a commit: goes back to the shop before it, and does again all that came after."""

from functools import partial

from app.errors import MAX_SENTENCES, InvalidError, NotFoundError
from app.formats.case import EVENT
from app.service.admin.keys import Identity, Role
from app.service.ledger import Ledger
from app.service.states import planned_for
from app.shop.events.apply import apply
from app.shop.events.base import Change, Event
from app.shop.events.consequences import Outlook
from app.shop.events.retraction import Retraction, lies_in_time_taken_back
from app.shop.model import limits
from app.shop.model.shop import Shop
from app.shop.planning.adopt import OvertakenError, adopt, plan_of
from app.shop.requests.explain import parse
from app.shop.timing.pushing.floor import Floor
from app.shop.timing.retire import note_version
from app.store import archive, journal, runs, shops
from app.store.states.image import Image
from app.store.tables import JournalRow

TOO_OLD = "was stored by an earlier release, which kept too little to take it back"


def retract(ledger: Ledger, event: Retraction, entry: JournalRow, source: str, caller: Identity) -> Change:
    """Fills in the retraction's own `entry`. Unless it is a what-if, the ledger's shop is then the new one."""
    old, retractions = ledger.copy(), journal.retractions(ledger.session, ledger.row.id)
    target = _entry_of_commit(ledger, event.version) if event.version else _entry_of_event(ledger, event, source)
    _require_retractable(ledger, target, journal.taken_back(retractions), "/version" if event.version else "/event")
    entry.retracts, entry.reach = target.before, target.before
    for earlier in retractions:  # the shop before the target may hold what these took back
        if earlier.reach is not None and earlier.before >= entry.reach:
            entry.reach = min(entry.reach, earlier.reach)
    replay = _Replay(ledger, entry.reach, set(journal.taken_back([entry, *retractions])))
    if _is_about_a_commit(ledger, target) or (
        replay.shop.defaults.get("commit") and not old.shop.defaults.get("commit")
    ):
        caller.require_role(Role.PLANNER, "taking back a commit, or bringing back defaults that commit,")
    change = _conclude(replay, event, entry, old, _time_of(ledger, target, old.shop))
    if not event.what_if:
        ledger.floor = replay.floor
        withdraw = partial(archive.withdraw, ledger.session, ledger.row.id, entry.reach, ledger.revision.number + 1)
        ledger.last_writes.append(withdraw)
    return change


def _entry_of_event(ledger: Ledger, event: Retraction, source: str) -> JournalRow:
    found = shops.events_with_id(ledger.session, ledger.row.id, str(event.event))
    own = [row for row in found if row.source == (source if event.source is None else event.source)]
    found = own if own or event.source is not None else found
    if len(found) != 1:
        fault = "several sources have sent an event {}; name one in `source`" if found else "there is no event {}"
        raise InvalidError.at("/event", fault.format(event.event))
    if entry := journal.entry_of_event(ledger.session, ledger.row.id, found[0].serial):
        return entry
    fault = "was a what-if, which changed nothing" if found[0].body.get("what_if") else TOO_OLD
    raise InvalidError.at("/event", f"event {event.event} {fault}")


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
    raise InvalidError.at("/version", f"version {number} {TOO_OLD}")


def _require_retractable(ledger: Ledger, target: JournalRow, taken_back: dict[int, JournalRow], place: str) -> None:
    if by := taken_back.get(target.before):
        raise InvalidError.at(place, f"that was taken back already, by event {_event_of(ledger, by).id}")
    if journal.count_events_after(ledger.session, target) > limits.RETRACTION_REACH:
        raise InvalidError.at(place, f"a retraction reaches back {limits.RETRACTION_REACH:,} events (the limit)")


def _is_about_a_commit(ledger: Ledger, entry: JournalRow) -> bool:
    while entry.retracts is not None:
        [entry] = journal.entries_numbered(ledger.session, entry.shop, [entry.retracts])
    return entry.run is not None


def _event_of(ledger: Ledger, entry: JournalRow) -> Event:
    return parse(EVENT, shops.event_numbered(ledger.session, entry.shop, entry.event or 0).body)


def _time_of(ledger: Ledger, entry: JournalRow, shop: Shop) -> int:
    if entry.event is not None:
        return shop.units.instant(_event_of(ledger, entry).at, "/at")
    return shop.clock if entry.at is None else entry.at


def _conclude(replay: "_Replay", event: Retraction, entry: JournalRow, old: Floor, retracted_at: int) -> Change:
    floor, shop, outlook = replay.floor, replay.shop, Outlook(old)
    at, now = shop.units.instant(event.at, "/at"), int(replay.ledger.now)
    if lies_in_time_taken_back(at, retracted_at=retracted_at, old_clock=old.shop.clock, new_clock=shop.clock):
        at = shop.clock
    elif at != old.shop.clock:  # one that only echoes the clock must not hold it there, should that be taken back too
        entry.at = at
    floor.advance(at, now)
    floor.check()
    change = Change(floor, at, {})
    for misfit in replay.misfits:
        change.warnings.add(misfit, kind="no longer fits")
    if untold := replay.names[MAX_SENTENCES:]:
        change.warnings.add(f"the others that no longer fit: {', '.join(untold)}")
    change.warnings.extend(outlook.warnings_for_another(change))
    return change


class _Replay:
    def __init__(self, ledger: Ledger, reach: int, left_out: set[int]) -> None:
        session, shop = ledger.session, ledger.row.id
        self.ledger, self.archive = ledger, archive.StoredArchive(session, shop, reach)
        self.image = ledger.service.revisions.read(session, shop, reach).image
        self.floor = Floor(self.image.shop())
        self.names: list[str] = []
        self.misfits: list[str] = []
        for entry in journal.entries_from(session, shop, reach):
            if entry.before not in left_out:
                self._redo(entry)
                ledger.service.database.keep_alive(session)

    @property
    def shop(self) -> Shop:
        return self.floor.shop

    def _redo(self, entry: JournalRow) -> None:
        if entry.event is not None and entry.retracts is None:
            is_done = self._redo_event(entry, _event_of(self.ledger, entry))
        else:
            at = self.shop.clock if entry.at is None else entry.at
            is_a_leap = at > self.shop.clock + (limits.MONTH if entry.retracts else limits.HORIZON // 2)
            self.floor.advance(self.shop.clock if is_a_leap else max(at, self.shop.clock), entry.now)
            is_done = entry.run is not None and self._redo_commit(entry, entry.run)
        if is_done and entry.version:
            note_version(self.shop)

    def _redo_event(self, entry: JournalRow, event: Event) -> bool:
        clock = self.shop.clock
        if not event.is_report:  # which is refused before it changes anything
            self.image = Image.of(self.shop, self.image)
        try:
            apply(self.floor, event, entry.now, self.archive)
        except InvalidError as error:
            self.floor = self.floor if event.is_report else Floor(self.image.shop())
            self.shop.clock = clock
            self._note(f"event {event.id}", error.detail)
            return False
        return True

    def _redo_commit(self, entry: JournalRow, run_id: str) -> bool:
        session = self.ledger.session
        run = runs.get_run(session, entry.shop, run_id)
        chosen = runs.get_alternative(session, run, str(run.committed_alternative))
        self.image = Image.of(self.shop, self.image)
        try:
            adopt(self.floor, plan_of(planned_for(self.ledger.service, session, run), chosen.timetable))
        except OvertakenError as error:
            self.floor = Floor(self.image.shop())
            self._note(f"the commit of version {entry.version}", f"{error}; the orders that it placed stay pending")
            return False
        return True

    def _note(self, name: str, reason: str) -> None:
        self.names.append(name)
        self.misfits.append(f"{name} no longer fits: {reason}")
