"""Operators that improve one solution."""
