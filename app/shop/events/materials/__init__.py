"""Stock and purchases change."""
