"""Programs that break exactly one rule of their handout."""

import random
import re
from dataclasses import dataclass

from ...tokens import lay_out, tokenize
from ..dialects import MINIC, MIT, SPL, Dialect
from ..syntax import Code, block
from .program import assemble
from .traits import DECAFS, EVERY, LATER, MITS, MOST

EDITIONS = ("mit", "mit2019", "mit2024", "mit2025", "sharif", "minic")
# What the names in the pieces below stand for. Only those that are used are declared.
FIELDS = {"i": "int i;", "j": "int j;", "b": "bool b;", "w": "long w;", "a": "int a[3];",
          "d": "int d[3];", "bs": "bool bs[2];", "r": "float r;", "ch": "char ch;",
          "k": "const int k = 1;", "ks": "const int ks[] = {1, 2};"}
METHODS = {"f": "int f(int p) { return p; }", "g": "void g() { }"}


@dataclass(frozen=True)
class Rule:
    name: str
    # Its number in each of EDITIONS; '-' where the language lacks it, and 0 where it has none.
    numbers: str
    # Ways to break it: statements, or after 'top:' declarations, or after 'main:' a main method.
    # A list of languages in brackets may come first.
    pieces: tuple[str, ...]


def rule(name: str, numbers: str, *pieces: str) -> Rule:
    return Rule(name, numbers, pieces)


RULES = (
    rule("no name is declared twice in a scope", "1 1 1 1 1 0",
         "top: int h() { return 1; } int h() { return 2; }", f"[{DECAFS}] top: int x; bool x;",
         f"[{DECAFS}] top: int x; void x() {{ }}", f"[{DECAFS}] top: void h(int p, int p) {{}}",
         f"[{DECAFS}] if (true) {{ int x; int x; }}", f"[{DECAFS}] top: int x, x;",
         "[mit2024 mit2025 sharif] top: void h(int p) { int p; }", f"[{LATER}] top: int printf;"),
    rule("no name is used before it is declared", "2 2 2 2 2 0", "x = 1;", "i = x + 1;",
         "if (true) { int x; x = 1; } i = x;", "i = x[0];",
         "top: int h() { return later(); } int later() { return 1; }",
         "top: int h(int p) { return p; } int m() { return p; }", "[mit] for x = 0, 2 { } i = x;"),
    rule("there is a 'main' without parameters", "3 3 3 3 3 0", "main: int Main() { return 0; }",
         f"[{DECAFS}] main: void main(int p) {{ }}", f"[{DECAFS}] main: int main; void h() {{ }}",
         f"[{LATER} sharif] main: int main() {{ return 0; }}"),
    rule("an array's size is above 0", "4 4 6 0 4 0", "top: int x[0];",
         f"[{DECAFS}] top: bool x[0x0];"),
    rule("arguments match parameters", "5 5 7 4 5 0", "i = f();", "i = f(1, 2);",
         f"[{DECAFS}] g(1);", f"[{DECAFS}] i = f(true);", "[mit2025] f(1L);"),
    rule("a call in an expression has a result", "6 6 8 5 6 -", "i = g();", "i = 1 + g();",
         "f(g());", f'[{LATER}] printf("%d", g());'),
    rule("only an import takes a string or an array", "- 7 9 6 - -", "f(a);", 'f("text");'),
    rule("a void method returns no value", "7 8 10 7 7 -", "return 1;",
         "top: void h() { return true; }"),
    rule("a method returns a value of its type", "8 9 11 8 8 0", "top: int h() { return true; }",
         "top: bool h() { if (true) { return 1; } return true; }",
         "[mit2025] top: long h() { return 1; }"),
    rule("a location names a variable", "9 10 12 9 9 -", "f = 1;", "i = f;",
         f"[{LATER}] printf = 1;"),
    rule("a call names a method or an import", "- 11 13 10 - -", "i();", "h();",
         "top: void m() { int f; f(1); }"),
    rule("only an array is subscripted, and by an int", "10 12 14 11 10 -", "i[0] = 1;",
         "j = i[0];", "a[true] = 1;", "i = a[b];", "[mit2025] i = a[1L];"),
    rule("'len' takes an array", "- 13 15 12 - -", "i = len(j);", "i = len(f);"),
    rule("a condition is a boolean", "11 14 16 13 11 -", "if (1) { }", "if (i + 1) { } else { }",
         f"[{LATER}] while (i) {{ }}", f"[{LATER}] for (i = 0; 0; i += 1) {{ }}"),
    rule("a loop's condition is a boolean", "- - - - 17 -", "while (i) { }",
         "for (i = 0; 0; i = i + 1) { }"),
    rule("arithmetic and ordering take numbers", "12 15 17 14 12 -", "i = 1 ARITH true;",
         "i = b ARITH 1;", "i = -b;", "b = b ORDER true;", "b = 1 ORDER b;", "i = a + 1;",
         "[mit2025] w = w ARITH i;", "[sharif] r = r + 1;"),
    rule("equality takes two of one type", "13 16 18 15 14 -", "b = 1 == true;", "b = b != i;",
         f"[{MITS}] b = a == d;", "[mit2025] b = i == w;", "[sharif] b = ch == 1;"),
    rule("logic takes booleans", "14 17 19 16 15 -", "b = 1 && true;", "b = b || i;", "b = !i;"),
    rule("both sides of '=' have one type", "15 18 20 17 16 -", "i = true;", "b = 1;",
         "a[0] = b;", "bs[0] = i;", "i = a;", "[mit2025] w = i;", "[mit2025] i = 1L;",
         "[sharif] r = 1;", f"[{LATER}] for (i = true; false; i += 1) {{ }}"),
    rule("compound assignment takes integers", "16 19 21 18 - -", "b += 1;", "i -= true;",
         f"[{LATER}] b++;", f"[{LATER}] bs[0]--;", "[mit2024 mit2025] i *= b;"),
    rule("the bounds of 'for' are ints", "17 - - - - -", "for x = true, 2 { }", "for x = 0, b { }"),
    rule("'break' and 'continue' are in a loop", "18 20 24 19 18 -", "top: void h() { break; }",
         "top: void h() { continue; }", "top: void h() { if (true) { break; } }",
         "top: void h() { LOOP { } continue; }", "top: void h() { LOOP { } break; }"),
    rule("a cast takes an int or a long", "- - - 20 - -", "i = int(true);", "w = long(b);",
         "i = int(a);"),
    rule("an int literal is in range", "0 21 25 21 0 -", "i = ABOVE;", "i = -BELOW;",
         "i = 99999999999999999999999;", "i = 0xFFFFFFFFFFFFFFFFF;"),
    rule("a long literal is in range", "- - - 22 - -", "w = 9223372036854775808L;",
         "w = -9223372036854775809L;"),
    rule("an assignment is to a scalar", "- 0 0 23 - -", "a = d;", "a = 1;"),
    rule("an initializer has its variable's type", "- - 4 - - -", "top: int x = true;",
         "top: bool x[] = {true, 1};"),
    rule("an array has a size or a list", "- - 5 - - -", "top: int x[2] = {1, 2};",
         "top: int x[];"),
    rule("a constant has an initializer", "- - 22 - - -", "top: const int x;"),
    rule("nothing assigns to a constant", "- - 23 - - -", "k = 2;", "k++;", "ks[0] = 2;"),
)
# No extension of a language would allow these.
MALFORMED = {"scan": ("i = 1 ` 2;", f"[{DECAFS}] i = 'ab';", f"[{DECAFS}] i = '';"),
             "parse": ("i = (1 + 2;", "i = 1 + ;", "i = 1 2;", f"[{MOST}] else {{ }}",
                       f"[{MOST}] top: int if;")}


