"""Annealing on exact values."""
