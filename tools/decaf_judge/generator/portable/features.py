r"""The language features that a program may use, and how to recognize them in its text.

A dialect is one course's language, and its handout is the course's specification of it. The
dialects are MIT's Decaf of 2010 (MIT) and of three later years, Sharif's Decaf, MiniC and SPL.
A program is portable if it relies only on what the handout specifies. A hunt (hunt.py) tries
such programs on a compiler, and reduces each one that the compiler gets wrong.

Their generator (program.py) does swarm testing (Groce, Zhang, Eide, Chen and Regehr, ISSTA 2012):
each program uses only a random subset of the features, since one feature can mask the bug in
another. This file is the list of features, and answers three questions:

    features_of(dialect)       Which features does this language have?
    with_prerequisites(names)  What else must the generator be allowed, to write these?
    features_in(text)          Which features does this program use?

The last lets a hunt get past a bug that it has found. Say that the compiler under test takes
'>=' for '>', and the reducer has shrunk the program that shows it to this:

    import printf;
    int a;
    void main() {
      a = 2;
      printf("%d\n", a >= 2);
    }

features_in() takes three steps.

1. It makes the skeleton: the tokens with one space between them, without comments, and with
   nothing inside quotes. So no pattern depends on the layout, or matches inside a string.

       ; import printf ; int a ; void main ( ) { a = 2 ; printf ( "" , a >= 2 ) ; }

2. It collects the facts that a regular expression cannot see in the skeleton, such as those
   about scopes. Here there is one, Fact.GLOBAL, since 'a' is declared outside all methods.

3. It lists each feature whose pattern is in the skeleton, or whose fact holds:

       variables, assignment, globals, >=

The reducer has removed all that it could, so the bug probably needs each of the four, and
avoiding any one of them avoids the bug. The hunt avoids the last, '>=', which leaves the most
of the language to test. It asks the generator for programs without '>=', and calls
features_in() on each to be sure, since the generator may write a feature unasked.

A feature that only the reducer's edits brought in is not blamed. If a stage of the compiler keeps
failing with no feature to blame, the hunt stops testing that stage. avoidance.py does both.

Invariants:

- Features are recognized from the text alone, and from the run-time error that it ends with.
  A record kept by the generator would be wrong once the reducer had edited the program.
- FEATURES runs roughly from the common to the rare, so avoiding a program's last feature rules
  out few other programs. The generator steps through the list and samples from it, so a change
  of order changes the program that a seed gives.
- A feature's prerequisites come before it in FEATURES. So they form no cycle, and
  with_prerequisites() ends.
- What every program needs, namely 'main' and the statement that prints a number, counts as no
  feature, so any feature can be avoided. The exceptions are 'variables' and 'assignment' in SPL,
  whose grammar requires a declaration and a statement.

test/utils/judge_properties.py checks that prerequisites come first, and that the generator can
both write and avoid each feature of a dialect, with those exceptions.

Recognition is approximate, since it does not parse: it is meant for the generator's programs
and their reductions, in every dialect. That is safe, because features only choose which
programs are tried, and whether the compiler is wrong is decided by the reference interpreter.
A mistake here can report one bug twice or leave a bug unfound, but cannot invent one.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

from ...tokens import TYPES, Tokens, is_name, is_trivia, lay_out, tokenize
from ..dialects import (ALL, ALL_BUT_SPL, DECAFS, LATER_MITS, MINIC, MIT, MIT2019, MIT2024, MIT2025,
                        MITS, SHARIF, SPL, Dialect)


class Fact(Enum):
    """Something about a program that no pattern can see in its skeleton."""

    # These depend on scopes and nesting. ScopeScanner finds them.
    GLOBAL = auto()           # A variable is declared outside all methods.
    INNER_VARIABLE = auto()   # A variable is declared in a block inside a method's body.
    LOCAL_ARRAY = auto()      # An array is declared inside a method.
    SHADOWING = auto()        # A variable has the name of a method or of an outer variable.
    NESTED_LOOP = auto()      # One loop is inside another.
    CALL = auto()             # One of the program's own methods is called.
    RECURSION = auto()        # A method calls itself.
    ARRAY_COPY = auto()       # A whole array is the value of an assignment.

    # A variable is read before anything is assigned to it. See reads_uninitialized().
    UNINITIALIZED_READ = auto()

    # These depend on what is inside a literal. literal_facts() finds them, and ignores the
    # literals that print a number (PRINTING_LITERAL).
    CHARACTER = auto()
    STRING = auto()
    ESCAPE = auto()
    WIDE_NUMBER = auto()      # A number needs more than 32 bits.

    # These depend on what lies between the tokens. layout_facts() finds them.
    LINE_COMMENT = auto()
    BLOCK_COMMENT = auto()
    TAB = auto()
    FORM_FEED = auto()
    CARRIAGE_RETURN = auto()
    COMPACT_LAYOUT = auto()   # A line has only the spaces that keep its tokens apart.

    # These are run-time errors. error_facts() finds them.
    BAD_SUBSCRIPT = auto()    # A subscript is out of bounds.
    MISSING_RESULT = auto()   # A method that must return a value reaches its end.


@dataclass(frozen=True)
class Feature:
    # Users read it in a hunt's summary.
    name: str
    # The dialects whose handouts define it.
    dialects: set[Dialect]
    # A regular expression to search the skeleton for, or else a fact.
    evidence: str | Fact
    # The prerequisites: the features that the generator is allowed along with this one, to give
    # it places to write this one. A program may have the feature without them. The generator
    # drops those that the dialect lacks or that the hunt avoids.
    needs: tuple[str, ...] = ()


# Parts of patterns. In the skeleton a token has a space on each side, so " if " matches only
# the keyword, and not the name 'iffy'.
TYPE = "(?:int|long|bool|boolean|char|float|uint)"
# The token before a statement or a declaration. The skeleton starts with a ';' for this purpose.
BOUNDARY = "[;{}]"
# The start of a method other than 'main', as in "int f (".
METHOD_HEAD = rf"(?:{TYPE}|void) (?!main )[A-Za-z_]\w* \("
# A name which, before a '(' in an expression, calls one of the program's own methods. It excludes
# keywords, casts and built-in input and output. 'callout' is how MIT Decaf of 2010 calls C.
CALLEE = r"(?!(?:if|while|for|printf|callout|len|int|long|print|cout|cin) )[A-Za-z_]\w*"
# Matches just after an operand, which tells the binary minus of "a - 1" from the unary one of
# "= - 1". The keywords that it excludes end in a letter, as a name does, but are no operands.
# An operand may also end in a quote, as 'a' does, or in a point, as the float "1." does.
AFTER_OPERAND = r"(?<!return)(?<!writeint)(?<!writefloat)(?<=[\w)\]'.])"

# Legal names that a compiler may confuse with those of the C library, or with a register.
C_NAMES = ("exit", "read", "abs", "puts", "rax", "malloc")
# Legal names that a scanner may get wrong.
ODD_NAMES = ("_", "_9", "If", "intfor", "iffy", "TRUE", "forx", "a_very_long_name_" * 3)


def operator(text: str, dialects: set[Dialect], needs: tuple[str, ...] = ()) -> Feature:
    """The feature of using this binary or postfix operator."""
    return Feature(text, dialects, f"{AFTER_OPERAND} {re.escape(text)} ", needs)


def keyword(text: str, dialects: set[Dialect], needs: tuple[str, ...] = ()) -> Feature:
    """The feature of using this keyword."""
    return Feature(text, dialects, f" {text} ", needs)


# Code in the comment above a feature is an example that its pattern matches.
FEATURES = (
    # What most programs use.

    # int x;
    Feature("variables", ALL, rf"{BOUNDARY} (?:const )?{TYPE} \w+ [;,=]"),
    Feature("assignment", ALL, " :?= ", needs=("variables",)),
    Feature("booleans", ALL, " (true|false|True|False) "),
    operator("+", ALL),
    operator("-", ALL),
    # 2 * (x + 1), but not the parentheses of f(x) or of if (b)
    Feature("parentheses", ALL_BUT_SPL, r"(?<![\w;{}]) \( "),
    # x = -1
    Feature("negation", ALL_BUT_SPL, rf"(?!{AFTER_OPERAND}) - "),
    keyword("if", ALL),
    Feature("methods", ALL_BUT_SPL, METHOD_HEAD),
    # if (b) { }, but not an empty 'main'
    Feature("empty-blocks", ALL_BUT_SPL, r"(?<!main \( \)) \{ \}", needs=("if",)),
    # return x;
    Feature("results", ALL_BUT_SPL, " return [^;]", needs=("methods",)),
    # void f(int p)
    Feature("parameters", ALL_BUT_SPL, rf"{METHOD_HEAD} {TYPE} ", needs=("methods",)),
    Feature("globals", ALL_BUT_SPL, Fact.GLOBAL, needs=("variables",)),
    Feature("bool-type", ALL_BUT_SPL, " bool(ean)? ", needs=("variables",)),
    # long w; or 1L, but not the cast long(x)
    Feature("long", {MIT2025}, r" long (?!\()| \d\w*L "),
    Feature("arrays", ALL_BUT_SPL, r" \[ ", needs=("globals",)),
    operator("<", ALL_BUT_SPL),
    operator(">", ALL),
    operator("*", ALL),
    operator("==", ALL),
    keyword("else", ALL, needs=("if",)),
    Feature("calls", ALL_BUT_SPL, Fact.CALL, needs=("methods",)),
    keyword("for", ALL_BUT_SPL, needs=("variables",)),
    keyword("while", ALL - {MIT}, needs=("variables",)),

    # The other operators.

    operator("<=", ALL_BUT_SPL),
    operator(">=", ALL),
    operator("!=", ALL_BUT_SPL),
    operator("/", ALL),
    operator("%", ALL_BUT_SPL),
    Feature("!", ALL, " ! "),
    Feature("&&", ALL, " (&&|and) "),
    Feature("||", ALL, r" (\|\||or) "),
    operator("+=", MITS, needs=("variables",)),
    operator("-=", MITS, needs=("variables",)),
    operator("++", LATER_MITS | {MINIC}, needs=("variables",)),
    operator("--", LATER_MITS | {MINIC}, needs=("variables",)),
    operator("*=", {MIT2024, MIT2025}, needs=("variables",)),
    operator("/=", {MIT2024, MIT2025}, needs=("variables",)),
    operator("%=", {MIT2024, MIT2025}, needs=("variables",)),
    operator("&", {MINIC}),
    operator("|", {MINIC}),
    operator("^", {MINIC}),

    # The other types, declarations and statements.

    keyword("float", {SHARIF}, needs=("variables",)),
    keyword("char", {SHARIF, MINIC}, needs=("variables",)),
    keyword("uint", {MINIC}, needs=("variables",)),
    Feature("characters", ALL_BUT_SPL, Fact.CHARACTER),
    Feature("strings", MITS | {MINIC}, Fact.STRING),
    # int a[3], x;
    Feature("declaration-lists", ALL_BUT_SPL, rf"{BOUNDARY} {TYPE} \w+ (\[ \w+ \] )*,",
            needs=("variables",)),
    Feature("inner-variables", ALL_BUT_SPL, Fact.INNER_VARIABLE, needs=("variables", "if")),
    Feature("local-arrays", ALL_BUT_SPL - {MIT}, Fact.LOCAL_ARRAY, needs=("arrays",)),
    # bool a[3];
    Feature("bool-arrays", ALL_BUT_SPL, r" bool(ean)? \w+ \[", needs=("arrays", "bool-type")),
    # long a[3];
    Feature("long-arrays", {MIT2025}, r" long \w+ \[", needs=("arrays", "long")),
    # a[i][j]
    Feature("matrices", {SHARIF, MINIC}, r"\] \[", needs=("arrays",)),
    Feature("nested-loops", ALL, Fact.NESTED_LOOP, needs=("for", "while")),
    keyword("break", DECAFS, needs=("for", "while", "if")),
    keyword("continue", DECAFS, needs=("for", "while", "if")),
    Feature("bare-return", ALL_BUT_SPL, " return ;", needs=("methods", "if")),
    keyword("len", LATER_MITS, needs=("arrays",)),
    # The casts int(w) and long(x)
    Feature("int()", {MIT2025}, r" int \(", needs=("long",)),
    Feature("long()", {MIT2025}, r" long \(", needs=("long",)),
    # int x = 1;
    Feature("initializers", {MIT2024}, rf"{TYPE} \w+ =", needs=("variables",)),
    # int a[] = {1, 2};
    Feature("array-initializers", {MIT2024}, r"= \{", needs=("arrays",)),
    keyword("const", {MIT2024}, needs=("initializers",)),

    # Corners of the language.

    # Only these handouts promise that variables start at zero.
    Feature("start-values", {MIT, MIT2019, MIT2024, SPL}, Fact.UNINITIALIZED_READ,
            needs=("variables", "arrays")),
    Feature("hexadecimal", DECAFS, " 0x"),
    # 100000, or 0x10000
    Feature("large-numbers", ALL, r" (\d{6,}|0x\w{5,})L? "),
    Feature("64-bit-numbers", LATER_MITS, Fact.WIDE_NUMBER, needs=("long",)),
    Feature("recursion", ALL_BUT_SPL, Fact.RECURSION, needs=("results", "parameters", "if")),
    # A method with seven parameters or more. x86-64 passes only six in registers.
    Feature("many-parameters", ALL_BUT_SPL, rf"{METHOD_HEAD}( {TYPE} \w+ ,){{6}}",
            needs=("parameters", "results")),
    # b && f(), where the call shows whether the right operand is evaluated
    Feature("short-circuits", DECAFS, rf"(&&|\|\|) {CALLEE} \(", needs=("results", "&&", "||")),
    Feature("shadowing", DECAFS, Fact.SHADOWING,
            needs=("globals", "inner-variables", "parameters")),
    # x = 1; { x = 2; }
    Feature("bare-blocks", {MIT, SHARIF}, rf"{BOUNDARY} \{{"),
    Feature("ternary", {MINIC}, r" \? "),
    Feature("array-copies", {SHARIF}, Fact.ARRAY_COPY, needs=("arrays", "matrices")),
    # x = 1; int y;
    Feature("late-declarations", {SHARIF, MINIC}, rf"= [^;{{}}]*; {TYPE} ", needs=("variables",)),
    Feature("input", {SHARIF, MINIC}, " (read(int|float|char)|cin) ",
            needs=("variables", "float", "char")),
    # A printf with five values or more after its format, which fill the six argument registers
    Feature("many-arguments", MITS, r'"" (, [^,;]+){5};'),
    # x = printf("a"), which uses the result of an imported C function. The pattern looks for a
    # call that does not start its statement.
    Feature("import-results", {MIT, MIT2025}, r"[^;{}] (printf|callout) \("),
    Feature("escapes", DECAFS, Fact.ESCAPE, needs=("characters", "strings")),
    # int a[100];
    Feature("large-arrays", ALL_BUT_SPL, rf"{TYPE} \w+ \[ \d{{3}}",
            needs=("arrays", "local-arrays")),
    # for (i = 0; i < 3; x--), whose last clause does not update the variable of its first
    Feature("odd-updates", LATER_MITS, r"for \( (\w+) [^;]*;[^;]*; (?!\1 )",
            needs=("for", "methods")),
    # x = - -1, or !!b
    Feature("double-negation", ALL_BUT_SPL, rf"(?!{AFTER_OPERAND}) - - | ! ! ",
            needs=("negation", "!")),
    # -2147483648, the lowest 32-bit integer, or the lowest 64-bit one. Without the minus, each
    # overflows its type.
    Feature("lowest-number", DECAFS, " - (2147483648|9223372036854775808)L? ",
            needs=("negation", "long")),
    # 010, which is ten
    Feature("leading-zeros", DECAFS, r" 0\d+L? "),
    # 1.5e1
    Feature("exponents", {SHARIF}, r"\.\d*[eE]", needs=("float",)),
    Feature("odd-names", ALL_BUT_SPL, f" ({'|'.join(ODD_NAMES)}) ", needs=("variables",)),
    Feature("c-names", ALL_BUT_SPL, f" ({'|'.join(C_NAMES)}) ", needs=("methods", "globals")),
    # void main() { } void f() { }
    Feature("methods-after-main", DECAFS, rf"main \( \) .* {METHOD_HEAD}", needs=("methods",)),

    # Comments and white space.

    Feature("comments", DECAFS, Fact.LINE_COMMENT),
    Feature("block-comments", LATER_MITS | {SHARIF}, Fact.BLOCK_COMMENT),
    Feature("tabs", ALL, Fact.TAB),
    Feature("form-feeds", {MIT, MIT2024, MIT2025}, Fact.FORM_FEED),
    Feature("carriage-returns", DECAFS, Fact.CARRIAGE_RETURN),
    Feature("no-spaces", ALL, Fact.COMPACT_LAYOUT),

    # The run-time errors that a handout requires.

    Feature("bad-subscripts", DECAFS - {MIT2025}, Fact.BAD_SUBSCRIPT, needs=("arrays",)),
    Feature("missing-results", DECAFS, Fact.MISSING_RESULT, needs=("results", "if")),
)
BY_NAME = {feature.name: feature for feature in FEATURES}
# These cannot be recognized until the program has been run.
RUN_TIME_ERRORS = frozenset(("bad-subscripts", "missing-results"))


def features_of(dialect: Dialect) -> list[str]:
    """The names of the dialect's features, in the order of FEATURES."""
    return [feature.name for feature in FEATURES if dialect in feature.dialects]


