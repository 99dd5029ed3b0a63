"""When orders will really end. A schedule is played in many futures, each with its own times, breakdowns and orders.

running.py       How far running work has got, and when it is expected to end.
remainder.py     All the work that is left, running work too, in the solver's numbers.
possible.py      The steps that orders may still turn out to need.
arrivals.py      The orders yet to come.
luck.py          How long each step takes in each future.
slips.py         How late each purchase comes.
scenarios.py     All of that, drawn for many futures.
instructions.py  What a schedule tells the floor, and when a rule takes over from it.
later_runs.py    What later runs win back, and what goes unseen between two lists.
outlook.py       The plays, and what they show.
"""
