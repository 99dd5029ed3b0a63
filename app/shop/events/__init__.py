"""What can happen to a shop: one file for each kind of event, listed in `kinds.py`."""
