"""People and tools: what each piece of work has of them, and how more work fits beside it."""
