"""From the rows of each sheet to its part of a request."""
