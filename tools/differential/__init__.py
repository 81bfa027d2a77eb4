"""The comparison of our own engines on random programs."""
