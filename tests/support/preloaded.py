"""Imported once by the process that the others fork from."""

import solver
from app.cli import main  # noqa: F401

solver.warm_up()
