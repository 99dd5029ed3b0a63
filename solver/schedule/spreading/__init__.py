"""Prices a move by spreading its change along the order, until nothing differs. The times are those that `load` gives.

state.py      What a move has changed so far, so that it can be taken back.
resources.py  Whom a change reaches through people and tools.
spread.py     Making a move, spreading it, and keeping it or taking it back.
"""
