"""The `Method` type, the decorator that makes one from a function, and the register of them all."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, update_wrapper
from typing import Literal, get_args

from lightship.core.arrays import Value
from lightship.language import figure, knows, say
from lightship.methods.excel_syntax import to_excel
from lightship.methods.expression import Quantity, Symbol, as_quantity
from lightship.methods.local_text import local_text
from lightship.methods.ship_types import SHIP_TYPES, ShipType
from lightship.methods.spanish_names import in_english
from lightship.methods.variables import VARIABLES, Variable

Evidence = Literal["confirmed", "fitted", "reports_agree", "one_report", "second_hand", "doubtful"]
CONFIRMED: Evidence = "confirmed"
REPORTS_AGREE: Evidence = "reports_agree"
ONE_REPORT: Evidence = "one_report"
FITTED: Evidence = "fitted"
SECOND_HAND: Evidence = "second_hand"
DOUBTFUL: Evidence = "doubtful"

# What a method estimates, where that matters: a centre suits only its own column, and the
# methods of one role are compared side by side.
Role = Literal["", "steel", "lightship", "lcg", "vcg"]

# Keys of the sources in the message catalogue.
JUNCO, WATSON, ALVARINO, GARCES, KUPRAS = "junco", "watson", "alvarino", "garces", "kupras"
DEFINITION = "definition"

CATALOGUE: dict[str, Method] = {}
_SPELLINGS = {name.lower(): name for name in (*VARIABLES, "ship_type")}


@dataclass(frozen=True)
class Limit:
    """The range of `quantity` in which a method is known to hold; `by_type` takes it from the ship type."""

    quantity: Quantity
    low: float | None = None
    high: float | None = None
    by_type: bool = False

    def bounds(self, ship_type: ShipType | None) -> tuple[float | None, float | None]:
        return ship_type.numeral_range if self.by_type and ship_type else (self.low, self.high)

    def describe(self, ship_type: ShipType | None = None, translated: bool = True) -> str:
        """The report asks for its inputs' names not to be `translated`, as it puts its own symbols for them."""
        name, (low, high) = to_excel(self.quantity), self.bounds(ship_type)
        name = local_text(name) if translated else name
        if low is not None and high is not None:
            unchecked = ship_type and self.by_type and not ship_type.range_checked
            return f"{figure(low)} ≤ {name} ≤ {figure(high)}" + (f" ({say('methods.unchecked')})" if unchecked else "")
        if low is not None:
            return f"{name} ≥ {figure(low)}"
        return f"{name} ≤ {figure(high)}" if high is not None else say("methods.range_by_type", name=name)


