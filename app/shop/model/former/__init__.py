"""What the plant used to have, and what it used to call things."""
