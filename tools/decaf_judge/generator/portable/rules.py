"""The rules of each handout, and snippets of code that violate them.

The snippets are written in MIT Decaf of 2025, and illegal.py translates them. It also fills in
these words:

    ARITH, ORDER    some arithmetic operator, and some operator that orders
    ABOVE, BELOW    the magnitudes just above and just below the range of an int
    LOOP            the head of a loop with no iterations
"""

from dataclasses import dataclass
from enum import Enum, auto

from ...stages import Stage
from ..dialects import (ALL, ALL_BUT_SPL, DECAFS, LATER_MITS, MINIC, MIT, MIT2019, MIT2024, MIT2025,
                        MITS, SHARIF, Dialect)

# The names that a snippet may use. A program declares only those that its snippet does use.
FIELDS = {"i": "int i;", "j": "int j;", "b": "bool b;", "w": "long w;", "a": "int a[3];",
          "d": "int d[3];", "bs": "bool bs[2];", "r": "float r;", "ch": "char ch;",
          "k": "const int k = 1;", "ks": "const int ks[] = {1, 2};"}
METHODS = {"f": "int f(int p) { return p; }", "g": "void g() { }"}


class Place(Enum):
    """Where a snippet goes in its program."""
    IN_MAIN = auto()
    TOP_LEVEL = auto()
    INSTEAD_OF_MAIN = auto()


@dataclass(frozen=True)
class Snippet:
    text: str
    place: Place
    # The dialects in which it has exactly the one error.
    dialects: set[Dialect]


def statement(text: str, dialects: set[Dialect] = ALL) -> Snippet:
    return Snippet(text, Place.IN_MAIN, dialects)


def top_level(text: str, dialects: set[Dialect] = ALL) -> Snippet:
    return Snippet(text, Place.TOP_LEVEL, dialects)


def as_main(text: str, dialects: set[Dialect] = ALL) -> Snippet:
    return Snippet(text, Place.INSTEAD_OF_MAIN, dialects)


# The handout has the rule, but gives it no number.
UNNUMBERED = None


@dataclass(frozen=True)
class Rule:
    """A semantic rule."""
    name: str
    # Its number in the handout of each dialect that has it.
    numbers: dict[Dialect, int | None]
    snippets: list[Snippet]