def with_prerequisites(names: Iterable[str]) -> set[str]:
    """The transitive closure of these features under Feature.needs."""
    closure = set()
    for name in names:
        closure.add(name)
        closure |= with_prerequisites(BY_NAME[name].needs)
    return closure


def features_in(text: str, error: str = "") -> list[str]:
    """The names of the features that a program uses, in the order of FEATURES. The error is the
    reference interpreter's message, if the program ends with a run-time error.

    The dialect is not known here, so the result may name a feature that the dialect lacks.
    """
    tokens = tokenize(text)
    code = [token for token in tokens if not is_trivia(token)]
    skeleton = skeleton_of(code)
    facts = {*ScopeScanner(code).scan(), *literal_facts(code), *layout_facts(text, tokens),
             *error_facts(error)}
    if reads_uninitialized(skeleton):
        facts.add(Fact.UNINITIALIZED_READ)

    def is_present(evidence: str | Fact) -> bool:
        if isinstance(evidence, Fact):
            return evidence in facts
        return re.search(evidence, skeleton) is not None

    return [feature.name for feature in FEATURES if is_present(feature.evidence)]


def is_quoted(token: str) -> bool:
    return token.startswith(("'", '"'))


def skeleton_of(code: Tokens) -> str:
    """Each token between spaces, with "" for any string and '' for any character."""
    emptied = [token[0] + token[0] if is_quoted(token) else token for token in code]
    return f"; {' '.join(emptied)} "


