"""The feasibility check that every stored or served schedule passes. It shares no code with the timer."""
