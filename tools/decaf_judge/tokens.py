"""Splits the text of any dialect into tokens, and lays tokens out for reading."""

import re
from functools import lru_cache

Tokens = list[str]

# Comments and unusual white space count as tokens, since a scanner may trip over them.
TOKEN = re.compile(r"""//[^\r\n]* | /\*.*?\*/ | \r\n | [\t\f] | \#include[^\n]*
                     | "(?:\\.|[^"\\\n])*" | "[^\n]* | '(?:\\.|[^'\\\n])*'
                     | 0x\w* | (?:\d+\.\d*|\.\d+)(?:[eE][-+]?\d+)? | \w+
                     | [-+*/%<>=!:]= | \+\+ | -- | && | \|\| | \S""", re.VERBOSE | re.DOTALL)
TYPES = frozenset("int long bool boolean char float uint void".split())
# The words that an operand follows without parentheses.
PREFIXES = frozenset("return readint readfloat readchar writeint writefloat writechar".split())
# The words that a space follows even before a '('.
SPACED = PREFIXES | {"if", "for", "while", "and", "or"}
KEYWORDS = TYPES | SPACED | frozenset(
    "else then break continue true false True False class Program callout import len const main "
    "function Function func print cin cout fin fout ifstream ofstream close fclose".split())


def tokenize(text: str) -> Tokens:
    return TOKEN.findall(text)


def is_trivia(token: str) -> bool:
    """Whether it is a comment or white space."""
    return token.isspace() or token.startswith(("//", "/*"))


def is_name(token: str) -> bool:
    return token.isidentifier() and token not in KEYWORDS


def ends_operand(token: str) -> bool:
    return token in (")", "]") or (token not in SPACED and bool(re.match(r"[\w'\"]|\.\d", token)))


@lru_cache(maxsize=1 << 14)
def would_merge(last: str, token: str) -> bool:
    return tokenize(last + token) != [last, token]


def wants_space(before: str, last: str, token: str) -> bool:
    if token in (",", ";", ")", "[", "]", "++", "--") or last in ("(", "[", "!"):
        return False
    if token == "(":
        return not last.isidentifier() or last in SPACED
    return last != "-" or ends_operand(before)


def lay_out(tokens: Tokens, is_compact: bool = False) -> str:
    """A statement a line. A compact layout has only the spaces that keep tokens apart."""
    lines, line = [], ""
    depth = parentheses = 0
    before = last = ""
    # The braces of an array's initializer are no block, and stay on one line.
    in_list = False
    for token, following in zip(tokens, [*tokens[1:], ""]):
        in_list = in_list or (last, token) == ("=", "{")
        if token == "}" and not in_list:
            depth = max(0, depth - 1)
        if not line:
            line = "  " * depth
        elif (not is_compact and wants_space(before, last, token)) or would_merge(last, token):
            line += " "
        line += token.rstrip("\n")
        if token == "(":
            parentheses += 1
        elif token == ")":
            parentheses = max(0, parentheses - 1)
        if in_list:
            ends_line, in_list = False, token != "}"
        else:
            if token == "{":
                depth += 1
            ends_line = {"{": following != "}", "}": following not in ("else", ";", ":"),
                         ";": not parentheses and following != "else"}.get(token, False)
        is_open_string = token[0] == '"' and not token[1:].endswith('"')
        if ends_line or is_open_string or token.startswith(("//", "#include", "\r")):
            lines.append(line)
            line = ""
        before, last = last, token
    return "".join(text + "\n" for text in [*lines, line] if text)


def partners(tokens: Tokens) -> dict[int, int]:
    """Maps the position of each bracket to that of its matching bracket, if it has one."""
    result: dict[int, int] = {}
    opened: list[int] = []
    for at, token in enumerate(tokens):
        if token in ("(", "[", "{"):
            opened.append(at)
        elif opened and tokens[opened[-1]] + token in ("()", "[]", "{}"):
            result[at] = opened.pop()
            result[result[at]] = at
    return result
