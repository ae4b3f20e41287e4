"""Bit-vectors."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, cast

from ._arithmetic import INT, ArithRef, as_fraction, digits_of
from ._errors import ProbantError
from ._regexes import ReRef, combine
from ._strings import STRING, SeqRef, SubString
from ._terms import BOOL, BoolRef, ExprRef, Operand, SortRef, constant, describe, flatten, split_names

MAX_WIDTH = 1 << 24


class BitVecSortRef(SortRef):
    """The bit-vectors of one width."""

    __slots__ = ("_width",)

    def __init__(self, width: int) -> None:
        super().__init__(f"BitVec({width})", f"(_ BitVec {width})")
        self._width = width

    def size(self) -> int:
        return self._width

    def cast(self, value: Operand) -> BitVecRef:
        """An integer wraps around."""
        if isinstance(value, ExprRef):
            return cast(BitVecRef, value if value._sort is self else super().cast(value))
        number = value if type(value) is int else as_fraction(value)
        if number.denominator != 1:
            raise ProbantError(f"sort mismatch: expected {self}, but got {number}")
        return BitVecNumRef(number.numerator, self)


def _operator(op: str, is_reflected: bool = False) -> Callable[[BitVecRef, Operand], BitVecRef]:
    def apply(self: BitVecRef, other: Operand) -> BitVecRef:
        second = self._sort.cast(other)
        return BitVecRef(op, (second, self) if is_reflected else (self, second), self._sort)

    return apply


def _comparison(op: str) -> Callable[[BitVecRef, Operand], BoolRef]:
    return lambda self, other: BoolRef(op, (self, self._sort.cast(other)), BOOL)


class BitVecRef(ExprRef):
    """A bit-vector. `<`, `/`, `%` and `>>` take it with sign; `ULT`, `UDiv`, `URem` and `LShR` take it without."""

    __slots__ = ()
    _sort: BitVecSortRef

    def size(self) -> int:
        return self._sort._width

    __add__, __radd__ = _operator("bvadd"), _operator("bvadd", True)
    __sub__, __rsub__ = _operator("bvsub"), _operator("bvsub", True)
    __mul__, __rmul__ = _operator("bvmul"), _operator("bvmul", True)
    __truediv__, __rtruediv__ = _operator("bvsdiv"), _operator("bvsdiv", True)
    __mod__, __rmod__ = _operator("bvsmod"), _operator("bvsmod", True)
    __and__, __rand__ = _operator("bvand"), _operator("bvand", True)
    __or__, __ror__ = _operator("bvor"), _operator("bvor", True)
    __xor__, __rxor__ = _operator("bvxor"), _operator("bvxor", True)
    __lshift__, __rlshift__ = _operator("bvshl"), _operator("bvshl", True)
    __rshift__, __rrshift__ = _operator("bvashr"), _operator("bvashr", True)
    __lt__, __le__ = _comparison("bvslt"), _comparison("bvsle")
    __gt__, __ge__ = _comparison("bvsgt"), _comparison("bvsge")

    def __neg__(self) -> BitVecRef:
        return BitVecRef("bvneg", (self,), self._sort)

    def __pos__(self) -> BitVecRef:
        return self

    def __invert__(self) -> BitVecRef:
        return BitVecRef("bvnot", (self,), self._sort)

    def __abs__(self) -> BitVecRef:
        return BitVecRef("ite", (self > 0, self, -self), self._sort)


BitVecSortRef._term = BitVecRef


class BitVecNumRef(BitVecRef):
    """A bit-vector value."""

    __slots__ = ("_value",)

    def __init__(self, value: int, sort: BitVecSortRef) -> None:
        self._value = value & ((1 << sort._width) - 1)
        super().__init__(f"(_ bv{digits_of(self._value)} {sort._width})", (), sort)

    def as_long(self) -> int:
        """Without sign."""
        return self._value

    py_value = as_long

    def as_signed_long(self) -> int:
        """In two's complement."""
        return self._value - ((self._value >> (self.size() - 1)) << self.size())

    def as_string(self) -> str:
        return digits_of(self._value)

    def as_binary_string(self) -> str:
        return format(self._value, "b")

    __repr__ = as_string


def require_index(value: object, least: int, most: int, what: str) -> int:
    if not isinstance(value, int) or not least <= value <= most:
        raise ProbantError(f"{what} must be an integer from {least} to {most}, but is {value!r}")
    return int(value)


