"""A program of any dialect as a tree of statements, whose expressions stay text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from decaf_judge.generator.symbols import Variable
from decaf_judge.outline import Outline, Part
from decaf_judge.tokens import TYPES, is_trivia, lay_out, tokenize

TYPE = "|".join(sorted(TYPES))
FUNCTION = re.compile(rf"(?:[Ff]unc(?:tion)? )?(?:{TYPE}) (\w+)\((.*)\)")
DECLARATION = re.compile(rf"(const )?({TYPE}) (.*);")
DECLARATOR = re.compile(r"(\w+)((?:\[\w*\])*)(?: = (\{.*?\}|'.*?'|[^,]*))?")
RANGE_LOOP = re.compile(r"for (\w+) = (.*)")


@lru_cache(maxsize=1 << 16)
def normalize(text: str) -> str:
    """One line with standard spacing, which the patterns of this package rely on."""
    return " ".join(line.strip() for line in lay_out(tokenize(text)).splitlines())


@dataclass(eq=False)
class Statement:
    # All of a simple statement, or what comes before the first brace.
    head: str
    # The second is that of an 'else'.
    blocks: list["Block"] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.head = normalize(self.head)

    @property
    def is_loop(self) -> bool:
        return self.head.startswith(("for ", "while "))

    @property
    def is_branch(self) -> bool:
        return self.head.startswith("if ")

    @property
    def is_declaration(self) -> bool:
        return self.head.startswith("import ") or bool(declared(self.head) and not self.blocks)

    @property
    def function_name(self) -> str | None:
        match = FUNCTION.fullmatch(self.head) if self.blocks else None
        return match[1] if match else None

    def copy(self) -> "Statement":
        return Statement(self.head, [copy(block) for block in self.blocks])


Block = list[Statement]


def copy(block: Block) -> Block:
    return [statement.copy() for statement in block]


def walk(block: Block) -> Iterator[Statement]:
    for statement in block:
        yield statement
        for inner in statement.blocks:
            yield from walk(inner)


def first_executable(block: Block) -> int:
    """The position after the declarations, which MIT Decaf wants first."""
    return next((at for at, s in enumerate(block) if not s.is_declaration), len(block))


def integer(literal: str) -> int:
    return int(literal, 16 if "x" in literal else 10)


@lru_cache(maxsize=1 << 14)
def declared(head: str) -> tuple[Variable, ...]:
    """The variables of a declaration, the parameters of a function, or a loop's own index."""
    if match := RANGE_LOOP.fullmatch(head):
        return (Variable(match[1], "int"),)
    if match := FUNCTION.fullmatch(head):
        return tuple(v for parameter in match[2].split(", ") for v in declared(parameter + ";"))
    if not (match := DECLARATION.fullmatch(head)):
        return ()
    return tuple(Variable(name, match[2].replace("boolean", "bool"),
                          tuple(integer(length) if length else values.count(",") + 1
                                for length in re.findall(r"\[(\d\w*)?\]", brackets)),
                          is_writable=not match[1])
                 for name, brackets, values in DECLARATOR.findall(match[3]))


def parse(text: str) -> Block:
    outline = Outline([token for token in tokenize(text) if not is_trivia(token)])

    def statement(part: Part) -> Statement:
        # MiniC's ternary statement stays in one piece.
        if not part.parts or outline.tokens[part.start] == "(":
            return Statement(" ".join(outline.text(part)))
        return Statement(" ".join(outline.tokens[part.start:part.parts[0].start - 1]),
                         [[statement(inner) for inner in block.parts] for block in part.parts])
    return [statement(part) for part in outline.blocks[0].parts]


def render(program: Block, notes: dict[Statement, str] | None = None) -> str:
    """A statement a line. A note goes at the end of its statement's first line."""
    def lines(block: Block, indent: str) -> Iterator[str]:
        for s in block:
            note = notes.get(s, "") if notes else ""
            first_line = f"{s.head} {{".lstrip() if s.blocks else s.head
            yield indent + first_line + note
            for at, inner in enumerate(s.blocks):
                yield from lines(inner, indent + "  ")
                yield indent + ("}" if at + 1 == len(s.blocks) else "} else {")
    return "\n".join([*lines(program, ""), ""])


def top_level(program: Block) -> Block:
    """The block of the globals and functions."""
    return program[0].blocks[0] if program[0].head.startswith("class ") else program


def main_body(program: Block) -> Block:
    return next(s.blocks[0] for s in top_level(program) if s.function_name == "main")
