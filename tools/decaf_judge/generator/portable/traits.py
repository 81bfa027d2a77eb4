"""The traits that a program may have, and how to see them in its text. The generator is asked for
traits, and a hunt steers round the one that a reduced finding still has."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ...tokens import TYPES, is_name, is_trivia, lay_out, tokenize
from ..dialects import Dialect

LATER = "mit2019 mit2024 mit2025"
MITS = "mit " + LATER
DECAFS = MITS + " sharif"
MOST = DECAFS + " minic"
EVERY = MOST + " spl"

TYPE = "(?:int|long|bool|boolean|char|float|uint)"
HEAD = rf"(?:{TYPE}|void) (?!main )[A-Za-z_]\w* \("
NAME = r"(?!(?:if|while|for|printf|callout|len|int|long|print|cout|cin) )[A-Za-z_]\w*"
OPERAND_END = r"(?<!return)(?<!writeint)(?<!writefloat)(?<=[\w)\]'.])"
C_NAMES = ("exit", "read", "abs", "puts", "rax", "malloc")
ODD_NAMES = ("_", "_9", "If", "intfor", "iffy", "TRUE", "forx", "a_very_long_name_" * 3)


@dataclass(frozen=True)
class Trait:
    name: str
    languages: str
    # Is looked for in the program's outline: see outline().
    pattern: str
    # What the generator needs beside it.
    needs: str = ""


def operator(text: str, languages: str, needs: str = "") -> Trait:
    return Trait(text, languages, f"{OPERAND_END} {re.escape(text)} ", needs)


def word(text: str, languages: str, needs: str = "") -> Trait:
    return Trait(text, languages, f" {text} ", needs)


# From the common to the particular, so that the last that a finding has is the least loss.
TRAITS = (
    Trait("variables", EVERY, rf"[;{{}}] (?:const )?{TYPE} \w+ [;,=]"),
    Trait("assignment", EVERY, r" :?= ", "variables"),
    Trait("booleans", EVERY, " (true|false|True|False) "),
    operator("+", EVERY), operator("-", EVERY),
    Trait("parentheses", MOST, r"(?<![\w;{}]) \( "),
    Trait("negation", MOST, rf"(?!{OPERAND_END}) - "),
    word("if", EVERY),
    Trait("methods", MOST, HEAD),
    Trait("empty-blocks", MOST, r"(?<!main \( \)) \{ \}", "if"),
    Trait("results", MOST, " return [^;]", "methods"),
    Trait("parameters", MOST, rf"{HEAD} {TYPE} ", "methods"),
    Trait("globals", MOST, "@global", "variables"),
    Trait("bool-type", MOST, " bool(ean)? ", "variables"),
    Trait("long", "mit2025", r" long (?!\()| \d\w*L "),
    Trait("arrays", MOST, r" \[ ", "globals"),
    operator("<", MOST), operator(">", EVERY), operator("*", EVERY), operator("==", EVERY),
    word("else", EVERY, "if"),
    Trait("calls", MOST, "@call", "methods"),
    word("for", MOST, "variables"), word("while", EVERY.removeprefix("mit "), "variables"),
    operator("<=", MOST), operator(">=", EVERY), operator("!=", MOST),
    operator("/", EVERY), operator("%", MOST),
    Trait("!", EVERY, " ! "),
    Trait("&&", EVERY, " (&&|and) "), Trait("||", EVERY, r" (\|\||or) "),
    operator("+=", MITS, "variables"), operator("-=", MITS, "variables"),
    *(operator(text, LATER + " minic", "variables") for text in ("++", "--")),
    *(operator(text, "mit2024 mit2025", "variables") for text in ("*=", "/=", "%=")),
    *(operator(text, "minic") for text in "&|^"),
    word("float", "sharif", "variables"), word("char", "sharif minic", "variables"),
    word("uint", "minic", "variables"),
    Trait("characters", MOST, "@character"),
    Trait("strings", MITS + " minic", "@string"),
    Trait("declaration-lists", MOST, rf"[;{{}}] {TYPE} \w+ (\[ \w+ \] )*,", "variables"),
    Trait("inner-variables", MOST, "@inner", "variables if"),
    Trait("local-arrays", LATER + " sharif minic", "@local-array", "arrays"),
    Trait("bool-arrays", MOST, r" bool(ean)? \w+ \[", "arrays bool-type"),
    Trait("long-arrays", "mit2025", r" long \w+ \[", "arrays long"),
    Trait("matrices", "sharif minic", r"\] \[", "arrays"),
    Trait("nested-loops", EVERY, "@nested", "for while"),
    word("break", DECAFS, "for while if"), word("continue", DECAFS, "for while if"),
    Trait("bare-return", MOST, " return ;", "methods if"),
    word("len", LATER, "arrays"),
    Trait("int()", "mit2025", r" int \(", "long"), Trait("long()", "mit2025", r" long \(", "long"),
    Trait("initializers", "mit2024", rf"{TYPE} \w+ =", "variables"),
    Trait("array-initializers", "mit2024", r"= \{", "arrays"),
    word("const", "mit2024", "initializers"),
    Trait("start-values", "mit mit2019 mit2024 spl", "@unset", "variables arrays"),
    Trait("hexadecimal", DECAFS, " 0x"),
    Trait("large-numbers", EVERY, r" (\d{6,}|0x\w{5,})L? "),
    Trait("64-bit-numbers", LATER, "@wide", "long"),
    Trait("recursion", MOST, "@recursion", "results parameters if"),
    Trait("many-parameters", MOST, rf"{HEAD}( {TYPE} \w+ ,){{6}}", "parameters results"),
    Trait("short-circuits", DECAFS, rf"(&&|\|\|) {NAME} \(", "results && ||"),
    Trait("shadowing", DECAFS, "@shadow", "globals inner-variables parameters"),
    Trait("bare-blocks", "mit sharif", r"[;{}] \{"),
    Trait("ternary", "minic", r" \? "),
    Trait("array-copies", "sharif", "@copy", "arrays matrices"),
    Trait("late-declarations", "sharif minic", rf"= [^;{{}}]*; {TYPE} ", "variables"),
    Trait("input", "sharif minic", " (read(int|float|char)|cin) ", "variables float char"),
    Trait("many-arguments", MITS, r'"" (, [^,;]+){5};'),
    Trait("import-results", "mit mit2025", r"[^;{}] (printf|callout) \("),
    Trait("escapes", DECAFS, "@escape", "characters strings"),
    Trait("large-arrays", MOST, rf"{TYPE} \w+ \[ \d{{3}}", "arrays local-arrays"),
    Trait("odd-updates", LATER, "@update", "for methods"),
    Trait("double-negation", MOST, rf"(?!{OPERAND_END}) - - | ! ! ", "negation !"),
    Trait("lowest-number", DECAFS, " - (2147483648|9223372036854775808)L? ", "negation long"),
    Trait("leading-zeros", DECAFS, r" 0\d+L? "),
    Trait("exponents", "sharif", r"\.\d*[eE]", "float"),
    Trait("odd-names", MOST, f" ({'|'.join(ODD_NAMES)}) ", "variables"),
    Trait("c-names", MOST, f" ({'|'.join(C_NAMES)}) ", "methods globals"),
    Trait("methods-after-main", DECAFS, rf"main \( \) .* {HEAD}", "methods"),
    Trait("comments", DECAFS, "@//"), Trait("block-comments", LATER + " sharif", r"@/\*"),
    Trait("tabs", EVERY, "@\t"), Trait("form-feeds", "mit mit2024 mit2025", "@\f"),
    Trait("carriage-returns", DECAFS, "@\r"), Trait("no-spaces", EVERY, "@tight"),
    # These two show in how a program ends.
    Trait("bad-subscripts", "mit mit2019 mit2024 sharif", "@out of bounds", "arrays"),
    Trait("missing-results", DECAFS, "@without returning", "results if"),
)
BY_NAME = {trait.name: trait for trait in TRAITS}
FAILURES = frozenset(("bad-subscripts", "missing-results"))


def traits_of(dialect: Dialect) -> list[str]:
    return [t.name for t in TRAITS if dialect.name in t.languages.split()]


def with_needs(names: Iterable[str]) -> set[str]:
    return {found for name in names for found in (name, *with_needs(BY_NAME[name].needs.split()))}


def structure(code: list[str]) -> set[str]:
    """What only scopes and nesting show."""
    marks: set[str] = set()
    # For each open block: whether it is a loop's, and its names.
    scopes: list[tuple[bool, set[str]]] = [(False, set())]
    top = 1 + (code[:1] == ["class"])
    parameters: set[str] = set()
    methods: list[str] = []
    arrays: set[str] = set()
    is_loop = in_list = in_head = False
    for last, token, following in zip(["", *code], code, [*code[1:], ""]):
        if token == "{":
            scopes.append((is_loop, parameters))
            is_loop, in_head, parameters = False, False, set()
        elif token == "}" and len(scopes) > 1:
            scopes.pop()
        elif token in ("for", "while"):
            is_loop = True
            marks.update(["nested"] * any(loops for loops, _ in scopes))
        elif token in (";", ")"):
            in_list = False
        elif last in TYPES and following == "(":
            methods.append(token)
            in_head = True
        elif is_name(token) and (last in TYPES or (in_list and last == ",")):
            in_list = True
            marks.update(["shadow"] * (token in methods or any(token in s for _, s in scopes)))
            (parameters if in_head else scopes[-1][1]).add(token)
            arrays.update([token] * (following == "["))
            marks.update(["global"] * (len(scopes) == top and not in_head),
                         ["inner"] * (len(scopes) > top + 1),
                         ["local-array"] * (len(scopes) > top and following == "["))
        elif token in methods and following == "(":
            marks.update(["call"], ["recursion"] * (token == methods[-1]))
        elif token in arrays and last == "=" and following == ";":
            marks.add("copy")
    return marks


def reads_unset(shape: str) -> bool:
    """Whether some variable's first use after its declaration is no plain assignment."""
    for declared in re.finditer(rf"[;{{}}] {TYPE} (\w+) (?=(?:\[ \w+ \] )?;)", shape):
        use = re.search(rf"(?<!len \() {declared[1]} (\[ [^;]*?\] )?(\S+)", shape[declared.end():])
        if use and use[2] not in ("=", ":="):
            return True
    return False


