"""The `reshop` command."""
