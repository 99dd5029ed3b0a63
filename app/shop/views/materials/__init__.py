"""What a planner reads of materials: who gets what, what is short, and the stock over time."""
