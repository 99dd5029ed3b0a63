"""Reshop, a rescheduling service for flexible job shops."""
