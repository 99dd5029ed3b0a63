"""The rows of Gantt data that are no operations."""
