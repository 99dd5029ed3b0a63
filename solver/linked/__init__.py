"""Shops with resources, waits, transport or links between orders. No other shop runs, or compiles, any of this."""
