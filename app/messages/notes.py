"""Every note on a file, a new shop or a search for remedies. Clients act on the names, so those never change."""

from app.messages.message import Wording


class Note(Wording):
    # What was not read.
    COLUMNS_NOT_READ = "Not read: {headings:|, }. The option `keep` keeps such a column in the orders' details."
    SHEET_COLUMNS_NOT_READ = "Not read in the sheet {sheet}: {headings:|, }."
    SHEETS_NOT_READ = "Not read: the {sheets:sheet}."
    SHEET_LACKS_HEADINGS = "The sheet {sheet} is ignored: it lacks the headings {headings:|, }."
    ROWS_NOT_READ = "Taken for a total or a title, and not read: {rows:row}."
    HEADINGS_COMPETE = "Not read, as either {headings:| or } could be the column {column}; set the option `column`."
    COLUMN_NOT_USED = "{heading} is not used, because of {reason}."
    QUANTITIES_NOT_USED = "The quantities are not used, because of {reason}."
    STARTS_TOO_ROUGH = "The dates under {heading} are too rough for a schedule, and are not used."
    STARTS_IGNORED = "The column `start` is ignored: Reshop plans inserted jobs itself."
    UNKNOWN_VALUES = "Not understood under {heading}, and so left out: the {values:value}."
    UNKNOWN_WORDS = (
        "Not understood under {heading}, and so left out: the {values:value}. The option `word` says what they mean."
    )
    CHANGEOVER_NEVER_APPLIED = "Left out, as it never applied: the changeover of {machine} from {source} to {target}."
    CLOSED_ORDERS = "Left out as closed: {jobs:job}."
    FAULTY_ORDERS = "Left out for faulty rows: {jobs:job}."

    # How a file was read.
    PROFILE = "The file is read as an export of {erp}."
    JOINED = "The orders of {orders} are joined with the steps of {steps}."
    ENCODING_GUESSED = (
        "The file is not Unicode, and was read as {encoding}. If names look wrong, set the option `encoding`."
    )
    UNIT_ASSUMED = "Read in the shop's time unit, as the option `unit` gives none: {headings:|, }."
    DUE_TIME_ASSUMED = "A due date alone means the end of that day. The option `due_time` sets another time."
    LOT_TIME_ASSUMED = "{heading} is read as the time for the whole lot. Otherwise set the option `run_time`."
    TIME_FOR_THE_LOT = "{heading} is read as the time for the whole lot."
    TIME_FOR_A_PIECE = "{heading} is read as the time for one piece."
    LOT_TIME_INCLUDES_PIECES = (
        "{heading} is read as the time for the whole lot, which includes the quantity times {rate}."
    )
    PIECES_ADDED = "Where {heading} is less than the quantity times {rate}, the two are added."
    LOT_TIME_NOT_USED = "Where {heading} differs from the setup plus the quantity times {rate}, it is not used."
    WHOLE_TIME_WITHOUT_QUANTITY = "On a row with no quantity, {heading} is read as the whole time."
    ORDER_FROM_ABOVE = "A row with nothing under {heading} is taken to belong to the order above it."
    SUFFIXES = "Each {heading} other than 0 is planned as an order of its own, which no other waits for."
    STEPS_NUMBERED = "No column names the operation, so an order's rows are its steps 1, 2, 3, in that order."
    STEP_NAMES_REPEATED = "A name that comes again in a routing is another step: the {operations:operation}."
    STATUS_OF_THE_ORDER = "{heading} is the same for all steps of an order, so it is read as the order's."
    LAST_DUE_DATE = "Where steps have different due dates, the last one's is the order's, in {jobs:job}."
    QUANTITY_DIFFERS = "Where the quantity differs along the routing, each step is timed for its own, in {jobs:job}."
    UNGROUPED = "Rows that do not match their `via_group` stay single machines, in {jobs:job}."
    DAYS_OUTSIDE_FOR_OWN_MACHINE = "Rows give days outside for {machines:machine}, which takes one step at a time."
    CALENDARS_LOOK_ALIKE = "The {calendars:calendar} look alike, but are taken as different."

    # Materials.
    NEGATIVE_STOCK = "A stock below zero is read as none, for {materials:material}."
    MATERIALS_NOT_IN_STOCK = "Not in the list of the stock, and so taken to have none: {materials:material}."
    PURCHASE_TIME_ASSUMED = "A date alone under {heading} means the end of that day."
    PURCHASES_WITHOUT_DATE = "With no date, and so not counted on: {purchases:purchase}."
    MAY_MAKE_A_MATERIAL = (
        "Other orders use the part that {jobs:job} {jobs:is} for, but do not count on those pieces. "
        "If they should, import the orders with the option `column`, as in makes:Part."
    )
    USES_NOT_PLANNED = "Not read: the materials for steps that are not planned, of {jobs:job}."
    USES_WITHOUT_STOCK = "Not read, as the shop has no list of its stock: the {sheets:sheet}."

    # A shop that is under way.
    WORK_PUSHED = "Work could not stay where it was given, and was pushed, in {jobs:job}."

    # Remedies.
    NOTHING_LATE = "no order is late"
    ON_TIME = "{jobs:job} {jobs:is} on time"
    WITHOUT_DUE_DATE = "{jobs:job} {jobs:is} without a due date, and so not late"
    FINISHED = "{jobs:job} {jobs:is} finished"
    ON_HOLD = "{jobs:job} {jobs:is} on hold"
    BLOCKED = "{jobs:job} {jobs:is} blocked until a machine is up or open again, or a material is found"
    CUT_SHORT = "the search was cut short by its time limit, or by a run that could not wait; ask again for more"