@dataclass
class Scope:
    is_loop_body: bool = False
    names: set[str] = field(default_factory=set)


class ScopeScanner:
    """Finds the facts about scopes, in one pass over the tokens with a stack of scopes.

    It needs no parser, since in every dialect a block is in braces, a declaration is a name
    after a type, and that name is a method's if a '(' follows it. It misses a call that comes
    before its method's declaration, but the generator writes none.
    """

    def __init__(self, code: Tokens) -> None:
        self.code = code
        self.facts: set[Fact] = set()
        # The file's scope, and then one for each '{' that is open.
        self.scopes = [Scope()]
        # How many scopes are open outside all methods. MIT Decaf of 2010 has a class around them.
        self.global_depth = 2 if code[:1] == ["class"] else 1
        # The scope that the next '{' opens. The head of a loop or of a method fills it in.
        self.next_scope = Scope()
        # True from a method's name until its '{'.
        self.in_method_head = False
        # True from a declared name until the next ';' or ')', as in "int a, b;".
        self.in_declaration = False
        # In the order of declaration. Methods do not nest, so the last is the current one.
        self.methods: list[str] = []
        self.arrays: set[str] = set()

    def scan(self) -> set[Fact]:
        for previous, token, following in zip(["", *self.code], self.code, [*self.code[1:], ""]):
            self.visit(previous, token, following)
        return self.facts

    def visit(self, previous: str, token: str, following: str) -> None:
        if token == "{":
            self.scopes.append(self.next_scope)
            self.next_scope = Scope()
            self.in_method_head = False
        elif token == "}" and len(self.scopes) > 1:
            self.scopes.pop()
        elif token in ("for", "while"):
            self.next_scope.is_loop_body = True
            if any(scope.is_loop_body for scope in self.scopes):
                self.facts.add(Fact.NESTED_LOOP)
        elif token in (";", ")"):
            self.in_declaration = False
        elif previous in TYPES and following == "(":
            self.methods.append(token)
            self.in_method_head = True
        elif is_name(token) and (previous in TYPES or (self.in_declaration and previous == ",")):
            self.in_declaration = True
            self.declare(token, is_array=following == "[")
        elif token in self.methods and following == "(":
            self.facts.add(Fact.CALL)
            if token == self.methods[-1]:
                self.facts.add(Fact.RECURSION)
        elif token in self.arrays and previous == "=" and following == ";":
            self.facts.add(Fact.ARRAY_COPY)

    def declare(self, name: str, is_array: bool) -> None:
        """Enters a variable or a parameter into its scope."""
        if name in self.methods or any(name in scope.names for scope in self.scopes):
            self.facts.add(Fact.SHADOWING)
        # A parameter belongs to its method's body, which is not open yet.
        scope = self.next_scope if self.in_method_head else self.scopes[-1]
        scope.names.add(name)

        # This is 0 outside all methods, 1 in a method's body, and more in its inner blocks.
        depth = len(self.scopes) - self.global_depth
        if depth == 0 and not self.in_method_head:
            self.facts.add(Fact.GLOBAL)
        if depth > 1:
            self.facts.add(Fact.INNER_VARIABLE)
        if is_array:
            self.arrays.add(name)
            if depth > 0:
                self.facts.add(Fact.LOCAL_ARRAY)


