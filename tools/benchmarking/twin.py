"""The unchecked C twin of a Sharif Decaf (.L) or MiniC (.mc) benchmark, by textual rules.

The subset: a declaration or a function's head starts its line, and only locals are
indented; no input, files, writefloat, float %, ternaries or whole-array assignments;
no comma inside an argument of cout; nothing depends on the order of operands; MiniC
is parenthesized wherever its precedence is not C's.
"""
import re
from pathlib import Path

PRELUDE = """#include <stdbool.h>
#include <stdio.h>
typedef unsigned char uchar;
#define PUT(x) printf(_Generic((x), int: "%d", unsigned: "%u", uchar: "%c", char *: "%s"), x)
"""
KEPT = """int float bool void if else while for return break continue true false main
  writeint writechar cout"""
WORDS = {word: word for word in KEPT.split()} | {
    "boolean": "bool", "char": "uchar", "uint": "unsigned", "True": "true", "False": "false",
    "function": "", "Function": "", "func": "",
}
TOKEN = re.compile(r"""(?P<comment>//[^\n]*|/\*.*?\*/)|"(?:\\.|[^"\\])*"|(?P<char>'(?:\\.|[^'\\])')
  |(?P<float>(?:\d+\.\d*|\.\d+)(?:[eE][-+]?\d+)?)|(?P<int>0x[0-9a-fA-F]+|\d+)
  |(?P<name>[A-Za-z_]\w*)""", re.X | re.S)
TYPE = "(?:int|unsigned|float|bool|uchar|void)"


def token(match: re.Match[str]) -> str:
    """One token in C. Names gain an underscore, so that none is the C library's."""
    text = match[0]
    match match.lastgroup:
        case "comment":
            return ""
        case "char":
            return f"(uchar){text}"
        case "float":
            return text + "f"
        case "int":
            value = int(text, 16 if text.startswith("0x") else 10)
            return f"{value}u" if value >= 2**31 else str(value)
        case "name":
            return WORDS.get(text, text + "_")
    return text


def zeroed(match: re.Match[str]) -> str:
    """A declaration of locals, each starting at zero."""
    names = (name + (" = {0}" if "[" in name else " = 0") for name in match[2].split(","))
    return match[1] + ",".join(names) + ";"


def cout(match: re.Match[str]) -> str:
    """MiniC's output: the arguments in turn, with one space between."""
    return ' printf(" "); '.join(f"PUT({argument.strip()});" for argument in match[1].split(","))


def twin(path: Path) -> str:
    text = TOKEN.sub(token, path.read_text())
    text = re.sub(rf"^ ?({TYPE} \w+\()", r"static \1", text, flags=re.M)
    text = re.sub(rf"^(?={TYPE} )", "static ", text, flags=re.M)
    text = re.sub(rf"static {TYPE} main\(\)", "int main(void)", text)
    text = re.sub(rf"^( +{TYPE} )([^;]*);", zeroed, text, flags=re.M)
    text = re.sub(r"\bwriteint ([^;]*);", r'printf("%d", \1);', text)
    text = re.sub(r"\bwritechar ([^;]*);", r'printf("%c", \1);', text)
    return PRELUDE + re.sub(r"\bcout\((.*?)\);", cout, text)
