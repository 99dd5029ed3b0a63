"""What is bought, stocked and made.

stored.py     The records that a shop keeps.
flows.py      What one step takes, what one order makes, and whether a purchase has come.
ledger.py     Each material's flows in time.
pegging.py    Which step gets what. It is read from the ledger, and never stored.
unclaimed.py  What the schedule leaves for a new step.
"""
