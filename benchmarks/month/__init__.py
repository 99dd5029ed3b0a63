"""Weeks on a floor where work overruns, machines break and orders keep coming. Times are working minutes.

story.py    What will happen, drawn beforehand, so that every manager meets the same.
floor.py    Plays it.
rules.py    Managers that go by a dispatching rule.
planner.py  Reshop in this process.
foreman.py  The managers that follow Reshop: one reports everything, one also asks, one has only the morning list.
"""
