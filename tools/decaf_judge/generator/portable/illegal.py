"""Programs that break exactly one rule of their handout.

Each is a snippet from rules.py, with the declarations that it needs and a 'main' around it.
"""

import random
import re

from ...tokens import lay_out, tokenize
from ..dialects import MINIC, MIT, SPL, Dialect
from ..syntax import Code, block
from .program import assemble
from .rules import FIELDS, METHODS, Place, Violation


def translate(dialect: Dialect, text: str, generator: random.Random) -> str:
    """The snippets are written in the language of 2025, with a few words to fill in."""
    limit = 2**(dialect.int_bits - 1)
    words = {"bool": dialect.bool_word, "ABOVE": str(limit), "BELOW": str(limit + 1),
             "ARITH": generator.choice("+-*/%"), "ORDER": generator.choice(("<", "<=", ">", ">=")),
             "LOOP": "for x = 0, 0" if dialect is MIT else "while (false)", "=": dialect.assign}
    if dialect is MINIC:
        words["true"] = "True"
        text = re.sub(r"(?<!int )(?<!bool )\b(f|later)\(", r"func \1(", text)
        text = re.sub(r"\b((?:int|bool) (?!main)\w+\()", r"function \1", text)
        text = re.sub(r"(if \(true\) \{.*?\})", r"\1;", text)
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
    generator = random.Random(seed)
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
    if dialect is SPL:
        fields, main = [], fields + main
    text = "\n".join(assemble(dialect, fields, methods, main))
    if snippet.place is Place.INSTEAD_OF_MAIN:
        text = re.sub(r"\w+ main\(\) \{\s*\}", snippet.text, text)
    return lay_out(tokenize(translate(dialect, text, generator)))
