"""Why a machine should take a step next. Clients act on the names, so those never change."""

from app.messages.message import Wording


class Why(Wording):
    # The lists.
    NEXT_ON_THE_LIST = "{job} is next on this list"
    FIRST_THAT_CAN_START = "{job} first: {passed} is ahead of it on this list, but cannot start now"
    WAITS_AT_ANOTHER_MACHINE = "{job} is waiting at {machine}, and nothing on this list can start now"

    # What binds.
    PINNED = "{job} first: a pinned start of {pinned} depends on it"
    FROZEN = "{job} first: the next hours of this list are frozen"
    WAIT_RUNS_OUT = "{job} first: its longest wait runs out at {until}"

    # The look ahead. `passed` is the order that the lists have next.
    LIKELIER_ON_TIME = "{job} first: it is due at {due}, and is likelier to be on time if it goes before {passed}"
    MORE_PRESSING = "{job} first: it is due at {due}, and {passed} can better afford to wait"
    SAVES_A_CHANGEOVER = "{job} first: it needs less changeover than {passed}, which gains time for {helped}"
    GAINS_TIME = "{job} before {passed}: that is likely to gain time for {helped}"
