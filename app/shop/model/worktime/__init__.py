"""Spans, shifts and arithmetic in working time. Nothing here knows of a shop."""