@lru_cache(maxsize=1024)
def _sort_of_width(width: int) -> BitVecSortRef:
    return BitVecSortRef(width)


def BitVecSort(width: int) -> BitVecSortRef:
    """The bit-vectors of this width."""
    return _sort_of_width(require_index(width, 1, MAX_WIDTH, "a width"))


def _as_sort(width: int | BitVecSortRef) -> BitVecSortRef:
    return width if isinstance(width, BitVecSortRef) else BitVecSort(width)


def BitVec(name: str | int, width: int | BitVecSortRef) -> BitVecRef:
    """A bit-vector constant."""
    return cast(BitVecRef, constant(name, _as_sort(width)))


def BitVecs(names: str | Iterable[str], width: int | BitVecSortRef) -> list[BitVecRef]:
    """A bit-vector constant for each name."""
    return [BitVec(name, width) for name in split_names(names)]


def BitVecVal(value: int | str, width: int | BitVecSortRef) -> BitVecNumRef:
    """A bit-vector value. The integer wraps around."""
    return cast(BitVecNumRef, _as_sort(width).cast(value))


def word(value: object) -> BitVecRef:
    if not isinstance(value, BitVecRef):
        raise ProbantError(f"sort mismatch: expected a bit-vector, but got {describe(value)}")
    return value


def _words(a: Operand, b: Operand) -> tuple[BitVecRef, BitVecRef]:
    sort = word(a if isinstance(a, ExprRef) else b)._sort
    return sort.cast(a), sort.cast(b)


def _apply(op: str, a: Operand, b: Operand) -> BitVecRef:
    args = _words(a, b)
    return BitVecRef(op, args, args[0]._sort)


def ULT(a: Operand, b: Operand) -> BoolRef:
    """`a < b` without sign."""
    return BoolRef("bvult", _words(a, b), BOOL)


def ULE(a: Operand, b: Operand) -> BoolRef:
    """`a <= b` without sign."""
    return BoolRef("bvule", _words(a, b), BOOL)


def UGT(a: Operand, b: Operand) -> BoolRef:
    """`a > b` without sign."""
    return BoolRef("bvugt", _words(a, b), BOOL)


def UGE(a: Operand, b: Operand) -> BoolRef:
    """`a >= b` without sign."""
    return BoolRef("bvuge", _words(a, b), BOOL)


def UDiv(a: Operand, b: Operand) -> BitVecRef:
    """The quotient without sign."""
    return _apply("bvudiv", a, b)


def URem(a: Operand, b: Operand) -> BitVecRef:
    """The remainder without sign."""
    return _apply("bvurem", a, b)


def SRem(a: Operand, b: Operand) -> BitVecRef:
    """The remainder with the sign of `a`. That of `%` has the sign of `b`."""
    return _apply("bvsrem", a, b)


def LShR(a: Operand, b: Operand) -> BitVecRef:
    """A shift to the right that brings in zeros."""
    return _apply("bvlshr", a, b)


def _rotate(side: str, a: Operand, b: Operand) -> BitVecRef:
    value, distance = _words(a, b)
    if isinstance(distance, BitVecNumRef):
        return BitVecRef(f"(_ rotate_{side} {distance._value % value.size()})", (value,), value._sort)
    places = URem(distance, value.size())
    left, right = (places, value.size() - places) if side == "left" else (value.size() - places, places)
    return (value << left) | LShR(value, right)


def RotateLeft(a: Operand, b: Operand) -> BitVecRef:
    """`a`, rotated to the left by `b` places."""
    return _rotate("left", a, b)


def RotateRight(a: Operand, b: Operand) -> BitVecRef:
    """`a`, rotated to the right by `b` places."""
    return _rotate("right", a, b)


def Extract(high: Any, low: Any, a: Any) -> Any:
    """The bits from `high` down to `low`. Bit 0 is the least significant. With a string first, it is `SubString`."""
    if isinstance(high, SeqRef | str):
        return SubString(high, low, a)
    high = require_index(high, 0, word(a).size() - 1, "the highest bit")
    low = require_index(low, 0, high, "the lowest bit")
    return BitVecRef(f"(_ extract {high} {low})", (a,), BitVecSort(high - low + 1))


