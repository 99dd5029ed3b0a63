"""The stored shop, its hours, its units and its limits."""
