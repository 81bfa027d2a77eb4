"""How each dialect spells a construct. The generators and the mutator decide what to write, and
a Printer turns that into text. It makes no random choice.

Printer itself has the spellings that most dialects share, and each subclass has those in which
its dialect differs. For example, counted_loop("i", "0", "n", body) starts with

    for i = 0, n {                     in MIT Decaf of 2010
    for (i = 0; i < n; i++) {          in later MIT Decaf, and in MiniC
    for (i = 0; i < n; i = i + 1) {    in Sharif Decaf
    i := 0; while (i < n) {            in SPL

An expression or a simple statement is a string, and anything longer is a list of lines.
"""

from collections.abc import Iterable, Sequence

from .dialects import MINIC, MIT, MIT2019, SHARIF, SPL, Dialect
from .symbols import Function, Variable

Code = list[str]


def block(head: str, body: Code) -> Code:
    return [f"{head} {{".lstrip(), *("  " + line for line in body), "}"]


def integer_suffix(type_: str) -> str:
    return "L" if type_ == "long" else ""


class Printer:
    assignment_operator = "="
    and_operator = "&&"
    or_operator = "||"
    true, false = "true", "false"
    bool_type = "bool"
    main_type = "void"
    # The text that goes before a function's definition, before a call, and after the block of an
    # 'if' or a loop.
    definition_prefix = ""
    call_prefix = ""
    block_suffix = ""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect

    # Declarations

    def type_name(self, type_: str) -> str:
        return self.bool_type if type_ == "bool" else type_

    def declarator(self, v: Variable, lengths: Sequence[str] = ()) -> str:
        """The lengths, if given, are how to spell those of an array."""
        return v.name + "".join(f"[{length}]" for length in lengths or v.dimensions)

    def declaration(self, v: Variable, lengths: Sequence[str] = ()) -> str:
        return f"{self.type_name(v.type)} {self.declarator(v, lengths)};"

    def initialized_declaration(self, v: Variable, values: list[str]) -> str:
        """There is one value for a scalar, and one for each element of an array."""
        start = f"{self.type_name(v.type)} {v.name}"
        if v.is_const:
            start = f"const {start}"
        if v.dimensions:
            return f"{start}[] = {{{', '.join(values)}}};"
        return f"{start} = {values[0]};"

    def function(self, f: Function, body: Code) -> Code:
        parameters = ", ".join(f"{self.type_name(p.type)} {p.name}" for p in f.parameters)
        return block(f"{self.definition_prefix}{self.type_name(f.result)} {f.name}({parameters})",
                     body)

    def program(self, before_main: Code, main: Code, after_main: Sequence[str] = (),
                imports: Iterable[str] = ("printf",)) -> Code:
        """The imports are the C functions that it may call, in the dialects that can."""
        return [*before_main, *block(f"{self.main_type} main()", main), *after_main]

    # Expressions

    def operator(self, text: str) -> str:
        """The spelling of one of C's binary operators."""
        return {"&&": self.and_operator, "||": self.or_operator}.get(text, text)

    def call(self, name: str, arguments: Iterable[str]) -> str:
        return f"{self.call_prefix}{name}({', '.join(arguments)})"

    def call_c(self, name: str, *arguments: str) -> str:
        raise NotImplementedError(f"{self.dialect.name} cannot call C")

    # Assignments. A step is one that adds a constant, without the ';', as a 'for' has it.

    def assign(self, target: str, value: str) -> str:
        return f"{target} {self.assignment_operator} {value};"

    def accumulate(self, target: str, value: str) -> str:
        if self.dialect.compounds:
            return f"{target} += {value};"
        return self.assign(target, f"{target} + {value}")

    def plain_step(self, name: str, by: int) -> str:
        """Gives i = i + 1, except in 2019, whose 'for' does not allow that."""
        if self.dialect is MIT2019:
            return self.compound_step(name, by)
        sign = "+" if by > 0 else "-"
        return f"{name} {self.assignment_operator} {name} {sign} {abs(by)}"

    def compound_step(self, name: str, by: int) -> str:
        """Gives i += 1, where the dialect has that."""
        if not self.dialect.compounds:
            return self.plain_step(name, by)
        return f"{name} += {by}" if by > 0 else f"{name} -= {-by}"

    def shortest_step(self, name: str, by: int) -> str:
        """Gives i++, where the dialect has that."""
        if not self.dialect.has_increments or abs(by) != 1:
            return self.compound_step(name, by)
        return f"{name}++" if by > 0 else f"{name}--"

    # Conditionals and loops

    def compound_statement(self, head: str, body: Code) -> Code:
        code = block(head, body)
        code[-1] += self.block_suffix
        return code

    def if_head(self, condition: str) -> str:
        return f"if ({condition})"

    def default_else(self) -> Code | None:
        """What an 'if' gets that is given no 'else'."""
        return None

    def branch(self, condition: str, then: Code, otherwise: Code | None = None) -> Code:
        code = self.compound_statement(self.if_head(condition), then)
        if otherwise is None:
            otherwise = self.default_else()
        if otherwise is not None:
            code += self.compound_statement("else", otherwise)
        return code

    def ternary(self, condition: str, then: Code, otherwise: Code) -> Code:
        """Only MiniC has this statement."""
        return block(f"({condition}) ?", then) + self.compound_statement(":", otherwise)

    def while_head(self, condition: str) -> str:
        return f"while ({condition})"

    def while_loop(self, condition: str, body: Code) -> Code:
        return self.compound_statement(self.while_head(condition), body)

    def for_head(self, index: str, first: str, condition: str, step: str) -> str:
        """C's general form, which SPL and MIT Decaf of 2010 lack."""
        return f"for ({index} = {first}; {condition}; {step})"

    def for_loop(self, index: str, first: str, condition: str, step: str, body: Code) -> Code:
        return self.compound_statement(self.for_head(index, first, condition, step), body)

    def counted_head(self, index: str, first: str, end: str, step: str) -> str:
        """The index goes from first until just before end. The step must add one to it."""
        return self.for_head(index, first, f"{index} < {end}", step)

    def counted_loop(self, index: str, first: str, end: str, body: Code) -> Code:
        head = self.counted_head(index, first, end, self.shortest_step(index, 1))
        return self.compound_statement(head, body)

    # Input and output

    def read(self, type_: str, target: str) -> str:
        raise NotImplementedError(f"{self.dialect.name} has no input")

    def read_known(self, target: str, value: str) -> str:
        """Reads an int that the program's input is known to hold."""
        return self.read("int", target)

    def print(self, type_: str, value: str) -> Code:
        """Prints a value, and white space after it."""
        raise NotImplementedError

    def print_string(self, string: str) -> str:
        raise NotImplementedError(f"{self.dialect.name} has no strings")


