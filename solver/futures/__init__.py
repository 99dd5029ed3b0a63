"""Plays a plan in futures where work takes other times, and more of it comes.

state.py      What one play reads and writes.
loading.py    What goes into an oven.
materials.py  Who gets a lot when it arrives.
play.py       The floor's rule: a free machine takes the most urgent work that is ready.
"""
