"""What an order's steps say, apart from when and where they run.

An order's `operations` are the steps in the plan. Its *whole routing* also has those that are too unlikely for that.

stored.py         The shapes in which all that is kept.
whole.py          From the steps in the plan to the whole routing, and back.
switching.py      Puts an order on another of its routings.
chances.py        How often a product's steps have been needed.
longest_waits.py  Steps that must be followed within a time.
"""
