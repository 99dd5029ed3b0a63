"""People whose skills overlap.

staff.py         Turns skills into resources, and packs the teams.
flow.py          Shares a team out at one moment, as if people could be divided at will.
whole_people.py  The same, where each fraction of a person must come from one person.
"""
