"""Tiny shops, with answers that are found by trying everything."""
