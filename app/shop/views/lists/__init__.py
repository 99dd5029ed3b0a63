"""Each machine's list as the floor gets it, and how that differs from the paper that the machine holds."""
