"""Plays a plan in futures where work takes other times, and more of it comes.

state.py      What one play reads and writes.
loading.py    What goes into an oven.
materials.py  Who gets a lot when it arrives.
rule.py       The dispatching rule that stands for later decisions.
choosing.py   What a free machine takes: by the lists, or by that rule.
play.py       The futures, event by event.
"""
