"""The small steps by which a program may shrink. None needs to keep it legal: the oracle sees
to that, which costs far less than a run of the compiler under test."""

import re
import string
from collections.abc import Iterator

from .outline import Outline, Part
from .tokens import TYPES, Tokens, is_name, is_trivia

# Puts tokens in the place of those from a start until an end.
Splice = tuple[int, int, Tokens]
Edit = list[Splice]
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
    """Halves, then quarters and so on; from the end, which nothing depends on."""
    for block in sorted(o.blocks, key=lambda b: b.start - b.end):
        parts = [part for part in block.parts if not is_declaration(o, part)]
        size = len(parts)
        while size:
            for end in range(len(parts), 0, -size):
                yield [drop(part) for part in parts[max(0, end - size):end]]
            size = (size + 1) // 2 if size > 1 else 0


def drop_declarations(o: Outline) -> Iterator[Edit]:
    """Each alone, and each name with all statements that have it."""
    yield unused(o)
    for name in o.names():
        yield [drop(s) for s in o.statements
               if name in o.tokens[s.start:s.parts[0].start if s.parts else s.end]]
    yield from ([drop(s)] for s in o.statements if is_declaration(o, s))


def unwrap(o: Outline) -> Iterator[Edit]:
    """Puts a block's statements in the place of what holds it, or drops an 'else'."""
    for block in o.blocks:
        for statement in block.parts:
            for inner in statement.parts * (not is_declaration(o, statement)):
                fields = [part for part in inner.parts if is_declaration(o, part)]
                rest = [t for part in inner.parts if part not in fields for t in o.text(part)]
                whole = (statement.start, statement.end)
                yield [(*whole, o.text(inner))]
                moved = [token for part in fields for token in o.text(part)]
                if moved and statement.start > block.start:
                    yield [(block.start, block.start + 1, [*moved, o.tokens[block.start]]),
                           (*whole, rest)]
            if len(statement.parts) == 2:
                yield [(statement.parts[0].end + 1, statement.parts[1].end + 1, [])]


def move_into_main(o: Outline) -> Iterator[Edit]:
    """Makes another method's body that of 'main', or puts it in the place of a call."""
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
            # Its result, in the place of each call.
            yield [drop(method), *(
                (at - (o.tokens[at - 1] == "func"), o.partners.get(at + 1, at) + 1,
                 o.text(s)[1:-1]) for at, token in enumerate(o.tokens) if token == name)]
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
            items = o.split(s.start + 1 + (o.tokens[s.start] == "const"), s.end - 1)
            yield from ([drop_from_list(items, at)] for at in range(len(items)))
    for opening in sorted(o.partners):
        is_list = o.tokens[opening] == "(" or o.tokens[opening - 1] == "="
        items = o.arguments(opening) * is_list
        yield from ([drop_from_list(items, at)] for at in range(len(items)))
        for at, item in enumerate(items):
            form = o.tokens[item.start]
            found = [m for m in CONVERSION.finditer(form) if m[0] != "%%"]
            # One value stays, as a bare newline makes a poor diff.
            for position, m in zip(range(at + 1, len(items)), found * (len(found) > 1)):
                shorter = form[:m.start()] + form[m.end():].removeprefix(" ")
                yield [(item.start, item.start + 1, [shorter]), drop_from_list(items, position)]


def simplify_expressions(o: Outline) -> Iterator[Edit]:
    constants = ["1", "0", *(("True", "False") if "cout" in o.tokens or "function" in o.tokens
                             else ("true", "false"))]
    constants += ["1L"] * any(re.fullmatch(r"long|\d\w*L", token) for token in o.tokens)
    constants += ["1.0"] * ("float" in o.tokens) + ["'a'"] * ("char" in o.tokens)
    for e in o.expressions():
        if e.parts or any(map(is_name, o.text(e))):
            inner = [part for operand in e.parts for part in (operand, *operand.parts)]
            for new in [*([text] for text in constants), *map(o.text, inner)]:
                yield [(e.start, e.end, new)]


def substitute(o: Outline) -> Iterator[Edit]:
    """Puts what is assigned to a location in the place of its later uses."""
    for s in o.statements:
        text = o.text(s)
        if s.parts or not (cuts := [at for at, t in enumerate(text) if t in ("=", ":=")]):
            continue
        target, new = text[:cuts[0]], text[cuts[0] + 1:-1]
        target = target[-1:] if is_declaration(o, s) else target
        uses = [at for at in range(s.end, len(o.tokens) - len(target))
                if o.tokens[at:at + len(target)] == target
                and o.tokens[at + len(target)] not in ("=", ":=")]
        for value in (new, ["(", *new, ")"])[:2 * bool(uses)]:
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
    """All at once, or else one by one."""
    names = o.names()
    methods = {name for name, after in zip(o.tokens, o.tokens[1:]) if after == "("}
    letters = {True: iter("fghmpq"), False: (x for x in string.ascii_lowercase
                                             if x not in "fghlmopq")}
    new = {name: next(letters[name in methods], name) for name in names}
    each: list[Edit] = [[(at, at + 1, [new[name]]) for at, token in enumerate(o.tokens)
                         if token == name] for name in names]
    yield [splice for edit in each for splice in edit]
    yield from each


# Those that gain most for a run come first.
PASSES = (drop_trivia, drop_statements, drop_declarations, unwrap, move_into_main,
          simplify_expressions, drop_operands, substitute)
CLEANUP_PASSES = (shrink_constants, rename)
