"""Random legal, terminating programs, and the comparison of engines on them."""
