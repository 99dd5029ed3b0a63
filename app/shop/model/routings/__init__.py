"""What an order's steps say, apart from when and where they run.

stored.py         The shapes in which that is kept.
longest_waits.py  Steps that must be followed within a time.
"""
