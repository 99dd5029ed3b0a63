"""Random histories with materials."""
