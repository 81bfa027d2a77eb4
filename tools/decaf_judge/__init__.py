"""Finds the bugs in a compiler for a course language. See docs/judge.md."""