def reads_uninitialized(skeleton: str) -> bool:
    """Whether the first mention of some variable after its declaration does not assign to it.
    The order of the text stands in for the order of execution."""
    # This matches "int x ;" and "int a [ 3 ] ;". It misses a list such as "int x , y ;" and a
    # declaration that starts the file. The second seldom matters: in the dialects that have
    # 'start-values', a generated program starts with 'import', 'class' or 'void main'.
    uninitialized = rf"(?!^){BOUNDARY} {TYPE} (\w+) (?=(?:\[ \w+ \] )?;)"
    for declaration in re.finditer(uninitialized, skeleton):
        name, rest = declaration[1], skeleton[declaration.end():]
        # This finds the name, its subscript if any, and the next token. len(a) reads no element.
        mention = re.search(rf"(?<!len \() {name} (?:\[ [^;]*?\] )?(?P<next>\S+)", rest)
        if mention and mention["next"] not in ("=", ":="):
            return True
    return False


# The literals that printing a number takes: the name "printf" in a callout, a format of only
# %d or %ld, and the space or the newline after the number.
PRINTING_LITERAL = re.compile(r'''"printf"|"(%l?d ?)*(\\n)?"|" "|'\\n\'''')
# An integer literal. Its length is bounded, since int() refuses a decimal of thousands of digits.
NUMBER = re.compile(r"(\d{1,30}|0x[\da-fA-F]+)L?")


