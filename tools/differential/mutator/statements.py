"""Mutations that add, drop, move and guard statements."""

from .expressions import elements, with_subscript
from .site import Site, require
from .text import ASSIGNMENT, condition, group, locations, splice
from .tree import Statement, first_executable, normalize


def delete(site: Site) -> None:
    require(len(site.block) > 1)
    site.replace()


def move(site: Site) -> None:
    require(len(site.block) - first_executable(site.block) > 1)
    site.replace()
    site.insert_anywhere(site.block, site.statement)


def variant(site: Site) -> Statement:
    """Another assignment to the statement's target, or to the element beside it."""
    target = require(ASSIGNMENT.fullmatch(site.statement.head))[1]
    type_ = require(site.scope.get(locations(target)[0].name)).type
    new = site.assign(target, site.value(type_))
    if site.chance(0.3):
        new = site.statement.copy()
    if "[" in target and site.chance(0.4):
        element = elements(site, new)[0]
        beside = with_subscript(element, -1, element.subscripts[-1] + " + 1")
        new.head = splice(new.head, element.start, element.end, beside)
    return new


def duplicate(site: Site) -> None:
    new = site.statement.copy() if site.statement.blocks else variant(site)
    site.insert_anywhere(site.block, site.branch(site.test(), [new]) if site.chance(0.35) else new)


def new_assignment(site: Site) -> Statement:
    target, type_ = site.pick(site.neighbours())
    if site.chance(0.7):
        target = site.element(type_)
    return site.assign(target, site.value(type_))


def add_assignment(site: Site) -> None:
    site.insert_anywhere(site.block, new_assignment(site))


def add_accumulator(site: Site) -> None:
    """A new variable that the loop counts, sums or selects in, and that is used after it."""
    require(site.statement.is_loop)
    value, test = group(site.value("int")), site.test()
    name = site.new_local("int")
    update = site.assign(name, site.pick((f"{name} + 1", f"{name} + {value}", value,
                                          f"{name} * 3 + {value}")))
    site.insert_anywhere(site.statement.blocks[0], site.pick((
        update, update, site.branch(test, [update]),
        site.branch(f"{value} {site.pick('<>')} {name}", [site.assign(name, value)]))))
    site.replace(site.assign(name, "0"), site.statement, site.observe(name))


def extract_variable(site: Site) -> None:
    """Passes an assignment's value through a new variable, which may keep an older value."""
    target, operator, value = require(ASSIGNMENT.fullmatch(site.statement.head)).groups()
    type_ = require(site.scope.get(locations(target)[0].name)).type
    test, other = site.test(), site.value(type_)
    name = site.new_local(type_)
    plain, guarded = site.assign(name, value), site.branch(test, [site.assign(name, value)])
    site.replace(*site.pick(([plain], [guarded], [site.assign(name, other), guarded])),
                 Statement(f"{target} {operator} {name};"))


def guard(site: Site) -> None:
    otherwise = [site.pick((variant, new_assignment))(site)] if site.chance(0.35) else None
    site.replace(site.branch(site.test(), [site.statement], otherwise))


def unguard(site: Site) -> None:
    require(site.statement.is_branch)
    arm = site.pick(site.statement.blocks)
    require(first_executable(arm) == 0)
    site.replace(*arm)


def change_condition(site: Site) -> None:
    before, old, after = require(condition(site.statement.head))
    options = [f"({old}) {site.printer.and_operator} ({site.test()})"]
    if site.statement.is_branch:
        options += [f"({old}) {site.printer.or_operator} ({site.test()})", f"!({old})",
                    site.test()]
    site.statement.head = normalize(before + site.pick(options) + after)


def add_jump(site: Site) -> None:
    require(site.loops and site.dialect.max_rank)
    jump = Statement(site.pick(("break;", "break;", "continue;")))
    site.insert_anywhere(site.block, site.branch(site.test(), [jump]))