@dataclass(eq=False, repr=False)
class Method:
    """An empirical formula. Call it with floats or NumPy arrays.

    An input that bears another method's name is worked out by that method unless it is given, and
    ``ship_type=`` supplies coefficients. Bad input raises `InputError`; a doubtful method, or one
    outside its range, issues a `LightshipWarning`.
    """

    function: Callable[..., Quantity | float]
    unit: str
    source_key: str
    evidence: Evidence
    role: Role
    limits: tuple[Limit, ...]
    ship_types: tuple[str, ...]  # empty: any
    signed: bool
    calculate: Callable[
        [Method, Mapping[str, Value], str | None], Value
    ]  # binding needs this module, so it is handed in

    def __post_init__(self) -> None:
        self.name = self.function.__name__
        self.topic = self.function.__module__.rpartition(".")[2]
        update_wrapper(self, self.function, assigned=("__module__", "__name__", "__qualname__"))

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.function).parameters)

    @cached_property
    def expression(self) -> Quantity:
        return as_quantity(self.function(*map(Symbol, self.inputs)))

    @cached_property
    def formula(self) -> str:
        return to_excel(self.expression, spelt_out=False)

    @property
    def local_formula(self) -> str:
        """With the current language's names, decimal mark and separator of arguments."""
        return local_text(self.formula)

    @cached_property
    def accepted_inputs(self) -> tuple[str, ...]:
        """Its own inputs, then those of the methods that can work them out."""
        nested = (CATALOGUE[name].accepted_inputs for name in self.inputs if name in CATALOGUE)
        return tuple(dict.fromkeys((*self.inputs, *(name for names in nested for name in names))))

    @property
    def title(self) -> str:
        return say(f"titles.{self.name}")

    @property
    def remark(self) -> str:
        """What a user should know; for a doubtful method, the reason for the doubt."""
        return say(f"remarks.{self.name}") if knows(f"remarks.{self.name}") else ""

    @property
    def source(self) -> str:
        return say(f"methods.source_{self.source_key}")

    @property
    def evidence_text(self) -> str:
        return say(f"methods.{self.evidence}")

    def suits(self, ship_type: ShipType | None) -> bool:
        return not self.ship_types or ship_type is None or ship_type.name in self.ship_types

    def types_text(self) -> str:
        others = [kind.title for kind in SHIP_TYPES.values() if kind.name not in self.ship_types]
        if len(others) < len(self.ship_types):
            return say("methods.any_type_but", types=", ".join(others))
        return ", ".join(SHIP_TYPES[name].title for name in self.ship_types)

    def range_text(self, ship_type: ShipType | None = None) -> str:
        """Its limits and ship types in words; empty when the sources state none."""
        return "; ".join(filter(None, [*(limit.describe(ship_type) for limit in self.limits), self.types_text()]))

    def __call__(self, *values: Value, ship_type: str | None = None, **named: Value) -> Value:
        positional = dict(zip(self.inputs, values, strict=False))
        if len(values) > len(self.inputs) or positional.keys() & named.keys():
            raise TypeError(f"{self.name}() takes {', '.join(self.inputs) or 'no input'}, each once")
        return self.calculate(self, positional | named, ship_type)

    def help_text(self) -> str:
        """What ``help()`` shows: the equation, its inputs with their units, its range and its source."""
        inputs = [(name, describe(name), variable(name)) for name in self.inputs]
        lines = [
            f"{self.title}, {say('methods.help_unit', unit=self.unit)}",
            f"    {self.name} = {self.formula}",
            "\n".join(
                f"{name} ({known.unit if known else '-'}): {what}{_default(known)}" for name, what, known in inputs
            ),
            say("sheets.range", range=self.range_text()) if self.range_text() else say("methods.help_no_range"),
            say("sheets.source_and_evidence", source=self.source, evidence=self.evidence_text),
            self.remark,
        ]
        return "\n\n".join(filter(None, lines))

    def __repr__(self) -> str:
        return f"<method {self.name}({', '.join(self.inputs)}) in {self.unit}>"


class _Help:
    """Each method's docstring, made when it is asked for, so that importing them reads no messages."""

    def __init__(self, of_class: str | None):
        self._of_class = of_class

    def __get__(self, method: Method | None, _: type) -> str | None:
        return self._of_class if method is None else method.help_text()


Method.__doc__ = _Help(Method.__doc__)  # type: ignore[assignment]


def _default(known: Variable | None) -> str:
    return (
        "" if known is None or known.default is None else "; " + say("methods.help_default", value=float(known.default))
    )


def enter(method: Method) -> None:
    CATALOGUE[method.name] = method
    _SPELLINGS[method.name.lower()] = method.name


def weakest_evidence(methods: Iterable[Method]) -> str:
    """A confirmed formula fed by a variant of its numeral is no better attested than that variant."""
    return max(methods, key=lambda method: get_args(Evidence).index(method.evidence)).evidence_text


def variable(name: str) -> Variable | None:
    """What is known of an input, be it a plain variable or the result of a method."""
    if name in CATALOGUE:
        source = CATALOGUE[name]
        return Variable(name, source.unit, "any" if source.signed else "not_negative")
    return VARIABLES.get(name)


def describe(name: str) -> str:
    """The title of a variable or a method; empty for a symbol of the user's own."""
    if name in CATALOGUE:
        return CATALOGUE[name].title
    return VARIABLES[name].description if name in VARIABLES else ""


def canonical(name: str) -> str:
    """The catalogue's spelling of a name typed in any letter case; any other name as it is."""
    return _SPELLINGS.get(name.lower(), name)


def known_as(name: str) -> str:
    """As `canonical`, and for a Spanish name too. For where a symbol of the user's own cannot be meant."""
    return canonical(in_english(name))
