"""When orders will really end. A schedule is played on many floors, each with other times, breakdowns and new orders.

running.py    How far running work has got, and when it is expected to end.
remainder.py  All the work that is left, running work too, in the solver's numbers.
arrivals.py   The orders yet to come.
luck.py       How long each step takes on each floor.
outlook.py    The plays, and what they show.
"""
