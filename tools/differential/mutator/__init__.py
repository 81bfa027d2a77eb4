"""Mutation of real programs, which have shapes that a generator's author does not think of."""