def Concat(*parts: Any) -> Any:
    """Of bit-vectors, where the first has the most significant bits; or of strings; or of regular expressions."""
    parts = tuple(flatten(parts))
    if parts and isinstance(parts[0], ReRef):
        return combine("re.++", parts)
    if parts and isinstance(parts[0], SeqRef | str):
        return SeqRef("str.++", tuple(map(STRING.cast, parts)), STRING) if len(parts) > 1 else STRING.cast(parts[0])
    given = [word(part) for part in parts]
    if not given:
        raise ProbantError("Concat needs a bit-vector")
    result = given[0]
    for part in given[1:]:
        result = BitVecRef("concat", (result, part), BitVecSort(result.size() + part.size()))
    return result


def _extend(op: str, count: int, a: BitVecRef) -> BitVecRef:
    count = require_index(count, 0, MAX_WIDTH, "the number of new bits")
    return BitVecRef(f"(_ {op} {count})", (a,), BitVecSort(word(a).size() + count))


def ZeroExt(count: int, a: BitVecRef) -> BitVecRef:
    """With this many zeros in front."""
    return _extend("zero_extend", count, a)


def SignExt(count: int, a: BitVecRef) -> BitVecRef:
    """With this many copies of its sign in front."""
    return _extend("sign_extend", count, a)


def RepeatBitVec(count: int, a: BitVecRef) -> BitVecRef:
    """This many copies, one after another."""
    count = require_index(count, 1, MAX_WIDTH, "the number of copies")
    return BitVecRef(f"(_ repeat {count})", (a,), BitVecSort(word(a).size() * count))


def BV2Int(a: BitVecRef, is_signed: bool = False) -> ArithRef:
    """Its value as an integer."""
    natural = ArithRef("bv2nat", (word(a),), INT)
    return ArithRef("ite", (a < 0, natural - (1 << a.size()), natural), INT) if is_signed else natural


def Int2BV(a: Operand, width: int) -> BitVecRef:
    """The lowest bits of an integer, in two's complement."""
    sort = BitVecSort(width)
    return BitVecRef(f"(_ int2bv {sort._width})", (INT.cast(a),), sort)


def BVRedAnd(a: BitVecRef) -> BitVecRef:
    """The one bit that says whether all are set."""
    return BitVecRef("bvcomp", _words(word(a), -1), BitVecSort(1))


def BVRedOr(a: BitVecRef) -> BitVecRef:
    """The one bit that says whether any is set."""
    return ~BitVecRef("bvcomp", _words(word(a), 0), BitVecSort(1))


def _stays(combine: Callable[[Any, Any], Any], a: Operand, b: Operand, signed: bool, side: str) -> BoolRef:
    """That the exact result is not past one end of the range. It is computed with enough bits."""
    first, second = _words(a, b)
    width = first.size()
    extend = SignExt if signed else ZeroExt
    spare = width + 1 if combine is BitVecRef.__mul__ else 2
    exact: BitVecRef = combine(extend(spare, first), extend(spare, second))
    least = -(1 << (width - 1)) if signed else 0
    return exact >= least if side == "below" else exact < least + (1 << width)


def BVAddNoOverflow(a: Operand, b: Operand, signed: bool) -> BoolRef:
    """That the sum is not too large."""
    return _stays(BitVecRef.__add__, a, b, signed, "above")


def BVAddNoUnderflow(a: Operand, b: Operand) -> BoolRef:
    """That the sum with sign is not too small."""
    return _stays(BitVecRef.__add__, a, b, True, "below")


def BVSubNoOverflow(a: Operand, b: Operand) -> BoolRef:
    """That the difference with sign is not too large."""
    return _stays(BitVecRef.__sub__, a, b, True, "above")


def BVSubNoUnderflow(a: Operand, b: Operand, signed: bool) -> BoolRef:
    """That the difference is not too small."""
    return _stays(BitVecRef.__sub__, a, b, signed, "below")


def BVMulNoOverflow(a: Operand, b: Operand, signed: bool) -> BoolRef:
    """That the product is not too large."""
    return _stays(BitVecRef.__mul__, a, b, signed, "above")


def BVMulNoUnderflow(a: Operand, b: Operand) -> BoolRef:
    """That the product with sign is not too small."""
    return _stays(BitVecRef.__mul__, a, b, True, "below")


def BVSNegNoOverflow(a: BitVecRef) -> BoolRef:
    """That it is not the least value with sign."""
    return word(a) != 1 << (a.size() - 1)


def BVSDivNoOverflow(a: Operand, b: Operand) -> BoolRef:
    """That the least value with sign is not divided by -1."""
    first, second = _words(a, b)
    return BVSNegNoOverflow(first) | (second != -1)
