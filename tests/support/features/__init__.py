"""Short ways to write and to read what belongs to one feature."""
