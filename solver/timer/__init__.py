"""Times a shop as it stands, by the rules in `schedule/placement/`. It adds only what a search never meets.

timer.py          The door, for a caller in Python.
model.py          What the caller tells of each step, and what it gets back.
state.py          The tables.
turns.py          Takes the machines' lists in turn: who steps aside for a repair, and who is left out.
placing.py        Where a step goes in its turn, also if it has begun.
readiness.py      When its order lets it start.
room.py           The room on a machine, between the work that stands fixed.
breakdowns.py     Nobody foresees one, so work begins as if none were coming, and resumes after it.
pauses.py         Begun work pauses while others have its people.
holding.py        Taking people and tools, and giving them back.
materials.py      Who gets a material, and who steps aside for the order that makes it.
longest_waits.py  Who is held back or hurried, so that no step waits too long for the next.
asking/           What a caller can ask of a shop once it is timed.
rehearsal.py      Calls each kernel once.
"""
