"""One schedule: its sequences, its times and its score."""
