"""The edits by which delta debugging may shrink a program. shrinker.py applies them.

Each pass takes a program's outline and yields candidate edits, the boldest first. An edit need
not keep the program legal: the oracle rejects it if not, which costs far less than a run of the
compiler under test.
"""

import re
import string
from collections.abc import Iterator

from .outline import Outline, Part
from .tokens import TYPES, Tokens, is_name, is_trivia

# A splice puts tokens in the place of those from a start until just before an end. An edit is
# several splices that are made together.
Splice = tuple[int, int, Tokens]
Edit = list[Splice]
# A conversion in a format of printf, such as %5d.
CONVERSION = re.compile(r"%%|%[-+ #0-9.]*l*[a-zA-Z]")


def apply(tokens: Tokens, edit: Edit) -> Tokens:
    """Of two splices that overlap, the outer one counts."""
    result: Tokens = []
    done = 0
    for start, end, new in sorted(edit, key=lambda splice: (splice[0], -splice[1])):
        if start >= done:
            result += tokens[done:start] + new
            done = end
    return result + tokens[done:]


def drop(part: Part) -> Splice:
    return part.start, part.end, []


def drop_from_list(items: list[Part], at: int) -> Splice:
    """Drops an item together with one of the commas beside it."""
    if at:
        return items[at - 1].end, items[at].end, []
    return items[0].start, items[1].start if len(items) > 1 else items[0].end, []


def is_declaration(o: Outline, statement: Part) -> bool:
    return o.tokens[statement.start] in TYPES | {"const", "import"} or o.is_method(statement)


def unused(o: Outline) -> Edit:
    """Drops the declarations that nothing refers to."""
    edit = []
    for statement in o.statements:
        text = o.text(statement)
        names = list(filter(is_name, text))[:1 if o.is_method(statement) else None]
        if is_declaration(o, statement) and "main" not in text and names and all(
                o.tokens.count(name) == text.count(name) for name in names):
            edit.append(drop(statement))
    return edit


def drop_trivia(o: Outline) -> Iterator[Edit]:
    each: Edit = [(at, at + 1, []) for at, token in enumerate(o.tokens) if is_trivia(token)]
    yield each
    yield from ([splice] for splice in each)


def drop_statements(o: Outline) -> Iterator[Edit]:
    """As in ddmin, it drops ever smaller chunks of a block: all, halves, quarters and so on. It
    starts at the end, since no statement depends on a later one."""
    for block in sorted(o.blocks, key=lambda b: b.start - b.end):
        parts = [part for part in block.parts if not is_declaration(o, part)]
        size = len(parts)
        while size:
            for end in range(len(parts), 0, -size):
                yield [drop(part) for part in parts[max(0, end - size):end]]
            size = (size + 1) // 2 if size > 1 else 0


def drop_declarations(o: Outline) -> Iterator[Edit]:
    """Drops all that are unused, then each name with the statements that use it, then each one."""
    yield unused(o)
    for name in o.names():
        yield [drop(s) for s in o.statements
               if name in o.tokens[s.start:s.parts[0].start if s.parts else s.end]]
    yield from ([drop(s)] for s in o.statements if is_declaration(o, s))


def unwrap(o: Outline) -> Iterator[Edit]:
    """Puts a block's statements in the place of what holds it, or drops an 'else'."""
    for block in o.blocks:
        for statement in block.parts:
            inner_blocks = [] if is_declaration(o, statement) else statement.parts
            for inner in inner_blocks:
                fields = [part for part in inner.parts if is_declaration(o, part)]
                rest = [t for part in inner.parts if part not in fields for t in o.text(part)]
                whole = (statement.start, statement.end)
                yield [(*whole, o.text(inner))]
                moved = [token for part in fields for token in o.text(part)]
                # Declarations must come first, so they also try moving to the top of the block.
                if moved and statement.start > block.start:
                    yield [(block.start, block.start + 1, [*moved, o.tokens[block.start]]),
                           (*whole, rest)]
            if len(statement.parts) == 2:
                yield [(statement.parts[0].end + 1, statement.parts[1].end + 1, [])]


def replace_call(o: Outline, name_at: int, new: Tokens) -> Splice:
    """The call includes its arguments, and MiniC's 'func' before its name."""
    start = name_at - 1 if o.tokens[name_at - 1] == "func" else name_at
    return start, o.partners.get(name_at + 1, name_at) + 1, new


def move_into_main(o: Outline) -> Iterator[Edit]:
    """Gets rid of a method. Its body replaces that of 'main', or is inlined at a call; or else
    what it returns replaces its calls. The last resort is to make it return nothing."""
    methods = {o.tokens[o.tokens.index("(", s.start) - 1]: s
               for s in o.statements if o.is_method(s)}
    for name, method in methods.items():
        if name == "main" or "main" not in methods:
            continue
        parameters = [o.text(p) for p in o.arguments(o.tokens.index("(", method.start))]
        fields = [token for p in parameters for token in (*p, ";")]
        own = method.parts[0].parts
        fields += [t for s in own if is_declaration(o, s) for t in o.text(s)]
        returns = [s for s in o.statements
                   if method.start < s.start < method.end and o.tokens[s.start] == "return"]
        gone = [*returns, *(s for s in own if is_declaration(o, s))]
        code = apply(o.tokens[:method.parts[0].end], [(0, method.parts[0].start, []),
                                                      *map(drop, gone)])
        main = methods["main"].parts[0]
        yield [drop(method), (main.start, main.end, fields + code)]
        for s in main.parts:
            if name in o.text(s):
                values = map(o.text, o.arguments(o.tokens.index(name, s.start) + 1))
                given = [t for p, v in zip(parameters, values) for t in (p[-1], "=", *v, ";")]
                yield [drop(method), (main.start - 1, main.start, ["{", *fields]),
                       (s.start, s.end, given + code)]
        for s in returns:
            result = o.text(s)[1:-1]
            yield [drop(method), *(replace_call(o, at, result)
                                   for at, token in enumerate(o.tokens) if token == name)]
        yield [*map(drop, returns), (method.start, method.start + 1, ["void"])]


