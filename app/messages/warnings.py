"""Every warning about an event, a run or a commit. Clients act on the names, so those never change."""

from app.messages.message import Wording

_STEP = "job {job}, operation {operation}"
_PIN = f"the pin of {_STEP}"
_IDLE_NEED = "the need of {resource} during setup does not apply %s, as there is no setup time and no changeover"


class Warn(Wording):
    # What any event may do.
    MADE_LATE = "this makes {jobs:job} late"
    REOPENED = "this reopens work that had finished, in {jobs:job}"
    CLOCK_LEAPS = (
        "this moves the shop's clock by {days:,} days, to {to}; if that is a mistake, take it back with a retraction"
    )
    WAITS_BROKEN = "a `max_wait` is not kept, in {jobs:job}"
    PAUSES_FOR_PIECES = f"{_STEP} pauses, as it has caught up with the step before it"
    PAUSES_FOR_RESOURCES = f"{_STEP} pauses, as there is too little of {{resources:| or }} for all that is running"

    # Orders.
    ALL_HAD_BEGUN = "all the work of job {job} had begun"
    PARTS_NOT_CANCELLED = "what was split off is not cancelled with it: {jobs:job}"
    AWAITED_CANCELLED = "no longer waiting for what is cancelled: {jobs:job}"
    NO_LONGER_WAITS = "job {job} has begun, so it no longer waits for {awaited:job}"
    BEGUN_STEPS_SKIPPED = "differences in begun steps are skipped, in {jobs:job}"
    ASSUMED_WORK_CHANGED = "this changes work that was assumed to have begun, in {jobs:job}"
    SPLIT_WITHOUT_RATE = "each part takes the whole time of {operations:operation}: it has no `per_unit`"
    NEW_TOOLS = "new to the shop, and taken to be one of a kind: {tools:tool}"
    IDLE_NEED_OF_JOBS = _IDLE_NEED % "in {jobs:job}"
    IDLE_NEED_OF_MACHINES = _IDLE_NEED % "on {machines:machine}"

    # The ERP's list.
    LIST_OUTDATED = "a newer list was read, of {newer}, so only the statuses and the new orders of this one count"
    LIST_OUTRANKED = "what was decided after this list was drawn up stands, for {jobs:job}"
    NEWER_THAN_LIST = "not in the list, but newer than it and so kept: {jobs:job}"
    LISTED_BUT_ASSUMED_FINISHED = (
        "in the list, but assumed finished: {jobs:job}; the last step is planned again, as none has a `status`"
    )
    PIECES_AFTER_THE_END = (
        "job {job} has finished, so its new quantity of {quantity:g} is not planned; send an order for the rest"
    )
    LIST_LAGS = "reports are ahead of the list's statuses, and stand, in {jobs:job}"
    TAKEN_AS_PAUSED = f"{_STEP} is taken as paused, as it has no machine to itself"
    TOO_FEW_FOR_PARTS = (
        "the list has no more pieces of job {job} than the {pieces:g} that were split off it, so its quantity stays; "
        "change or cancel a part"
    )

    # Reports.
    REPORT_REPLACED = f"{_STEP} was reported {{report}} before; this report replaces that"
    FINISH_STANDS = f"{_STEP} was reported finished, and that stands; correct or retract it"
    FINISHED_BEFORE_STARTED = f"{_STEP} is reported finished before it started"
    ON_TWO_MACHINES = f"{_STEP} is reported on {{machines:| and on }}; it is taken to be on {{machine}}"
    EARLIER_STEP_NOT_ENDED = f"{_STEP} is out of order: job {{other_job}}, operation {{other_operation}} had not ended"
    LATER_STEP_STARTED = (
        f"{_STEP} is out of order: job {{other_job}}, operation {{other_operation}} had already started"
    )
    OVERLAPS = f"{_STEP} overlaps job {{other_job}}, operation {{other_operation}} on machine {{machine}}"
    TAKEN_AS_FINISHED = (
        f"{_STEP} is taken to have finished, as other work has started on machine {{machine}}; "
        "if it was only taken off, report its pause"
    )
    STARTED_WHILE_CLOSED = f"{_STEP} started while machine {{machine}} was closed or down"
    STILL_PAUSED = f"{_STEP} is paused, and stays so until it is reported resumed"
    NOT_PAUSED = f"{_STEP} was not paused"
    CANCELLED_BUT_BEGUN = "job {job} was cancelled, but operation {operation} had begun, and stays"
    MORE_THAN_ORDERED = f"{_STEP}: more pieces are done than the {{quantity:g}} that were ordered"
    FALLS_SHORT = "job {job} will fall short: {lost:g} of its {quantity:g} pieces are lost"
    LACKS_SKILL = f"{{resource}} is named for {_STEP}, but lacks skill {{skills:| and }}"
    LEFT_OUT_OF_LOAD = "the load in oven {machine} goes without {jobs:job}"
    OVERFULL_LOAD = "the load in oven {machine} has a size of {size:g}, but the oven holds {capacity:g}"

    # The plant.
    TAKEN_AS_STARTED = "work that the plan has running is taken to have started, and awaits its finish, in {jobs:job}"
    NOT_DOWN = "machine {machine} was not down"
    UP_AGAIN = "machine {machine} was reported up again at {at}"
    NEW_CALENDAR = "calendar {calendar} is new; give it to a machine with a machine_change"
    UNMET_NEED = "with these shifts, {reason}"
    FIXED_MACHINES = (
        "work stored by an earlier release keeps its list of machines, in {jobs:job}; "
        "send its routing again to address it to a group"
    )
    NO_RATE_FOR_MACHINE = "`per_unit` lacks machine {machine}, which is not used for {jobs:job}"

    # Materials.
    STOCK_OVERDRAWN = (
        "more of {materials:material} has been taken than there was; count the stock, or report the receipt"
    )
    COUNT_OUTDATED = "material {material} was counted later, at {at}, and that stands"
    NOTHING_ON_ORDER = "nothing was left on order of purchase {purchase}"
    MORE_THAN_PURCHASED = "{quantity:g} have come of purchase {purchase}, but only {open:g} were on order"
    RECEIPT_BEFORE_COUNT = "purchase {purchase} came before the count at {at}, so the stock is taken to hold it already"
    RECEIPT_BEFORE_LIST = "a later list has said what is left of purchase {purchase}, and that stands"
    MATERIAL_LIST_OUTDATED = "a newer list was read, of {newer}, so only what is new in this one counts"
    MATERIAL_LIST_OUTRANKED = "what was decided after this list was drawn up stands, for {purchases:purchase}"

    # Pins.
    NOT_PINNED = f"{_STEP} was not pinned"
    PIN_HOLDS_AGAIN = f"{_PIN} holds again"
    PINNED_START_LOST = f"{_STEP} cannot keep its pinned start: {{reason}}; its pin is released"
    PIN_RELEASED_BY_BREAKDOWN = f"{_PIN} is released, as machine {{machine}} is down"
    PIN_RELEASED_BY_HOLD = f"{_PIN} is released, as its order is on hold"
    PIN_RELEASED_BY_REPORT = f"{_PIN} is released, as it is reported elsewhere"
    PIN_RELEASED_BY_ROUTING = f"{_PIN} is released, as it can no longer run there"

    # Runs and commits.
    BLOCKED = "blocked until a machine is up or open again: {jobs:job}"
    LACKS_MATERIAL = "blocked, as nothing covers {materials:material}: {jobs:job}"
    NO_TIME_TO_SEARCH = "the time was up before the search had found anything, so only `keep` is offered; run it again"
    MISPLACED = f"{_STEP} can no longer go to {{machine}}"
    STAYS_ON_ITS_ROUTING = "job {job} can no longer take routing {routing}"
    OVERTAKEN_AND_LATE = "as the floor has moved on, this makes {jobs:job} late"

    # Retractions.
    CLOCK_GOES_BACK = "this moves the shop's clock back to {to}"
    NO_LONGER_FITS = "{entry} no longer fits: {reason}"
    OTHERS_NO_LONGER_FIT = "the others that no longer fit: {entries:|, }"
    AWAITS_A_PLANNER = "the run of a retraction commits only if its own `solve` says so: this one awaits a planner"
