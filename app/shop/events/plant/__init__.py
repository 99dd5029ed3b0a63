"""Events that describe the plant anew."""