@dataclass(frozen=True)
class Breach:
    # What is broken, as a finding words it.
    rule: str
    # The first stage that must refuse it.
    stage: str
    piece: str


def breaches(dialect: Dialect) -> list[Breach]:
    """The first way to break each rule, then the second, and so on."""
    groups = [("the rules for tokens", "scan", MALFORMED["scan"]),
              ("the grammar", "parse", MALFORMED["parse"])]
    for r in RULES:
        number = dict(zip(EDITIONS, r.numbers.split())).get(dialect.name, "-")
        if number != "-":
            groups.append((f"rule {number}: {r.name}" if number != "0" else
                           f"the rule that {r.name}", "inter", r.pieces))
    ranked = []
    for name, stage, pieces in groups:
        parts = [re.findall(r"^(?:\[(.*?)\] )?(.*)", piece)[0] for piece in pieces]
        usable = [text for only, text in parts if dialect.name in (only or EVERY).split()]
        ranked += [(rank, Breach(name, stage, text)) for rank, text in enumerate(usable)]
    return [breach for _, breach in sorted(ranked, key=lambda pair: pair[0])]


def translate(dialect: Dialect, text: str, generator: random.Random) -> str:
    """The pieces are written in the language of 2025, with a few words to fill in."""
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


def illegal_program(dialect: Dialect, breach: Breach, seed: int, is_plain: bool,
                    avoided: frozenset[str]) -> str:
    generator = random.Random(seed)
    place, piece = re.findall(r"^(?:(top|main): )?(.*)", breach.piece)[0]
    used = tokenize(piece)
    fields = [text for name, text in FIELDS.items() if name in used]
    methods = [text for name, text in METHODS.items() if name in used]
    main = [] if place else [piece]
    if main and not is_plain and "x" not in used:
        main = surround(dialect, main, generator, avoided)
    if dialect is SPL:
        fields, main = [], fields + main
    text = "\n".join(assemble(dialect, fields, methods + [piece] * (place == "top"), main))
    if place == "main":
        text = re.sub(r"\w+ main\(\) \{\s*\}", piece, text)
    return lay_out(tokenize(translate(dialect, text, generator)))
