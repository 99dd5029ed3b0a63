"""When work runs: what has begun, pushing, metrics and the feasibility check."""
