"""Finds the statements, lists and expressions of a program in any dialect, even a broken one,
by its brackets and operators alone."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from .generator.portable.expressions import PRECEDENCE
from .tokens import PREFIXES, TYPES, Tokens, ends_operand, is_name, is_trivia, partners

ASSIGNMENTS = frozenset("= := += -= *= /= %=".split())
# This bounds the recursion. Anything deeper is reached once reduction has removed what is outside.
MAX_DEPTH = 40


@dataclass
class Part:
    """The tokens from start until just before end."""
    start: int
    end: int
    # A statement's blocks, without their braces; a block's statements; an expression's operands.
    parts: list["Part"] = field(default_factory=list)

    def walk(self) -> Iterator["Part"]:
        yield self
        for part in self.parts:
            yield from part.walk()


class Outline:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.partners = partners(tokens)
        # An outer block comes before those inside it.
        self.blocks: list[Part] = []
        self.block(0, len(tokens), 0)
        self.statements = [part for block in self.blocks for part in block.parts]

    def text(self, part: Part) -> Tokens:
        return self.tokens[part.start:part.end]

    def outermost(self, start: int, end: int) -> Iterator[int]:
        """The positions that are inside no brackets, opening brackets among them."""
        while start < end:
            yield start
            start = max(start, self.partners.get(start, start)) + 1

    def block(self, start: int, end: int, depth: int) -> Part:
        result, current = Part(start, end), Part(start, end)
        self.blocks.append(result)
        for at in self.outermost(start, end):
            token, after = self.tokens[at], self.partners.get(at, at) + 1
            is_block = token == "{" and after > at + 1 and self.tokens[at - 1] != "="
            if is_block and depth < MAX_DEPTH:
                current.parts.append(self.block(at + 1, after - 1, depth + 1))
            following = "".join(self.tokens[after:after + 1])
            goes_on = following == "else" or (is_block and following in (";", ":"))
            is_alone = at == current.start and (is_trivia(token) or token.startswith("#include"))
            if is_alone or after >= end or ((is_block or token == ";") and not goes_on):
                current.end = after
                result.parts.append(current)
                current = Part(after, end)
        return result

    def split(self, start: int, end: int, separators: frozenset[str] = frozenset(",")
              ) -> list[Part]:
        cuts = [at for at in self.outermost(start, end) if self.tokens[at] in separators]
        return [Part(a + 1, b) for a, b in zip([start - 1, *cuts], [*cuts, end]) if a + 1 < b]

    def arguments(self, opening: int) -> list[Part]:
        return self.split(opening + 1, self.partners.get(opening, opening))

    def is_method(self, statement: Part) -> bool:
        head = self.tokens[statement.start:statement.start + 4]
        return bool(statement.parts) and "(" in head and not TYPES.isdisjoint(
            head[:head.index("(") - 1])

    def expression(self, start: int, end: int, depth: int = 0) -> Part:
        result = Part(start, end)
        top = list(self.outermost(start, end))
        if not top or depth > MAX_DEPTH:
            return result
        operators = [at for at in top[1:]
                     if self.tokens[at] in PRECEDENCE and ends_operand(self.tokens[at - 1])]
        if operators:
            cut = min(reversed(operators), key=lambda at: PRECEDENCE[self.tokens[at]])
            operands = [Part(start, cut), Part(cut + 1, end)]
        elif self.tokens[start] in ("-", "!"):
            operands = [Part(start + 1, end)]
        else:
            operands = [part for at in top for part in self.arguments(at)]
        result.parts = [self.expression(p.start, p.end, depth + 1) for p in operands]
        return result

    def expressions(self) -> Iterator[Part]:
        """Every expression and operand, the outer first."""
        separators = ASSIGNMENTS | PREFIXES | {",", ";", "?", "if", "while", "then"}
        for statement in self.statements:
            if self.is_method(statement):
                continue
            start = statement.start
            end = statement.parts[0].start - 1 if statement.parts else statement.end
            if self.tokens[start:start + 2] == ["for", "("]:
                start, end = start + 2, end - 1
            for piece in self.split(start, end, separators):
                yield from self.expression(piece.start, piece.end).walk()

    def names(self) -> list[str]:
        """Those that the program is free to choose, in order."""
        imported = {name for word, name in zip(self.tokens, self.tokens[1:]) if word == "import"}
        return [name for name in dict.fromkeys(filter(is_name, self.tokens))
                if name not in imported]
