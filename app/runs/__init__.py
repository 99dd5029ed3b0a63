"""The use cases: accept an event, solve, commit; and the worker."""
