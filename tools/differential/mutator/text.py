"""Finds the parts of a statement's text: operands, subscripts, and a loop's clauses."""

import re
from dataclasses import dataclass
from functools import lru_cache

from decaf_judge.outline import Outline
from decaf_judge.tokens import is_name, partners, tokenize

from .tree import RANGE_LOOP, normalize

ASSIGNMENT = re.compile(r"(\w+(?:\[[^=]*\])?) ([-+*/%:]?=) (.*);")
CONDITION = re.compile(r"((?:if|while) \()(.*)(\)(?: then)?)")
COUNTED_LOOP = re.compile(r"for \((\w+) = ([^;]*); \1 (<=?) ([^;&|]*); "
                          r"\1(?:\+\+| \+= 1| = \1 \+ 1)\)")


@dataclass(frozen=True)
class Location:
    """A variable or an element, and the tokens that it covers."""
    name: str
    subscripts: tuple[str, ...]
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.name + "".join(f"[{subscript}]" for subscript in self.subscripts)


@lru_cache(maxsize=1 << 14)
def locations(head: str) -> tuple[Location, ...]:
    tokens = tokenize(head)
    closing = partners(tokens)
    found = []
    for start, token in enumerate(tokens):
        end, subscripts = start + 1, []
        if not is_name(token) or tokens[end:end + 1] == ["("]:
            continue
        while tokens[end:end + 1] == ["["] and end in closing:
            subscripts.append(normalize(" ".join(tokens[end + 1:closing[end]])))
            end = closing[end] + 1
        found.append(Location(token, tuple(subscripts), start, end))
    return tuple(found)


def splice(head: str, start: int, end: int, new: str) -> str:
    """Replaces the tokens from start until just before end."""
    tokens = tokenize(head)
    return normalize(" ".join([*tokens[:start], new, *tokens[end:]]))


def substitute(text: str, name: str, new: str) -> str:
    return normalize(" ".join(new if token == name else token for token in tokenize(text)))


def group(expression: str) -> str:
    """In parentheses if it has an operator, so that no dialect's precedence matters."""
    return expression if re.fullmatch(r"[\w\[\]]+", expression) else f"({expression})"


def condition(head: str) -> tuple[str, str, str] | None:
    """The text before a branch's or a loop's condition, the condition, and the text after."""
    if head.startswith("for (") and head.count(";") == 2:
        start, test, step = head.split(";")
        return start + "; ", test.strip(), ";" + step
    match = CONDITION.fullmatch(head)
    return (match[1], match[2], match[3]) if match else None


@dataclass(frozen=True)
class Range:
    """A loop whose induction variable goes up by one, from first until just before end."""
    variable: str
    first: str
    end: str


def loop_range(head: str) -> Range | None:
    if match := COUNTED_LOOP.fullmatch(head):
        variable, first, comparison, limit = match.groups()
        return Range(variable, first, f"{limit} + 1" if comparison == "<=" else limit)
    if match := RANGE_LOOP.fullmatch(head):
        outline = Outline(tokenize(match[2]))
        first, end = (" ".join(outline.text(p)) for p in outline.split(0, len(outline.tokens)))
        return Range(match[1], normalize(first), normalize(end))
    return None
