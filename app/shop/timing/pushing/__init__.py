"""Works out the current schedule from the bookings and the facts, whatever the order in which those arrived.

Work is of two sorts. A *block* stands fixed, because it was reported or its start is pinned. All other work *flows*:
it takes its *turn* in the order of the bookings, and starts as booked or as soon after as it can.

    floor.py       The door: what to do after a fact, a decision or a commit.
    past.py        Keeps a decision from changing what has begun.
    flow.py        Settles the blocks and then takes the turns, but only those that a change has reached.
    turns.py       The order of the turns.
    rests.py       The turn of what is left of paused work.
    ovens.py       Which steps share a turn in an oven.
    taking.py      What happens in a turn.
    placing.py     Where flowing work goes in its turn.
    timeline.py    One machine's hours, changeovers and blocks.
    results.py     Writes the outcome on the operations.
    slots.py       Books single operations into the lists.
    breakdowns.py  When each machine was down.
    fixed/         From reports and pins to blocks.
    resources/     People and tools: who has them, and who must wait.
"""
