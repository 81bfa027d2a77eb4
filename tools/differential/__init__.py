"""Differential testing: our own engines must agree with the interpreter on random programs."""
