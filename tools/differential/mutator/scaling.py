"""Cuts a benchmark's work down to what the interpreter does in milliseconds."""

import re

from decaf_judge.tokens import tokenize

from .text import locations, loop_range
from .tree import Block, copy, declared, normalize, walk

# Numbers up to this are taken for part of the algorithm, and not for sizes.
SMALL = 16
# Arrays get this many times the room, so that a mutated subscript is often still in bounds.
SLACK = 3


def scaled_sizes(numbers: set[int], exponent: float) -> dict[int, int]:
    """Maps each size to a smaller one. Raising to a power preserves products, so an array of n * n
    elements still fits. Numbers that nearly agree, such as a length and its last subscript, keep
    their distance."""
    sizes: dict[int, int] = {}
    for n in sorted(numbers, reverse=True):
        near = [above for above in (n + 1, n + 2) if above in sizes]
        sizes[n] = (n if n <= SMALL else sizes[near[0]] - (near[0] - n) if near
                    else max(SMALL, round(n ** exponent)))
    return sizes


def cut_repetitions(program: Block) -> None:
    """A loop that does not use its induction variable mostly repeats the same work."""
    for s in walk(program):
        bounds = loop_range(s.head)
        if bounds and bounds.first == "0" and bounds.end.isdigit() and int(bounds.end) > 3:
            body = list(walk(s.blocks[0]))
            if any(inner.is_loop for inner in body) and not any(
                    inner.head == "break;" or at.name == bounds.variable
                    for inner in body for at in locations(inner.head)):
                s.head = re.sub(rf"\b{bounds.end}\b", "3", s.head)


def scaled(program: Block, stdin: str, exponent: float, keeps_arrays: bool) -> tuple[Block, str]:
    """The program and its input, with each size raised to an exponent of at most 1."""
    program = copy(program)
    if exponent < 1:
        cut_repetitions(program)
    words = stdin.split() + [token for s in walk(program) for token in tokenize(s.head)]
    sizes = scaled_sizes({int(word) for word in words if word.isdigit()}, exponent)
    lengths = {v.name: v.dimensions[0] for s in walk(program) for v in declared(s.head)
               if v.dimensions}
    for s in walk(program):
        # A generator of random numbers, or a hash, needs its own constants.
        if keeps_arrays and (s.is_declaration or "%" in s.head and "*" in s.head):
            continue
        tokens = tokenize(re.sub(r"\blen\((\w+)\)", lambda m: str(lengths.get(m[1], m[0])), s.head))
        for at, token in enumerate(tokens):
            if token.isdigit() and int(token) in sizes:
                is_length = s.is_declaration and tokens[at - 1] == "["
                is_flat = is_length and "]" != tokens[at - 2] and "[" != tokens[at + 2]
                slack = SLACK if is_flat else 2 if is_length else 1
                tokens[at] = str(sizes[int(token)] * slack)
        s.head = normalize(" ".join(tokens))
    return program, re.sub(r"\S+", lambda m: str(sizes[int(m[0])]) if m[0].isdigit() else m[0],
                           stdin)
