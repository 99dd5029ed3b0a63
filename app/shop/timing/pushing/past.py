"""Keeps a decision from changing the past.

The flow knows no past: more hours or a cancelled order would let it move work that has begun. So the work that a
decision would move out of the past is *held* in its place, and the work that it would move into the past is told the
time before which it cannot begin.
"""

from collections.abc import Collection

from app.shop.model.links import precedence
from app.shop.model.shop import Shop
from app.shop.model.work import Operation, Placement
from app.shop.model.worktime.spans import FOREVER
from app.shop.timing.pushing.flow import Flow
from app.shop.timing.pushing.ovens import slot_of

Past = dict[Operation, Placement]


def past_of(shop: Shop) -> Past:
    """Returns how the work that has begun did so."""
    past = {}
    for operation in shop.operations():
        place = _place_with_a_start(operation)
        if place and (place.setup_start < shop.clock or operation.reported):
            past[operation] = place
    return past


def _place_with_a_start(operation: Operation) -> Placement | None:
    return operation.parked if operation.interrupted else operation.placement


def loosen(shop: Shop, past: Past) -> bool:
    """Frees work from what no longer binds it, before a decision. Returns whether there was any.

    Work that was reported ahead of its turn, or on another machine, gives up that turn, lest it hold others back.
    Unpausable work that has only been set up for is no longer held, as it still has to find its unbroken stretch.
    """
    has_loosened = False
    waits_for = precedence(shop) if any(operation.reported for operation in past) else {}
    for operation, place in past.items():
        if operation.reported and operation.booking:
            has_jumped_a_step = any(step not in past for step in waits_for.get(operation, ()))
            is_elsewhere = place.machine != operation.booking.machine
            if has_jumped_a_step or is_elsewhere or operation.booking.turn > shop.clock:
                operation.booking = None
                operation.held = place
                has_loosened = True
        elif operation.held and _awaits_its_stretch(operation, place, shop.clock):
            operation.held = None
            has_loosened = True
    return has_loosened


def book_rests(flow: Flow) -> None:
    """Gives the rest of paused work the booking that it goes by, so that a decision can treat it like any other."""
    for operation, turn in flow.turns.of.items():
        if operation.rest and turn.booking is not operation.booking:
            operation.book(turn.booking)
    flow.forget_bookings()


def put_first(has_begun: Collection[Operation], first_new_turn: int) -> None:
    """Gives the work that is assumed to have begun turns ahead of all that a commit books. It keeps its own order."""
    booked = [(step.booking, step) for step in has_begun if step.booking and not step.reported]
    latest_turn = first_new_turn - 1
    turns_of_loads: dict[tuple[str, int, int], int] = {}
    for booking, step in sorted(booked, key=lambda one: (one[0].turn, one[0].start, one[1].job), reverse=True):
        if slot_of(booking) in turns_of_loads:
            step.booking = booking._replace(turn=turns_of_loads[slot_of(booking)])
        elif booking.turn > latest_turn:
            step.booking = booking._replace(turn=latest_turn)
            if step.is_in_oven(booking.machine):
                turns_of_loads[slot_of(booking)] = latest_turn
            latest_turn -= 1


def leave_new_loads(shop: Shop, committed: Collection[Operation]) -> None:
    """Work that a commit has left out may still be booked with a load of that commit. It must not hold that up."""
    slots = {slot_of(step.booking) for step in committed if step.booking and step.is_in_oven(step.booking.machine)}
    for step in shop.operations() if slots else ():
        if step not in committed and step.booking and slot_of(step.booking) in slots:
            step.booking = step.booking._replace(turn=step.booking.turn + 1)


def anchor(flow: Flow, past: Past) -> bool:
    """Holds in place what the flow has moved out of the past or into it. Returns whether there was anything."""
    clock = flow.shop.clock
    has_anchored = False
    for operation in flow.shop.operations():
        old = past.get(operation)
        new = _place_with_a_start(operation)
        booking = operation.booking
        if old and new and (old.setup_start, old.start) == (new.setup_start, new.start):
            continue
        if old and _can_go_on(flow, operation, old):
            has_anchored |= operation.held != old
            operation.held = old
        elif new and new.setup_start < clock and booking and booking.not_before < clock:
            operation.booking = booking._replace(not_before=clock)
            operation.held = None
            has_anchored = True
    return has_anchored


def _awaits_its_stretch(operation: Operation, place: Placement, clock: int) -> bool:
    return not operation.reported and not operation.pausable and place.start >= clock


def _can_go_on(flow: Flow, operation: Operation, place: Placement) -> bool:
    if not _awaits_its_stretch(operation, place, flow.shop.clock):
        return True
    hours = flow.staffing.hours(operation, place.machine, flow.foreseen_hours[place.machine])
    return hours.first_start(place.start, operation.open_durations[place.machine], pausable=False) == place.start


def take_back_starts(shop: Shop, operations: Collection[Operation], at: int) -> set[Operation]:
    """These were assumed to have begun, but had not by that time. Nor had what follows them in their orders.

    Each gets a turn behind the work that is still assumed to have begun on its machine, so that this stays as it is.
    Returns all that were taken back.
    """
    taken = set(operations)
    for name in {operation.job for operation in operations}:
        for step, awaited in shop.jobs[name].with_predecessors():
            if not taken.isdisjoint(awaited) and _is_assumed_begun(step, at):
                taken.add(step)
    last_turn: dict[str, int] = {}
    for step in shop.operations() if taken else ():
        if step.booking and step not in taken and _is_assumed_begun(step, at):
            last_turn[step.booking.machine] = max(step.booking.turn, last_turn.get(step.booking.machine, -FOREVER))
    for step in taken:
        step.held = None
        if booking := step.booking:
            turn = max(booking.turn, last_turn.get(booking.machine, -FOREVER) + 1)
            step.booking = booking._replace(turn=turn, not_before=max(booking.not_before, at))
    return taken


def _is_assumed_begun(operation: Operation, at: int) -> bool:
    place = _place_with_a_start(operation)
    is_known = operation.reported or operation.stints or any(one.name != "open" for one in operation.statuses[-1:])
    return not is_known and place is not None and place.setup_start < at
