"""Programs that break exactly one rule of their handout.

Each is a snippet from rules.py, with the declarations that it needs and a 'main' around it.
"""

import random
import re

from ...tokens import lay_out, tokenize
from ..dialects import MINIC, MIT, SPL, Dialect
from ..printer import Code, Printer, block, printer_for
from .rules import FIELDS, METHODS, Place, Violation


def translate(p: Printer, text: str, generator: random.Random) -> str:
    """Respells the language of the snippets in the printer's, and fills in their capital words."""
    # These find the snippets' calls, their definitions of methods, and their 'if' statements.
    text = re.sub(r"(?<!int )(?<!bool )\b(f|later)\(", rf"{p.call_prefix}\1(", text)
    text = re.sub(r"\b((?:int|bool) (?!main)\w+\()", rf"{p.definition_prefix}\1", text)
    text = re.sub(r"(if \(true\) \{.*?\})", rf"\1{p.block_suffix}", text)
    limit = 2**(p.dialect.int_bits - 1)
    loop = (p.counted_head("x", "0", "0", p.shortest_step("x", 1)) if p.dialect is MIT
            else p.while_head(p.false))
    words = {"bool": p.bool_type, "true": p.true, "false": p.false, "=": p.assignment_operator,
             "ABOVE": str(limit), "BELOW": str(limit + 1), "LOOP": loop,
             "ARITH": generator.choice("+-*/%"), "ORDER": generator.choice(("<", "<=", ">", ">="))}
    return " ".join(words.get(token, token) for token in tokenize(text))


def surround(dialect: Dialect, code: Code, generator: random.Random, avoided: frozenset[str]
             ) -> Code:
    """Puts a statement where a checker may forget to look."""
    ways = {"if": block("if (true)", code), "else": ["if (true) { }", *block("else", code)],
            "for" if dialect is MIT else "while": block("LOOP", code)}
    if dialect in (SPL, MINIC) or not avoided.isdisjoint({*ways, "booleans", "empty-blocks"}):
        return code
    return generator.choice([code, *ways.values()])


def illegal_program(dialect: Dialect, violation: Violation, seed: int, is_plain: bool,
                    avoided: frozenset[str]) -> str:
    """In a plain program, an illegal statement stands directly in 'main'."""
    printer, generator = printer_for(dialect, is_portable=True), random.Random(seed)
    snippet = violation.snippet
    used = tokenize(snippet.text)
    fields = [text for name, text in FIELDS.items() if name in used]
    methods = [text for name, text in METHODS.items() if name in used]
    main: Code = []
    if snippet.place is Place.TOP_LEVEL:
        methods.append(snippet.text)
    elif snippet.place is Place.IN_MAIN:
        main = [snippet.text]
        # The loop that may surround it declares an 'x', which would change what 'x' means.
        if not is_plain and "x" not in used:
            main = surround(dialect, main, generator, avoided)
    text = "\n".join(printer.program(fields + methods, main))
    if snippet.place is Place.INSTEAD_OF_MAIN:
        text = re.sub(r"\w+ main\(\) \{\s*\}", snippet.text, text)
    return lay_out(tokenize(translate(printer, text, generator)))
