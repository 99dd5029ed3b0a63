"""When one operation can run. Each rule of timing stands here once, and every operator and every shop goes by it.

precedence.py     What it waits for: earlier steps, waits, transport and overlap.
longest_waits.py  How long it must hold back, so that what follows it need not wait too long.
calendars.py      The hours in which it can work.
own_setups.py     Those of its own setup, which may be others than those of its pieces.
machines.py       Its machine: the work before it, and the changeover.
ovens.py          The load that it shares with others.
resources.py      Its people and tools.
skills.py         People who can stand in for each other.
skill_peaks.py    A quick proof that there are enough of them.
materials.py      What it takes from stock.
spans.py          All of them together.
"""
