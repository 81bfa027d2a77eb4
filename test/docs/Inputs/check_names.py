"""check_names.py ROOT PAGE [NEW...]: checks that the code which a page names exists.

Of the words in backquotes, a path must exist, and a name in CamelCase must be in the C++
sources. A function, written 'name()', must be defined in a file, or declared in a header, that
the same paragraph or table row names. NEW are the paths and names that the page asks its reader
to create.
"""

import re
import sys
from pathlib import Path

ROOT, PAGE, NEW = Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:]
FENCE = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)
PATH = re.compile(r"(\.ci|docs|include|lib|runtime|test|tools)(/[\w./-]+)?")
FUNCTION = re.compile(r"[\w:]+\(\)")
CAMEL_CASE = re.compile(r"[A-Z]+[a-z]\w*")


def code_of(path):
    return re.sub(r"//.*", "", path.read_text())


def declares(path, function):
    """Unlike a call, a definition or a declaration starts in the first column."""
    declaration = rf"^(\w[^;(=\n]*\W)?{function}\("
    return path.is_file() and re.search(declaration, code_of(path), re.MULTILINE)


def problems():
    sources = [path for folder in ("include", "lib") for path in (ROOT / folder).rglob("*")
               if path.suffix in (".h", ".cpp")]
    identifiers = {word for path in sources for word in re.findall(r"\w+", code_of(path))}
    for passage in re.split(r"\n\n|\n(?=\|)", FENCE.sub("", PAGE.read_text())):
        words = [word for word in re.findall(r"`([^`]+)`", passage) if word not in NEW]
        paths = [ROOT / word for word in words if PATH.fullmatch(word)]
        for word in words:
            if PATH.fullmatch(word) and not (ROOT / word).exists():
                yield f"{word} does not exist"
            elif FUNCTION.fullmatch(word) and not any(declares(path, word[:-2]) for path in paths):
                yield f"{word} is not in a file that is named beside it"
            elif CAMEL_CASE.fullmatch(word) and word not in identifiers:
                yield f"{word} is not in the sources"


sys.exit("\n".join(f"{PAGE.name}: {problem}" for problem in problems()) or 0)
