"""Alembic migrations, applied whenever a process starts."""