def literal_facts(code: Tokens) -> Iterator[Fact]:
    for token in code:
        if is_quoted(token) and not PRINTING_LITERAL.fullmatch(token):
            yield Fact.STRING if token.startswith('"') else Fact.CHARACTER
            # A newline escape that ends a string does not count, since every format has one.
            if "\\" in token.removesuffix('\\n"'):
                yield Fact.ESCAPE
        elif number := NUMBER.fullmatch(token):
            # 2**31 itself is not wide: it is the magnitude of the lowest 32-bit int.
            if int(number[1], 16 if "x" in token else 10) > 2**31:
                yield Fact.WIDE_NUMBER


# The tokenizer keeps comments and unusual white space as tokens, which start with these.
TRIVIA_FACTS = {"//": Fact.LINE_COMMENT, "/*": Fact.BLOCK_COMMENT, "\t": Fact.TAB,
                "\f": Fact.FORM_FEED, "\r\n": Fact.CARRIAGE_RETURN}


def layout_facts(text: str, tokens: Tokens) -> Iterator[Fact]:
    for start, fact in TRIVIA_FACTS.items():
        if any(token.startswith(start) for token in tokens):
            yield fact
    # The usual layout has ") {" after 'main' and the compact one has "){", so this cheap search
    # spares most programs the call of lay_out().
    if ") {" not in text and text == lay_out(tokens, is_compact=True):
        yield Fact.COMPACT_LAYOUT


def error_facts(error: str) -> Iterator[Fact]:
    if "out of bounds" in error:
        yield Fact.BAD_SUBSCRIPT
    if "without returning" in error:
        yield Fact.MISSING_RESULT
