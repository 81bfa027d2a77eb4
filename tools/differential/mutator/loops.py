"""Mutations of a loop's form, its bounds, and its place in a nest."""

from dataclasses import replace
from enum import Enum, auto

from decaf_judge.generator.dialects import MIT

from .site import SMALL, Site, require
from .text import Range, condition, group, locations, loop_range, substitute
from .tree import Statement, copy, first_executable, normalize, walk

# Around the widths of vectors, and of unrolled vectors.
TRIP_COUNTS = (1, 2, 3, 4, 7, 8, 9, 15, 16, 17, 31, 32, 33, 64, 65, 100)


class Exit(Enum):
    """How a 'while' loop ends."""
    # while (test) { body }
    CONDITION = auto()
    # while (true) { if (test) { body } else { break; } }
    BREAK_FIRST = auto()
    # while (true) { body if (!test) { break; } }
    BREAK_LAST = auto()
    # These two are the same with 'while (!flag)', and set the flag in place of the 'break'.
    FLAG_FIRST = auto()
    FLAG_LAST = auto()


def change_form(site: Site) -> None:
    """Spells the loop as a 'while' that ends by its condition, by a flag or by 'break'."""
    require(site.statement.is_loop and site.dialect is not MIT and site.dialect.max_rank)
    start, test, step = require(condition(site.statement.head))
    body = site.statement.blocks[0]
    declarations, body = body[:first_executable(body)], body[first_executable(body):]
    before = []
    if start.startswith("for"):
        before.append(Statement(start.removeprefix("for (")))
        body.append(Statement(step[1:-1] + ";"))
    p, form = site.printer, site.pick(list(Exit))
    ending = Statement("break;")
    if form is Exit.CONDITION:
        new_test = test
    elif form in (Exit.BREAK_FIRST, Exit.BREAK_LAST):
        new_test = p.true
    else:
        flag = site.new_local("bool")
        new_test, ending = f"!{flag}", site.assign(flag, p.true)
        before.append(site.assign(flag, p.false))
    if form in (Exit.BREAK_FIRST, Exit.FLAG_FIRST):
        body = [site.branch(test, body, [ending])]
    elif form in (Exit.BREAK_LAST, Exit.FLAG_LAST):
        body.append(site.branch(f"!({test})", [ending]))
    after = [site.observe(at.name) for at in locations(test)[:1]
             if at.name in site.scalars("int") and site.chance(0.5)]
    site.replace(*before, Statement(p.while_head(new_test), [declarations + body]), *after)


def change_step(site: Site) -> None:
    """Reverses the loop, gives it a stride, or ends it by another comparison."""
    bounds = require(loop_range(site.statement.head))
    i, first, end = bounds.variable, group(bounds.first), group(bounds.end)
    stride = site.pick((2, 2, 3, 4))
    if site.dialect is MIT:
        # Its loops only count up by one, so the body maps the index.
        new, limit = site.pick(((f"({first} + {end} - 1 - {i})", end),
                                (f"({i} * {stride})", f"{end} / {stride}")))
        for s in walk(site.statement.blocks[0]):
            s.head = substitute(s.head, i, new)
        site.replace(site.loop(replace(bounds, end=limit), site.statement.blocks[0]))
        return
    start, test, by = site.pick(((f"{end} - 1", f"{i} >= {first}", -1),
                                 (f"{end} - 1", f"{i} >= {first}", -stride),
                                 (first, f"{i} < {end}", stride), (first, f"{i} != {end}", 1)))
    p = site.printer
    site.statement.head = normalize(p.for_head(i, start, test, p.compound_step(i, by)))


def change_bounds(site: Site) -> None:
    bounds = require(loop_range(site.statement.head))
    first, end = group(bounds.first), group(bounds.end)
    count, margin = site.constant(site.pick(TRIP_COUNTS)), site.constant(site.pick(SMALL))
    options = [replace(bounds, end=f"{first} + {count}"), replace(bounds, end=count),
               replace(bounds, end=f"{end} - {margin}"), replace(bounds, end=f"{end} / 2"),
               replace(bounds, first=f"{first} + {margin}"), replace(bounds, end=f"{end} + 1"),
               replace(bounds, end=site.operand("int"))]
    if site.loops:
        outer = site.induction_variable()
        options += [replace(bounds, first=outer), replace(bounds, end=outer)]
    site.replace(site.loop(site.pick(options), site.statement.blocks[0]))


def interchange(site: Site) -> None:
    require(site.statement.is_loop)
    inner = site.pick([s for s in site.statement.blocks[0] if s.is_loop])
    inner.head, site.statement.head = site.statement.head, inner.head


def distribute(site: Site) -> None:
    require(loop_range(site.statement.head))
    body = site.statement.blocks[0]
    declarations = first_executable(body)
    cut = site.pick(range(declarations + 1, len(body)))
    site.replace(Statement(site.statement.head, [body[:cut]]),
                 Statement(site.statement.head, [copy(body[:declarations]) + body[cut:]]))


def fuse(site: Site) -> None:
    first = require(loop_range(site.statement.head))
    other = site.pick([s for s in site.block[site.position + 1:] if s.is_loop][:1])
    second = require(loop_range(other.head))
    require(first_executable(other.blocks[0]) == 0)
    for s in walk(other.blocks[0]):
        s.head = substitute(s.head, second.variable, first.variable)
    site.statement.blocks[0] += other.blocks[0]
    site.block.remove(other)


def enclose(site: Site) -> None:
    """Puts a new loop around the statement."""
    require(site.dialect.max_rank)
    count = site.constant(site.pick(TRIP_COUNTS))
    site.replace(site.loop(Range(site.new_local("int"), "0", count), [site.statement]))


def observe_after(site: Site) -> None:
    """Uses one of the loop's variables after it, so that its last value matters."""
    require(site.statement.is_loop)
    name = site.pick([text for text, _ in site.neighbours() if text in site.scalars("int")])
    site.replace(site.statement, site.observe(name))