class MitPrinter(Printer):
    """MIT Decaf from 2019 on. C's functions do its input and output."""

    def program(self, before_main: Code, main: Code, after_main: Sequence[str] = (),
                imports: Iterable[str] = ("printf",)) -> Code:
        declarations = [f"import {name};" for name in imports]
        return super().program(declarations + before_main, main, after_main)

    def call_c(self, name: str, *arguments: str) -> str:
        return self.call(name, arguments)

    def conversion(self, type_: str) -> str:
        """How a format of printf asks for a value of this type."""
        return "%ld" if self.dialect.bits(type_) == 64 else "%d"

    def read(self, type_: str, target: str) -> str:
        return self.assign(target, self.call_c("get_int_035"))

    def print(self, type_: str, value: str) -> Code:
        return [self.call_c("printf", f'"{self.conversion(type_)}\\n"', value) + ";"]

    def print_string(self, string: str) -> str:
        return self.call_c("printf", '"%s\\n"', string) + ";"


class Mit2010Printer(MitPrinter):
    bool_type = "boolean"

    def program(self, before_main: Code, main: Code, after_main: Sequence[str] = (),
                imports: Iterable[str] = ("printf",)) -> Code:
        return block("class Program", super().program(before_main, main, after_main, imports=()))

    def call_c(self, name: str, *arguments: str) -> str:
        return self.call("callout", [f'"{name}"', *arguments])

    def counted_head(self, index: str, first: str, end: str, step: str) -> str:
        """This is its only loop. It declares the index, and steps it implicitly."""
        return f"for {index} = {first}, {end}"


class SharifPrinter(Printer):
    bool_type = "boolean"

    def read(self, type_: str, target: str) -> str:
        return f"read{type_} {target};"

    def print(self, type_: str, value: str) -> Code:
        if type_ == "bool":
            return self.branch(value, ["writechar 'T';"], ["writechar 'F';"])
        return [f"write{type_} {value};", "writechar '\\n';"]


class MiniCPrinter(Printer):
    """MiniC in the shortest of the spellings that we accept. See docs/languages/minic.md."""
    main_type = "int"
    definition_prefix = "function "

    def read(self, type_: str, target: str) -> str:
        return f"cin({target});"

    def print(self, type_: str, value: str) -> Code:
        return [f'cout({value}, "\\n");']

    def print_string(self, string: str) -> str:
        return f"cout({string});"


class ManualMiniCPrinter(MiniCPrinter):
    """MiniC as its manual spells it, which every compiler for it must accept."""
    true, false = "True", "False"
    call_prefix = "func "
    block_suffix = ";"

    def print(self, type_: str, value: str) -> Code:
        """It uses no escape, and does not rely on what separates the values of one cout."""
        return [f"cout({value});", 'cout(" ");']


class SplPrinter(Printer):
    assignment_operator = ":="
    and_operator = "and"
    or_operator = "or"

    def __init__(self, dialect: Dialect, scratch: str | None) -> None:
        super().__init__(dialect)
        self.scratch = scratch

    def program(self, before_main: Code, main: Code, after_main: Sequence[str] = (),
                imports: Iterable[str] = ("printf",)) -> Code:
        """It has only 'main', so what would be global is declared there."""
        return super().program([], before_main + main)

    def if_head(self, condition: str) -> str:
        return f"if ({condition}) then"

    def default_else(self) -> Code:
        """Its grammar requires an 'else' with a statement in it."""
        if self.scratch:
            return [self.assign(self.scratch, self.scratch)]
        return self.print("int", "0")

    def counted_loop(self, index: str, first: str, end: str, body: Code) -> Code:
        step = self.plain_step(index, 1) + ";"
        return [self.assign(index, first), *self.while_loop(f"{index} < {end}", [*body, step])]

    def read_known(self, target: str, value: str) -> str:
        """It has no input, so the value is assigned."""
        return self.assign(target, value)

    def print(self, type_: str, value: str) -> Code:
        return [f"print({value});"]


def printer_for(dialect: Dialect, is_portable: bool = False, scratch: str | None = None) -> Printer:
    """A portable program has only the spellings of its handout. The scratch variable, if there is
    one, is a global int: assigning it to itself makes a statement that does nothing."""
    if dialect is MIT:
        return Mit2010Printer(dialect)
    if dialect is SHARIF:
        return SharifPrinter(dialect)
    if dialect is MINIC:
        return ManualMiniCPrinter(dialect) if is_portable else MiniCPrinter(dialect)
    if dialect is SPL:
        return SplPrinter(dialect, scratch)
    return MitPrinter(dialect)