def drop_operands(o: Outline) -> Iterator[Edit]:
    """Drops a parameter with its arguments, a value with its conversion, a name from its list."""
    for s in o.statements:
        if o.is_method(s):
            name = o.tokens[o.tokens.index("(", s.start) - 1]
            lists = [o.arguments(at + 1) for at, token in enumerate(o.tokens) if token == name]
            for at in reversed(range(len(lists[0]))):
                yield [drop_from_list(items, at) for items in lists if at < len(items)]
        elif is_declaration(o, s):
            type_at = s.start + 1 if o.tokens[s.start] == "const" else s.start
            items = o.split(type_at + 1, s.end - 1)
            yield from ([drop_from_list(items, at)] for at in range(len(items)))
    for opening in sorted(o.partners):
        # A list is in parentheses, or is an array's initializer.
        if o.tokens[opening] != "(" and o.tokens[opening - 1] != "=":
            continue
        items = o.arguments(opening)
        yield from ([drop_from_list(items, at)] for at in range(len(items)))
        for at, item in enumerate(items):
            form = o.tokens[item.start]
            found = [m for m in CONVERSION.finditer(form) if m[0] != "%%"]
            # One value stays, as a bare newline makes a poor diff.
            if len(found) <= 1:
                continue
            for position, m in zip(range(at + 1, len(items)), found):
                shorter = form[:m.start()] + form[m.end():].removeprefix(" ")
                yield [(item.start, item.start + 1, [shorter]), drop_from_list(items, position)]


def simple_constants(o: Outline) -> list[str]:
    """One or two of each type that the program uses."""
    is_minic = "cout" in o.tokens or "function" in o.tokens
    constants = ["1", "0", "True", "False"] if is_minic else ["1", "0", "true", "false"]
    if any(re.fullmatch(r"long|\d\w*L", token) for token in o.tokens):
        constants.append("1L")
    if "float" in o.tokens:
        constants.append("1.0")
    if "char" in o.tokens:
        constants.append("'a'")
    return constants


def simplify_expressions(o: Outline) -> Iterator[Edit]:
    """Replaces an expression by a constant, or by one of its own operands."""
    constants = simple_constants(o)
    for e in o.expressions():
        if e.parts or any(map(is_name, o.text(e))):
            inner = [part for operand in e.parts for part in (operand, *operand.parts)]
            for new in [*([text] for text in constants), *map(o.text, inner)]:
                yield [(e.start, e.end, new)]


def substitute(o: Outline) -> Iterator[Edit]:
    """Forward substitution: what is assigned to a location takes the place of its later uses."""
    for s in o.statements:
        text = o.text(s)
        if s.parts or not (cuts := [at for at, t in enumerate(text) if t in ("=", ":=")]):
            continue
        target, new = text[:cuts[0]], text[cuts[0] + 1:-1]
        target = target[-1:] if is_declaration(o, s) else target
        uses = [at for at in range(s.end, len(o.tokens) - len(target))
                if o.tokens[at:at + len(target)] == target
                and o.tokens[at + len(target)] not in ("=", ":=")]
        if not uses:
            continue
        for value in (new, ["(", *new, ")"]):
            yield [drop(s), *((at, at + len(target), value) for at in uses)]


def shrink_constants(o: Outline) -> Iterator[Edit]:
    for at, token in enumerate(o.tokens):
        smaller: list[str] = []
        if match := re.fullmatch(r"(0x[\da-fA-F]+|\d{1,30})(L?)", token):
            number = int(match[1], 16 if "x" in token else 10)
            smaller = [f"{n}{match[2]}" for n in dict.fromkeys(
                (0, 1, 2, number // 1000, number // 10, number)) if n <= number]
        elif token[0] == "'":
            smaller = ["1", "'a'"]
        elif token[0] == '"' and token != '"printf"':
            pieces = re.findall(rf"{CONVERSION.pattern}|\\.|.", token[1:-1])
            smaller = ['"' + "".join(p for p in pieces if p[0] == "%" or p == "\\n") + '"']
            smaller += ['"' + "".join(pieces[:n] + pieces[n + 1:]) + '"' for n in range(
                min(len(pieces), 12)) if pieces[n:] != ["\\n"]]
        elif is_trivia(token):
            smaller = ["//", "/**/"]
        yield from ([(at, at + 1, [text])] for text in smaller)


def rename(o: Outline) -> Iterator[Edit]:
    """Gives each name a single letter: all of them at once, or else one by one."""
    names = o.names()
    methods = {name for name, after in zip(o.tokens, o.tokens[1:]) if after == "("}
    method_letters = iter("fghmpq")
    variable_letters = (x for x in string.ascii_lowercase if x not in "fghlmopq")
    new = {name: next(method_letters if name in methods else variable_letters, name)
           for name in names}
    each: list[Edit] = [[(at, at + 1, [new[name]]) for at, token in enumerate(o.tokens)
                         if token == name] for name in names]
    yield [splice for edit in each for splice in edit]
    yield from each


# Those that remove most for each run of the compiler come first.
PASSES = (drop_trivia, drop_statements, drop_declarations, unwrap, move_into_main,
          simplify_expressions, drop_operands, substitute)
# These only make the result easier to read, so they wait until it is small.
CLEANUP_PASSES = (shrink_constants, rename)
