"""Random histories of a repair shop."""
