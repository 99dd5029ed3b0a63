"""What a free machine should take. A list is hours old by then, so this is decided anew, and as late as can be.

station.py      The machine as its operator finds it.
start_trial.py  Whether a step has the hours, people and tools to start now.
commitments.py  The starts that no choice may put off: pins, frozen work and longest waits.
candidates.py   The steps that the machine could start now.
look_ahead.py   Plays each of them in many futures.
advice.py       The choice, and its reason.
correction.py   A run that writes the choice into the lists, for a floor that does not ask.
"""
