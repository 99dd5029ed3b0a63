"""Operators that build the whole schedule anew, each operation taking the machine that ends it first."""
