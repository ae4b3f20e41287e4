"""Integers and reals."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, cast

from . import _roots
from ._errors import ProbantError, unsupported
from ._terms import BOOL, BoolRef, ExprRef, Operand, SortRef, constant, describe, flatten, split_names

MAX_EXPONENT = 4096


def digits_of(number: int) -> str:
    """`str` refuses more than 4,300 digits."""
    return str(number) if number.bit_length() < 10000 else format(Decimal(number), "f")


def read_digits(text: str) -> int:
    return int(text) if len(text) < 3000 else int(Decimal(text))


def as_fraction(value: object) -> Fraction:
    """A float counts as the decimal that Python prints for it."""
    try:
        if isinstance(value, float):
            return Fraction(repr(float(value)))
        return Fraction(value if isinstance(value, str | Fraction | Decimal) else operator.index(cast(int, value)))
    except (TypeError, ValueError, ZeroDivisionError, OverflowError):
        shown = repr(value) if isinstance(value, str | float) else describe(value)
        raise ProbantError(f"sort mismatch: expected a number, but got {shown}") from None


def real_text(value: Fraction) -> str:
    text = digits_of(abs(value.numerator)) + ".0"
    if value.denominator != 1:
        text = f"(/ {text} {digits_of(value.denominator)}.0)"
    return f"(- {text})" if value < 0 else text


class ArithSortRef(SortRef):
    """`Int` or `Real`."""

    __slots__ = ()

    def is_int(self) -> bool:
        return self == INT

    def is_real(self) -> bool:
        return self == REAL

    def cast(self, value: Operand) -> ArithRef:
        """A formula counts as 1 or 0, and an `Int` becomes a `Real`. Nothing is rounded."""
        if isinstance(value, ArithRef) and value._sort == self:
            return value
        if isinstance(value, ArithRef) and self == REAL:
            return ToReal(value)
        if isinstance(value, BoolRef):
            return ArithRef("ite", (value, self.cast(1), self.cast(0)), self)
        if isinstance(value, ExprRef):
            raise ProbantError(f"sort mismatch: expected {self}, but got {describe(value)}")
        number = as_fraction(value)
        if self == REAL:
            return RatNumRef(number)
        if number.denominator != 1:
            raise ProbantError(f"sort mismatch: expected Int, but got {number}")
        return IntNumRef(number.numerator)


class ArithRef(ExprRef):
    """An `Int` or a `Real`. On integers `/` and `%` leave a remainder that is not negative."""

    __slots__ = ()

    def is_int(self) -> bool:
        return self._sort == INT

    def is_real(self) -> bool:
        return self._sort == REAL

    def _pair(self, other: Operand) -> tuple[ExprRef, ExprRef]:
        if isinstance(other, ExprRef):
            if other._sort is self._sort:
                return self, other
            sort = REAL if other._sort == REAL or self._sort == REAL else INT
        elif type(other) is int and self._sort is INT:
            return self, IntNumRef(other)
        else:
            is_real = self._sort == REAL or isinstance(other, float) or as_fraction(other).denominator != 1
            sort = REAL if is_real else INT
        return sort.cast(self), sort.cast(other)

    def __add__(self, other: Operand) -> ArithRef:
        args = self._pair(other)
        return ArithRef("+", args, args[0]._sort)

    def __radd__(self, other: Operand) -> ArithRef:
        return _combine("+", self._pair(other)[::-1])

    def __sub__(self, other: Operand) -> ArithRef:
        return _combine("-", self._pair(other))

    def __rsub__(self, other: Operand) -> ArithRef:
        return _combine("-", self._pair(other)[::-1])

    def __mul__(self, other: Operand) -> ArithRef:
        return _combine("*", self._pair(other))

    def __rmul__(self, other: Operand) -> ArithRef:
        return _combine("*", self._pair(other)[::-1])

    def __truediv__(self, other: Operand) -> ArithRef:
        return _divide(self._pair(other))

    def __rtruediv__(self, other: Operand) -> ArithRef:
        return _divide(self._pair(other)[::-1])

    def __mod__(self, other: Operand) -> ArithRef:
        return ArithRef("mod", (INT.cast(self), INT.cast(other)), INT)

    def __rmod__(self, other: Operand) -> ArithRef:
        return INT.cast(other) % self

    def __pow__(self, other: Operand) -> ArithRef:
        """For a whole exponent from 1 to 4,096. The result is a `Real`, as in z3py."""
        number = other._value if isinstance(other, RatNumRef | IntNumRef) else other
        exponent = None if isinstance(number, ExprRef) else as_fraction(number)
        if exponent is None or exponent.denominator != 1 or not 1 <= exponent <= MAX_EXPONENT:
            raise unsupported(f"a power whose exponent is not a whole number from 1 to {MAX_EXPONENT}")
        return REAL.cast(self if exponent == 1 else ArithRef("*", (self,) * exponent.numerator, self._sort))

    def __rpow__(self, other: Operand) -> ArithRef:
        return REAL.cast(other) ** self

    def __neg__(self) -> ArithRef:
        return ArithRef("-", (self,), self._sort)

    def __pos__(self) -> ArithRef:
        return self

    def __abs__(self) -> ArithRef:
        return ArithRef("ite", (self > 0, self, -self), self._sort)

    def __lt__(self, other: Operand) -> BoolRef:
        return BoolRef("<", self._pair(other), BOOL)

    def __le__(self, other: Operand) -> BoolRef:
        return BoolRef("<=", self._pair(other), BOOL)

    def __gt__(self, other: Operand) -> BoolRef:
        return BoolRef(">", self._pair(other), BOOL)

    def __ge__(self, other: Operand) -> BoolRef:
        return BoolRef(">=", self._pair(other), BOOL)


ArithSortRef._term = ArithRef
INT = ArithSortRef("Int", "Int")
REAL = ArithSortRef("Real", "Real")


def _combine(op: str, args: tuple[ExprRef, ...]) -> ArithRef:
    return ArithRef(op, args, args[0]._sort)


def _divide(args: tuple[ExprRef, ...]) -> ArithRef:
    return _combine("div" if args[0]._sort == INT else "/", args)


class IntNumRef(ArithRef):
    """An integer value."""

    __slots__ = ("_value",)

    def __init__(self, value: int) -> None:
        super().__init__(digits_of(value) if value >= 0 else f"(- {digits_of(-value)})", (), INT)
        self._value = value

    def as_long(self) -> int:
        return self._value

    py_value = as_long

    def as_fraction(self) -> Fraction:
        return Fraction(self._value)

    def as_string(self) -> str:
        return digits_of(self._value)

    def as_binary_string(self) -> str:
        return format(self._value, "b")

    __repr__ = as_string


class RatNumRef(ArithRef):
    """A rational value."""

    __slots__ = ("_value",)

    def __init__(self, value: Fraction) -> None:
        super().__init__(real_text(value), (), REAL)
        self._value = value

    def as_fraction(self) -> Fraction:
        return self._value

    py_value = as_fraction

    def numerator(self) -> IntNumRef:
        return IntNumRef(self._value.numerator)

    def denominator(self) -> IntNumRef:
        return IntNumRef(self._value.denominator)

    def numerator_as_long(self) -> int:
        return self._value.numerator

    def denominator_as_long(self) -> int:
        return self._value.denominator

    def is_int_value(self) -> bool:
        return self._value.denominator == 1

    def as_long(self) -> int:
        """Of one that is whole."""
        if not self.is_int_value():
            raise ProbantError(f"{self} is not an integer")
        return self._value.numerator

    def as_decimal(self, places: int) -> str:
        """Cut off after this many places, with a `?` if digits are lost."""
        scaled = abs(self._value) * 10**places
        text = _decimal(int(scaled), places, self._value < 0)
        return text + "?" if scaled.denominator != 1 else text.rstrip("0").rstrip(".") if places > 0 else text

    def as_string(self) -> str:
        top = digits_of(self._value.numerator)
        return top if self.is_int_value() else f"{top}/{digits_of(self._value.denominator)}"

    __repr__ = as_string


def _decimal(scaled: int, places: int, is_negative: bool) -> str:
    digits = digits_of(scaled).rjust(places + 1, "0")
    return "-" * is_negative + (f"{digits[:-places]}.{digits[-places:]}" if places > 0 else digits)


@dataclass(frozen=True)
class Root:
    """The head of an irrational value."""

    polynomial: tuple[int, ...]  # the constant comes first
    index: int  # among its real roots, from 1


class AlgebraicNumRef(ArithRef):
    """An irrational value of a model."""

    __slots__ = ("_root",)

    def __init__(self, root: Root) -> None:
        super().__init__(root, (), REAL)
        self._root = root

    def poly(self) -> list[IntNumRef]:
        """The coefficients of its minimal polynomial, from the constant."""
        return [IntNumRef(coefficient) for coefficient in self._root.polynomial]

    def index(self) -> int:
        """Which of the real roots of that it is, from 1."""
        return self._root.index

    def approx(self, precision: int = 10) -> RatNumRef:
        """A rational that is less than 10 ** -precision away."""
        return RatNumRef(_roots.floor_at(self._root.polynomial, self._root.index, 10**precision))

    def as_decimal(self, places: int) -> str:
        """Cut off after this many places, with a `?`."""
        scaled = int(self.approx(places)._value * 10**places)
        return _decimal(scaled if scaled >= 0 else -scaled - 1, places, scaled < 0) + "?"

    def __repr__(self) -> str:
        return self.as_decimal(10)


def IntSort() -> ArithSortRef:
    """The integers."""
    return INT


def RealSort() -> ArithSortRef:
    """The reals."""
    return REAL


def Int(name: str | int) -> ArithRef:
    """An integer constant."""
    return cast(ArithRef, constant(name, INT))


def Real(name: str | int) -> ArithRef:
    """A real constant."""
    return cast(ArithRef, constant(name, REAL))


def Ints(names: str | Iterable[str]) -> list[ArithRef]:
    """An integer constant for each name, as in `x, y = Ints("x y")`."""
    return [Int(name) for name in split_names(names)]


def Reals(names: str | Iterable[str]) -> list[ArithRef]:
    """A real constant for each name."""
    return [Real(name) for name in split_names(names)]


def IntVector(prefix: str, count: int) -> list[ArithRef]:
    """The integer constants `prefix__0`, `prefix__1` and so on."""
    return [Int(f"{prefix}__{index}") for index in range(count)]


def RealVector(prefix: str, count: int) -> list[ArithRef]:
    """The real constants `prefix__0`, `prefix__1` and so on."""
    return [Real(f"{prefix}__{index}") for index in range(count)]


def IntVal(value: int | float | str) -> IntNumRef:
    """An integer value. A float loses its fraction."""
    return IntNumRef(int(as_fraction(value))) if isinstance(value, float) else cast(IntNumRef, INT.cast(value))


def RealVal(value: int | float | Fraction | str) -> RatNumRef:
    """A rational value, such as `RealVal("1/3")`. The float 0.1 is 1/10."""
    return RatNumRef(as_fraction(value))


def RatVal(numerator: int | str, denominator: int | str) -> RatNumRef:
    """A rational value."""
    if as_fraction(denominator) == 0:
        raise ProbantError("the denominator is 0")
    return RatNumRef(as_fraction(numerator) / as_fraction(denominator))


Q = RatVal


def ToReal(term: Operand) -> ArithRef:
    """An integer as a real."""
    integer = INT.cast(term)
    return (
        RatNumRef(Fraction(integer._value)) if isinstance(integer, IntNumRef) else ArithRef("to_real", (integer,), REAL)
    )


def ToInt(term: Operand) -> ArithRef:
    """A real, rounded down."""
    return ArithRef("to_int", (REAL.cast(term),), INT)


def IsInt(term: Operand) -> BoolRef:
    """That a real is whole."""
    return BoolRef("is_int", (REAL.cast(term),), BOOL)


def Abs(term: Operand) -> Any:
    """The absolute value of a number, or of a bit-vector with sign."""
    return abs(cast(ArithRef, as_term(term)))


def as_term(value: Operand) -> ExprRef:
    """Where no other term tells the sort."""
    if isinstance(value, ExprRef):
        return value
    if isinstance(value, bool):
        return BOOL.cast(value)
    if isinstance(value, str):
        from ._strings import StringVal

        return StringVal(value)
    return (REAL if isinstance(value, float | Fraction | Decimal) else INT).cast(value)


def alike(values: Iterable[Operand]) -> tuple[ExprRef, ...]:
    """The values as terms of one sort."""
    given = tuple(values)
    widest = next((value for value in given if isinstance(value, ExprRef)), None)
    widest = as_term(given[0]) if widest is None else widest
    for value in given:
        if not isinstance(value, ExprRef) or value._sort is not widest._sort:
            widest = widest._pair(value)[0]
    sort = widest._sort
    return tuple(value if isinstance(value, ExprRef) and value._sort is sort else sort.cast(value) for value in given)


def _fold(op: str, values: Iterable[Any], combine: Any, empty: int) -> Any:
    given = tuple(value._count() if isinstance(value, BoolRef) else value for value in values)
    if any(isinstance(value, ArithRef) for value in given):
        args = alike(given)
        return args[0] if len(args) == 1 else _combine(op, args)
    result = given[0] if given else empty
    for value in given[1:]:
        result = combine(result, value)
    return result


def Sum(*terms: Any) -> Any:
    """Of numbers, bit-vectors or formulas, or of one collection. Without a term it is a Python number."""
    return _fold("+", flatten(terms), operator.add, 0)


def Product(*terms: Any) -> Any:
    """Of numbers, bit-vectors or formulas, or of one collection. Without a term it is a Python number."""
    return _fold("*", flatten(terms), operator.mul, 1)
