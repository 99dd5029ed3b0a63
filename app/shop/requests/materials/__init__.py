"""Materials and purchases as a client posts them, their checks, and the way back to that form."""
