"""Regular expressions on strings."""

from __future__ import annotations

from typing import Any, cast

from ._errors import ProbantError
from ._strings import STRING, SeqRef, StringVal
from ._terms import BOOL, BoolRef, ExprRef, Operand, SortRef, flatten


class ReSortRef(SortRef):
    """The sort of regular expressions."""

    __slots__ = ()


class ReRef(ExprRef):
    """A regular expression. `+` is the union."""

    __slots__ = ()

    def __add__(self, other: ReRef) -> ReRef:
        return Union(self, other)


ReSortRef._term = ReRef
REGEX = ReSortRef("ReSort(String)", "RegLan")


def _apply(op: str, *parts: Operand) -> ReRef:
    return ReRef(op, tuple(map(REGEX.cast, parts)), REGEX)


def combine(op: str, parts: Any) -> ReRef:
    given = flatten(parts)
    if not given:
        raise ProbantError("expected at least one regular expression")
    return _apply(op, *given) if len(given) > 1 else cast(ReRef, REGEX.cast(given[0]))


def _constant(name: str, sort: SortRef) -> ReRef:
    if sort != REGEX:
        raise ProbantError(f"expected {REGEX}, but got {sort}")
    return _apply(name)


def ReSort(sort: SortRef = STRING) -> ReSortRef:
    """The sort of regular expressions, which are always on strings."""
    if sort != STRING:
        raise ProbantError(f"expected {STRING}, but got {sort}")
    return REGEX


def Empty(sort: SortRef) -> SeqRef | ReRef:
    """The empty string, or the expression that matches nothing."""
    return StringVal("") if sort == STRING else _constant("re.none", sort)


def Full(sort: SortRef = REGEX) -> ReRef:
    """It matches every string."""
    return _constant("re.all", sort)


def AllChar(sort: SortRef = REGEX) -> ReRef:
    """It matches every single character."""
    return _constant("re.allchar", sort)


def Re(s: Operand) -> ReRef:
    """It matches just this string."""
    return ReRef("str.to_re", (STRING.cast(s),), REGEX)


def Range(low: Operand, high: Operand) -> ReRef:
    """It matches one character between these two."""
    return ReRef("re.range", STRING.cast(low)._pair(high), REGEX)


def InRe(s: Operand, expression: ReRef) -> BoolRef:
    """That the whole string matches."""
    return BoolRef("str.in_re", (STRING.cast(s), REGEX.cast(expression)), BOOL)


def Union(*expressions: Any) -> ReRef:
    """It matches what any of them matches."""
    return combine("re.union", expressions)


def Intersect(*expressions: Any) -> ReRef:
    """It matches what all of them match."""
    return combine("re.inter", expressions)


def Complement(expression: ReRef) -> ReRef:
    """It matches all other strings."""
    return _apply("re.comp", expression)


def Diff(first: ReRef, second: ReRef) -> ReRef:
    """It matches what only the first matches."""
    return _apply("re.diff", first, second)


def Star(expression: ReRef) -> ReRef:
    """Any number of times."""
    return _apply("re.*", expression)


def Plus(expression: ReRef) -> ReRef:
    """Once or more."""
    return _apply("re.+", expression)


def Option(expression: ReRef) -> ReRef:
    """Once or not at all."""
    return _apply("re.opt", expression)


def Loop(expression: ReRef, lo: int, hi: int = 0) -> ReRef:
    """From `lo` to `hi` times. As in z3py, a `hi` of 0 is no bound."""
    if not all(isinstance(bound, int) and 0 <= bound < 1 << 62 for bound in (lo, hi)):
        raise ProbantError(f"the bounds of a loop must be integers from 0 to 2**62 - 1, but are {lo!r} and {hi!r}")
    return _apply(f"(_ re.loop {lo:d} {hi:d})" if hi else f"(_ re.loop {lo:d})", expression)
