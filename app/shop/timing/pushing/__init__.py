"""Works out the current schedule from the bookings and the facts, whatever the order in which those arrived.

Work is of two sorts. A *block* stands fixed, because it was reported or its start is pinned. All other work *flows*:
it takes its *turn* in the order of the bookings, and the solver's timer says when it can run.

    floor.py       The door: what to do after a fact, a decision or a commit.
    past.py        Keeps a decision from changing what has begun.
    flow.py        Reads the facts, has the timer take the turns, and writes down the outcome.
    turns.py       The order of the turns.
    rests.py       The turn of what is left of paused work.
    ovens.py       Which steps share a turn in an oven.
    briefing.py    Tells the timer of the bookings and the blocks.
    supplies.py    Tells it of the materials.
    shifts.py      Remembers what it has held back or hurried, for the sake of longest waits.
    reach.py       Whether work that runs past the timer's horizon ever ends.
    results.py     Writes the outcome on the operations.
    slots.py       Books single operations into the lists.
    breakdowns.py  When each machine was down.
    fixed/         From reports and pins to blocks.
"""
