"""Mutations of constants, operators, operands and subscripts."""

from dataclasses import replace

from decaf_judge.generator.expressions import COMPARISONS
from decaf_judge.tokens import ends_operand, tokenize

from .site import SMALL, Site, require
from .text import Location, group, locations, splice, substitute
from .tree import Block, Statement, normalize, walk

OPERATORS = (("+", "-", "*"), ("/", "%", "*"), COMPARISONS, ("&&", "||"), ("and", "or"),
             ("&", "|", "^"), ("+=", "-=", "="))
LARGE = (100, 255, 256, 1000, 65536, 100000000, 2147483647)


def change_constant(site: Site) -> None:
    tokens = tokenize(site.statement.head)
    at = site.pick([at for at, token in enumerate(tokens) if token.isdigit()])
    old = int(tokens[at])
    new = site.pick((old, old + 1, max(0, old - 1), old * 2, old // 2, site.pick(SMALL),
                     site.pick(SMALL), site.pick(LARGE)))
    site.statement.head = splice(site.statement.head, at, at + 1, site.constant(new))


def change_operator(site: Site) -> None:
    tokens = tokenize(site.statement.head)
    at, new = site.pick([(at, new) for at, token in enumerate(tokens) for kind in OPERATORS
                         if token in kind and token != "=" and ends_operand(tokens[at - 1])
                         for new in kind if new != token])
    site.statement.head = splice(site.statement.head, at, at + 1, new)


def values_read(site: Site, statement: Statement) -> list[Location]:
    """The scalars and elements in the head, but for those that it assigns."""
    tokens = tokenize(statement.head)
    return [at for at in locations(statement.head)
            if at.start and at.name in site.scope
            and len(at.subscripts) == len(site.scope[at.name].dimensions)
            and tokens[at.end:at.end + 1] not in (["="], ["+="], ["-="], ["++"], ["--"])]


def change_operand(site: Site) -> None:
    old = site.pick(values_read(site, site.statement))
    new = group(site.value(site.scope[old.name].type))
    site.statement.head = splice(site.statement.head, old.start, old.end, new)


def moved(site: Site, subscript: str, length: int) -> str:
    """Another subscript. The result can be out of bounds, but is mostly not."""
    old, factor = group(subscript), site.constant(site.pick((0, 2, 2, 2, 3, 4)))
    distance, divisor = site.constant(site.pick((1, 1, 1, 2, 3, 8))), site.pick(SMALL[3:])
    variable = site.induction_variable()
    return site.pick((
        f"{old} * {factor}", f"{old} * {factor} + {distance}", f"{old} + {distance}",
        f"{old} + {distance}", f"{old} - {distance}", f"{length - 1} - {old}",
        f"{old} / {divisor}", f"{old} % {min(divisor, length)}", f"{old} + {variable}",
        f"({old} * {variable}) % {length}", variable, site.constant(site.random.randrange(length)),
        f"({site.operand('int')} % {length} + {length}) % {length}"))


def with_subscript(element: Location, dimension: int, subscript: str) -> str:
    subscripts = list(element.subscripts)
    subscripts[dimension] = subscript
    return replace(element, subscripts=tuple(subscripts)).text


def elements(site: Site, statement: Statement) -> list[Location]:
    return [at for at in locations(statement.head) if at.subscripts and at.name in site.scope]


def rewrite_elements(block: Block, old: str, new: str) -> None:
    for s in walk(block):
        for at in reversed(locations(s.head)):
            if at.text == old and not s.is_declaration:
                s.head = splice(s.head, at.start, at.end, new)


def change_subscript(site: Site) -> None:
    """In one access, or in all of the loop's accesses to that element."""
    element = site.pick(elements(site, site.statement))
    dimension = site.random.randrange(len(element.subscripts))
    new = with_subscript(element, dimension, moved(
        site, element.subscripts[dimension], site.scope[element.name].dimensions[dimension]))
    if site.loops and site.chance(0.5):
        rewrite_elements(site.loops[-1].blocks[0], element.text, new)
    else:
        site.statement.head = splice(site.statement.head, element.start, element.end, new)


def transform_accesses(site: Site) -> None:
    """Scales, shifts or exchanges an induction variable in all of a loop's subscripts of one
    array. An affine nest stays affine."""
    require(site.loops)
    array, variable = site.pick(elements(site, site.statement)).name, site.induction_variable()
    new = site.pick((f"({variable} * {site.pick((2, 2, 3, 4))})",
                     f"({variable} + {site.constant(site.pick(SMALL))})",
                     site.induction_variable()))
    for s in walk(site.loops[-1].blocks[0]):
        for at in reversed([at for at in locations(s.head) if at.name == array]):
            if not s.is_declaration and not any("[" in text for text in at.subscripts):
                s.head = splice(s.head, at.start, at.end, substitute(at.text, variable, new))


def out_of_bounds_in_arm(site: Site) -> None:
    """Puts an access out of bounds in an arm. The program fails only if it takes that arm."""
    require(site.statement.is_branch)
    statement, element = site.pick([(s, at) for arm in site.statement.blocks for s in walk(arm)
                                    if not s.is_declaration for at in elements(site, s)])
    far = site.pick((site.scope[element.name].dimensions[0], site.pick(LARGE)))
    new = site.pick((str(far), "-1", f"{group(element.subscripts[0])} + {far}"))
    statement.head = splice(statement.head, element.start, element.end,
                            with_subscript(element, 0, new))


def resize_array(site: Site) -> None:
    array = site.scope[site.pick(elements(site, site.statement)).name]
    old = array.name + "".join(f"[{length}]" for length in array.dimensions)
    new = array.name + "".join(
        f"[{max(1, site.pick((length - 1, length + 1, length // 2, length * 2)))}]"
        for length in array.dimensions)
    for s in walk(site.program):
        if s.is_declaration:
            s.head = normalize(s.head.replace(" " + old, " " + new))
