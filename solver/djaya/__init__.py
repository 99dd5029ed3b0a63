"""The paper's algorithm, by its own names."""
