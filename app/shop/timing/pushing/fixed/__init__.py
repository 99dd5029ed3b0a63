"""The work that stands fixed, and that all other work flows around."""