def outline(text: str, error: str) -> str:
    """The tokens with a space between them and their quotes emptied, and then a mark with '@'
    for each thing that this hides."""
    tokens = tokenize(text)
    code = [token for token in tokens if not is_trivia(token)]
    quoted = [token for token in code if token[0] in "'\""]
    shape = " ".join(token[0] * 2 if token[0] in "'\"" else token for token in code)
    marks = structure(code) | {token[:2] for token in tokens if is_trivia(token)}
    marks.update(re.findall("out of bounds|without returning", error))
    # The format that prints a number, and the newline after one, are in every program.
    unusual = [q for q in quoted if not re.fullmatch(r'''"(printf| |(%l?d ?)*(\\n)?)"|'\\n\'''', q)]
    marks.update(["string"] * any(q[0] == '"' for q in unusual),
                 ["escape"] * any("\\" in q.removesuffix('\\n"') for q in unusual))
    numbers = [int(token.rstrip("L"), 16 if "x" in token else 10) for token in code
               if re.fullmatch(r"(\d{1,30}|0x[\da-fA-F]+)L?", token)]
    marks.update(["wide"] * any(n > 2**31 for n in numbers),
                 ["unset"] * reads_unset(shape), ["character"] * any(q[0] == "'" for q in unusual),
                 ["tight"] * (") {" not in text and text == lay_out(tokens, True)),
                 ["update"] * bool(re.search(r"for \( (\w+) [^;]*;[^;]*; (?!\1 )", shape)))
    return f"; {shape} \n" + "".join(f"@{mark}\n" for mark in marks)


def traits_in(text: str, error: str = "") -> list[str]:
    """In the order of TRAITS. The error is the run-time error that ends the program."""
    shown = outline(text, error)
    return [t.name for t in TRAITS if re.search(t.pattern, shown)]
