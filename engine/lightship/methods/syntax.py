"""Reading what a user types for a method: ``ramp(ramp_length=2*B; ramp_width=3,5); funnel``.

The text is only ever parsed into a tree; it is never run.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

from lightship.basics.findings import InputError, error
from lightship.basics.numerals import typed_number
from lightship.basics.spelling import excerpt
from lightship.methods.expression import FUNCTIONS, Function, Number, Operation, Quantity, Symbol

MAX_DEPTH = 32
MAX_TOKENS = 400

_TOKEN = re.compile(r'\s*(\d+(?:[.,]\d+)*(?:[eE][+-]?\d+)?|\.\d+|[^\W\d][\w.]*|"[^"]*"|\S)')
_NAME = re.compile(r"[^\W\d][\w.]*")
_PLAIN_SIGNS = str.maketrans({"−": "-", "×": "*", "·": "*", "“": '"', "”": '"'})
_SPANISH_FUNCTIONS = {"RAIZ": "SQRT"}


@dataclass(frozen=True, eq=False)
class Call(Quantity):
    """A method as typed, before its inputs are looked up."""

    name: str
    arguments: tuple[tuple[str, Quantity], ...] = ()


@dataclass(frozen=True, eq=False)
class Words(Quantity):
    """Text between quotes, such as the name of a deck."""

    text: str


def parse_calls(text: str) -> list[Call]:
    """The methods in a cell, which semicolons part."""
    parser = CallParser(text)
    calls = [parser.call(parser.name())]
    while parser.take(";", ",") and parser.next:
        calls.append(parser.call(parser.name()))
    parser.expect("")
    return calls


class CallParser:
    def __init__(self, text: str):
        self.text = text
        self.tokens = _TOKEN.findall(text.strip().translate(_PLAIN_SIGNS).replace("**", "^"))[::-1]
        self.depth = 0
        if len(self.tokens) > MAX_TOKENS:
            raise InputError(error("methods.too_deep", limit=MAX_DEPTH, tokens=MAX_TOKENS))

    @property
    def next(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.next in wanted and self.tokens else ""

    def unexpected(self) -> InputError:
        key = "methods.bad_syntax__at" if self.next else "methods.bad_syntax__end"
        return InputError(error(key, text=excerpt(self.text), at=excerpt(self.next)))

    def expect(self, token: str) -> None:
        if self.next != token:
            raise self.unexpected()
        self.take(token)

    def name(self) -> str:
        if not _NAME.fullmatch(self.next):
            raise self.unexpected()
        return self.tokens.pop()

    def call(self, name: str) -> Call:
        arguments = []
        if self.take("("):
            while self.next != ")":
                key = self.name()
                self.expect("=")
                arguments.append((key, self.sum()))
                if not self.take(";", ","):
                    break
            self.expect(")")
        return Call(name, tuple(arguments))

    def sum(self) -> Quantity:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(error("methods.too_deep", limit=MAX_DEPTH, tokens=MAX_TOKENS))
        node = self.product()
        while sign := self.take("+", "-"):
            node = Operation(sign, node, self.product())
        self.depth -= 1
        return node

    def product(self) -> Quantity:
        node = self.power()
        while sign := self.take("*", "/"):
            node = Operation(sign, node, self.power())
        return node

    def power(self) -> Quantity:
        # As in Excel, where the user's other formulas are: signs bind first, then powers from the left.
        node = self.signed()
        while self.take("^"):
            node = node ** self.signed()
        return node

    def signed(self) -> Quantity:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        node = self.atom()
        if self.take("%"):
            node = node / 100
        if not negative:
            return node
        return Number(-node.value) if isinstance(node, Number) else -1 * node

    def atom(self) -> Quantity:
        if self.take("("):
            node = self.sum()
            self.expect(")")
            return node
        if len(self.next) > 1 and self.next.startswith('"'):
            return Words(self.tokens.pop()[1:-1])
        if self.next[:1].isdigit() or self.next.startswith("."):
            return self.number()
        name = self.name()
        if self.next != "(":
            return Symbol(name)
        function = _SPANISH_FUNCTIONS.get(name.upper(), name.upper())
        return self.function(function) if function in FUNCTIONS else self.call(name)

    def number(self) -> Quantity:
        value = typed_number(self.next)
        if value is None:
            raise self.unexpected()
        self.tokens.pop()
        return Number(value)

    def function(self, name: str) -> Quantity:
        self.expect("(")
        arguments = [self.sum()]
        while len(arguments) < FUNCTIONS[name][0]:
            if not self.take(";", ","):
                raise self.unexpected()
            arguments.append(self.sum())
        self.expect(")")
        return Function(name, tuple(arguments))
