"""People and tools.

amounts.py    Amounts over time.
capacity.py   How much there is of each resource and of each skill.
sharing.py    Shares people out among the needs of one moment.
packing.py    The same, where each fraction of a person must come from one person.
teams.py      Whether people whose skills overlap are enough for all that is asked of them.
roll_call.py  Who does what.
named.py      The people whom reports have named.
"""