RULES = (
    Rule("no name is declared twice in a scope",
         {MIT: 1, MIT2019: 1, MIT2024: 1, MIT2025: 1, SHARIF: 1, MINIC: UNNUMBERED},
         [top_level("int h() { return 1; } int h() { return 2; }"),
          top_level("int x; bool x;", DECAFS), top_level("int x; void x() { }", DECAFS),
          top_level("void h(int p, int p) {}", DECAFS),
          statement("if (true) { int x; int x; }", DECAFS), top_level("int x, x;", DECAFS),
          top_level("void h(int p) { int p; }", {MIT2024, MIT2025, SHARIF}),
          top_level("int printf;", LATER_MITS)]),
    Rule("no name is used before it is declared",
         {MIT: 2, MIT2019: 2, MIT2024: 2, MIT2025: 2, SHARIF: 2, MINIC: UNNUMBERED},
         [statement("x = 1;"), statement("i = x + 1;"),
          statement("if (true) { int x; x = 1; } i = x;"), statement("i = x[0];"),
          top_level("int h() { return later(); } int later() { return 1; }"),
          top_level("int h(int p) { return p; } int m() { return p; }"),
          statement("for x = 0, 2 { } i = x;", {MIT})]),
    Rule("there is a 'main' without parameters",
         {MIT: 3, MIT2019: 3, MIT2024: 3, MIT2025: 3, SHARIF: 3, MINIC: UNNUMBERED},
         [as_main("int Main() { return 0; }"), as_main("void main(int p) { }", DECAFS),
          as_main("int main; void h() { }", DECAFS),
          as_main("int main() { return 0; }", LATER_MITS | {SHARIF})]),
    Rule("an array's size is above 0",
         {MIT: 4, MIT2019: 4, MIT2024: 6, MIT2025: UNNUMBERED, SHARIF: 4, MINIC: UNNUMBERED},
         [top_level("int x[0];"), top_level("bool x[0x0];", DECAFS)]),
    Rule("arguments match parameters",
         {MIT: 5, MIT2019: 5, MIT2024: 7, MIT2025: 4, SHARIF: 5, MINIC: UNNUMBERED},
         [statement("i = f();"), statement("i = f(1, 2);"), statement("g(1);", DECAFS),
          statement("i = f(true);", DECAFS), statement("f(1L);", {MIT2025})]),
    Rule("a call in an expression has a result",
         {MIT: 6, MIT2019: 6, MIT2024: 8, MIT2025: 5, SHARIF: 6},
         [statement("i = g();"), statement("i = 1 + g();"), statement("f(g());"),
          statement('printf("%d", g());', LATER_MITS)]),
    Rule("only an import takes a string or an array",
         {MIT2019: 7, MIT2024: 9, MIT2025: 6},
         [statement("f(a);"), statement('f("text");')]),
    Rule("a void method returns no value",
         {MIT: 7, MIT2019: 8, MIT2024: 10, MIT2025: 7, SHARIF: 7},
         [statement("return 1;"), top_level("void h() { return true; }")]),
    Rule("a method returns a value of its type",
         {MIT: 8, MIT2019: 9, MIT2024: 11, MIT2025: 8, SHARIF: 8, MINIC: UNNUMBERED},
         [top_level("int h() { return true; }"),
          top_level("bool h() { if (true) { return 1; } return true; }"),
          top_level("long h() { return 1; }", {MIT2025})]),
    Rule("a location names a variable",
         {MIT: 9, MIT2019: 10, MIT2024: 12, MIT2025: 9, SHARIF: 9},
         [statement("f = 1;"), statement("i = f;"), statement("printf = 1;", LATER_MITS)]),
    Rule("a call names a method or an import",
         {MIT2019: 11, MIT2024: 13, MIT2025: 10},
         [statement("i();"), statement("h();"), top_level("void m() { int f; f(1); }")]),
    Rule("only an array is subscripted, and by an int",
         {MIT: 10, MIT2019: 12, MIT2024: 14, MIT2025: 11, SHARIF: 10},
         [statement("i[0] = 1;"), statement("j = i[0];"), statement("a[true] = 1;"),
          statement("i = a[b];"), statement("i = a[1L];", {MIT2025})]),
    Rule("'len' takes an array",
         {MIT2019: 13, MIT2024: 15, MIT2025: 12},
         [statement("i = len(j);"), statement("i = len(f);")]),
    Rule("a condition is a boolean",
         {MIT: 11, MIT2019: 14, MIT2024: 16, MIT2025: 13, SHARIF: 11},
         [statement("if (1) { }"), statement("if (i + 1) { } else { }"),
          statement("while (i) { }", LATER_MITS),
          statement("for (i = 0; 0; i += 1) { }", LATER_MITS)]),
    Rule("a loop's condition is a boolean",
         {SHARIF: 17},
         [statement("while (i) { }"), statement("for (i = 0; 0; i = i + 1) { }")]),
    Rule("arithmetic and ordering take numbers",
         {MIT: 12, MIT2019: 15, MIT2024: 17, MIT2025: 14, SHARIF: 12},
         [statement("i = 1 ARITH true;"), statement("i = b ARITH 1;"), statement("i = -b;"),
          statement("b = b ORDER true;"), statement("b = 1 ORDER b;"), statement("i = a + 1;"),
          statement("w = w ARITH i;", {MIT2025}), statement("r = r + 1;", {SHARIF})]),
    Rule("equality takes two of one type",
         {MIT: 13, MIT2019: 16, MIT2024: 18, MIT2025: 15, SHARIF: 14},
         [statement("b = 1 == true;"), statement("b = b != i;"), statement("b = a == d;", MITS),
          statement("b = i == w;", {MIT2025}), statement("b = ch == 1;", {SHARIF})]),
    Rule("logic takes booleans",
         {MIT: 14, MIT2019: 17, MIT2024: 19, MIT2025: 16, SHARIF: 15},
         [statement("b = 1 && true;"), statement("b = b || i;"), statement("b = !i;")]),
    Rule("both sides of '=' have one type",
         {MIT: 15, MIT2019: 18, MIT2024: 20, MIT2025: 17, SHARIF: 16},
         [statement("i = true;"), statement("b = 1;"), statement("a[0] = b;"),
          statement("bs[0] = i;"), statement("i = a;"), statement("w = i;", {MIT2025}),
          statement("i = 1L;", {MIT2025}), statement("r = 1;", {SHARIF}),
          statement("for (i = true; false; i += 1) { }", LATER_MITS)]),
    Rule("compound assignment takes integers",
         {MIT: 16, MIT2019: 19, MIT2024: 21, MIT2025: 18},
         [statement("b += 1;"), statement("i -= true;"), statement("b++;", LATER_MITS),
          statement("bs[0]--;", LATER_MITS), statement("i *= b;", {MIT2024, MIT2025})]),
    Rule("the bounds of 'for' are ints",
         {MIT: 17},
         [statement("for x = true, 2 { }"), statement("for x = 0, b { }")]),
    Rule("'break' and 'continue' are in a loop",
         {MIT: 18, MIT2019: 20, MIT2024: 24, MIT2025: 19, SHARIF: 18},
         [top_level("void h() { break; }"), top_level("void h() { continue; }"),
          top_level("void h() { if (true) { break; } }"),
          top_level("void h() { LOOP { } continue; }"), top_level("void h() { LOOP { } break; }")]),
    Rule("a cast takes an int or a long",
         {MIT2025: 20},
         [statement("i = int(true);"), statement("w = long(b);"), statement("i = int(a);")]),
    Rule("an int literal is in range",
         {MIT: UNNUMBERED, MIT2019: 21, MIT2024: 25, MIT2025: 21, SHARIF: UNNUMBERED},
         [statement("i = ABOVE;"), statement("i = -BELOW;"),
          statement("i = 99999999999999999999999;"), statement("i = 0xFFFFFFFFFFFFFFFFF;")]),
    Rule("a long literal is in range",
         {MIT2025: 22},
         [statement("w = 9223372036854775808L;"), statement("w = -9223372036854775809L;")]),
    Rule("an assignment is to a scalar",
         {MIT2019: UNNUMBERED, MIT2024: UNNUMBERED, MIT2025: 23},
         [statement("a = d;"), statement("a = 1;")]),
    Rule("an initializer has its variable's type",
         {MIT2024: 4},
         [top_level("int x = true;"), top_level("bool x[] = {true, 1};")]),
    Rule("an array has a size or a list",
         {MIT2024: 5},
         [top_level("int x[2] = {1, 2};"), top_level("int x[];")]),
    Rule("a constant has an initializer",
         {MIT2024: 22},
         [top_level("const int x;")]),
    Rule("nothing assigns to a constant",
         {MIT2024: 23},
         [statement("k = 2;"), statement("k++;"), statement("ks[0] = 2;")]),
)
# A student may extend the language, so these are errors that no extension would allow.
LEXICAL_ERRORS = [
    statement("i = 1 ` 2;"),
    statement("i = 'ab';", DECAFS),
    statement("i = '';", DECAFS),
]
SYNTAX_ERRORS = [
    statement("i = (1 + 2;"),
    statement("i = 1 + ;"),
    statement("i = 1 2;"),
    statement("else { }", ALL_BUT_SPL),
    top_level("int if;", ALL_BUT_SPL),
]


@dataclass(frozen=True)
class Violation:
    """One way to violate one rule."""
    # The rule, as a finding words it.
    rule: str
    # The first stage that must refuse it.
    stage: Stage
    snippet: Snippet


def violations(dialect: Dialect) -> list[Violation]:
    """The first way to violate each rule, then the second, and so on, so that a short hunt
    still tries every rule."""
    groups = [("the rules for tokens", Stage.SCAN, LEXICAL_ERRORS),
              ("the grammar", Stage.PARSE, SYNTAX_ERRORS)]
    for rule in RULES:
        if dialect in rule.numbers:
            number = rule.numbers[dialect]
            wording = (f"the rule that {rule.name}" if number is UNNUMBERED
                       else f"rule {number}: {rule.name}")
            groups.append((wording, Stage.INTER, rule.snippets))
    ranked = []
    for wording, stage, snippets in groups:
        usable = [snippet for snippet in snippets if dialect in snippet.dialects]
        ranked += [(rank, Violation(wording, stage, snippet))
                   for rank, snippet in enumerate(usable)]
    return [violation for _, violation in sorted(ranked, key=lambda pair: pair[0])]
