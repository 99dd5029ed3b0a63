"""To the solver and back."""
