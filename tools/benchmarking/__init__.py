"""Benchmarks, each a ratio of times that are measured side by side."""
