"""The functions on floats. A Python number beside a float becomes the nearest one of its sort."""

from __future__ import annotations

from ._arithmetic import REAL, ArithRef
from ._bitvectors import BitVecRef, BitVecSort, BitVecSortRef, word
from ._errors import ProbantError
from ._floats import MODE, FPNumRef, FPRef, FPRMRef, FPSort, FPSortRef, float_sort, get_default_fp_sort
from ._terms import BOOL, BoolRef, ExprRef, Operand, SortRef, describe


def _floats(*values: Operand) -> tuple[FPRef, ...]:
    given = next((value for value in values if isinstance(value, ExprRef)), None)
    if given is not None and not isinstance(given, FPRef):
        raise ProbantError(f"sort mismatch: expected a float, but got {describe(given)}")
    sort = get_default_fp_sort() if given is None else given._sort
    return tuple(map(sort.cast, values))


def _apply(op: str, mode: FPRMRef, *values: Operand) -> FPRef:
    args = _floats(*values)
    return FPRef(op, (MODE.cast(mode), *args), args[0]._sort)


def _exact(op: str, *values: Operand) -> FPRef:
    args = _floats(*values)
    return FPRef(op, args, args[0]._sort)


def _convert(op: str, sort: FPSortRef, *args: ExprRef) -> FPRef:
    return FPRef(f"(_ {op} {float_sort(sort)._ebits} {sort._sbits})", args, sort)


def _to_word(op: str, mode: FPRMRef, a: FPRef, sort: BitVecSortRef) -> BitVecRef:
    if not isinstance(sort, BitVecSortRef):
        raise ProbantError(f"expected a bit-vector sort, but got {sort}")
    return BitVecRef(f"(_ {op} {sort._width})", (MODE.cast(mode), *_floats(a)), sort)


def fpNaN(sort: FPSortRef) -> FPNumRef:
    """Not a number."""
    return FPNumRef(False, -1, 1, float_sort(sort))


def fpInfinity(sort: FPSortRef, negative: bool) -> FPNumRef:
    """One of the two infinities."""
    return FPNumRef(bool(negative), -1, 0, float_sort(sort))


def fpPlusInfinity(sort: FPSortRef) -> FPNumRef:
    """The positive infinity."""
    return fpInfinity(sort, False)


def fpMinusInfinity(sort: FPSortRef) -> FPNumRef:
    """The negative infinity."""
    return fpInfinity(sort, True)


def fpZero(sort: FPSortRef, negative: bool) -> FPNumRef:
    """One of the two zeros."""
    return FPNumRef(bool(negative), 0, 0, float_sort(sort))


def fpPlusZero(sort: FPSortRef) -> FPNumRef:
    """The positive zero."""
    return fpZero(sort, False)


def fpMinusZero(sort: FPSortRef) -> FPNumRef:
    """The negative zero."""
    return fpZero(sort, True)


def fpAbs(a: Operand) -> FPRef:
    """Without its sign."""
    return _exact("fp.abs", a)


def fpNeg(a: Operand) -> FPRef:
    """With the other sign."""
    return _exact("fp.neg", a)


def fpRem(a: Operand, b: Operand) -> FPRef:
    """IEEE's remainder, after the nearest whole quotient."""
    return _exact("fp.rem", a, b)


def fpMin(a: Operand, b: Operand) -> FPRef:
    """The lesser, or the one that is no NaN."""
    return _exact("fp.min", a, b)


def fpMax(a: Operand, b: Operand) -> FPRef:
    """The greater, or the one that is no NaN."""
    return _exact("fp.max", a, b)


def fpAdd(rm: FPRMRef, a: Operand, b: Operand) -> FPRef:
    """The rounded sum."""
    return _apply("fp.add", rm, a, b)


def fpSub(rm: FPRMRef, a: Operand, b: Operand) -> FPRef:
    """The rounded difference."""
    return _apply("fp.sub", rm, a, b)


def fpMul(rm: FPRMRef, a: Operand, b: Operand) -> FPRef:
    """The rounded product."""
    return _apply("fp.mul", rm, a, b)


def fpDiv(rm: FPRMRef, a: Operand, b: Operand) -> FPRef:
    """The rounded quotient."""
    return _apply("fp.div", rm, a, b)


def fpFMA(rm: FPRMRef, a: Operand, b: Operand, c: Operand) -> FPRef:
    """`a * b + c`, rounded once."""
    return _apply("fp.fma", rm, a, b, c)


def fpSqrt(rm: FPRMRef, a: Operand) -> FPRef:
    """The rounded square root."""
    return _apply("fp.sqrt", rm, a)


def fpRoundToIntegral(rm: FPRMRef, a: Operand) -> FPRef:
    """Rounded to a whole number."""
    return _apply("fp.roundToIntegral", rm, a)


def fpIsNaN(a: Operand) -> BoolRef:
    """That it is not a number."""
    return BoolRef("fp.isNaN", _floats(a), BOOL)


def fpIsInf(a: Operand) -> BoolRef:
    """That it is infinite."""
    return BoolRef("fp.isInfinite", _floats(a), BOOL)


def fpIsZero(a: Operand) -> BoolRef:
    """That it is a zero."""
    return BoolRef("fp.isZero", _floats(a), BOOL)


def fpIsNormal(a: Operand) -> BoolRef:
    """That it is normal."""
    return BoolRef("fp.isNormal", _floats(a), BOOL)


def fpIsSubnormal(a: Operand) -> BoolRef:
    """That it is subnormal."""
    return BoolRef("fp.isSubnormal", _floats(a), BOOL)


def fpIsNegative(a: Operand) -> BoolRef:
    """That it is negative, as -0 is and NaN is not."""
    return BoolRef("fp.isNegative", _floats(a), BOOL)


def fpIsPositive(a: Operand) -> BoolRef:
    """That it is positive, as +0 is and NaN is not."""
    return BoolRef("fp.isPositive", _floats(a), BOOL)


def fpLT(a: Operand, b: Operand) -> BoolRef:
    """IEEE's `<`, which is false for NaN."""
    return BoolRef("fp.lt", _floats(a, b), BOOL)


def fpLEQ(a: Operand, b: Operand) -> BoolRef:
    """IEEE's `<=`, which is false for NaN."""
    return BoolRef("fp.leq", _floats(a, b), BOOL)


def fpGT(a: Operand, b: Operand) -> BoolRef:
    """IEEE's `>`, which is false for NaN."""
    return BoolRef("fp.gt", _floats(a, b), BOOL)


def fpGEQ(a: Operand, b: Operand) -> BoolRef:
    """IEEE's `>=`, which is false for NaN."""
    return BoolRef("fp.geq", _floats(a, b), BOOL)


def fpEQ(a: Operand, b: Operand) -> BoolRef:
    """IEEE's `==`, which is false for NaN."""
    return BoolRef("fp.eq", _floats(a, b), BOOL)


def fpNEQ(a: Operand, b: Operand) -> BoolRef:
    """IEEE's `!=`, which is true for NaN."""
    return ~fpEQ(a, b)


def fpFP(sign: BitVecRef, exponent: BitVecRef, significand: BitVecRef) -> FPRef:
    """The float with these three fields."""
    sort = FPSort(word(exponent).size(), word(significand).size() + 1)
    return FPRef("fp", (BitVecSort(1).cast(sign), exponent, significand), sort)


def fpBVToFP(bits: BitVecRef, sort: FPSortRef) -> FPRef:
    """The float with these bits."""
    return _convert("to_fp", sort, BitVecSort(float_sort(sort)._ebits + sort._sbits).cast(bits))


def fpFPToFP(rm: FPRMRef, a: FPRef, sort: FPSortRef) -> FPRef:
    """A float, rounded to another format."""
    return _convert("to_fp", sort, MODE.cast(rm), *_floats(a))


def fpRealToFP(rm: FPRMRef, a: Operand, sort: FPSortRef) -> FPRef:
    """A real, rounded."""
    return _convert("to_fp", sort, MODE.cast(rm), REAL.cast(a))


def fpSignedToFP(rm: FPRMRef, a: BitVecRef, sort: FPSortRef) -> FPRef:
    """A bit-vector with sign, rounded."""
    return _convert("to_fp", sort, MODE.cast(rm), word(a))


def fpUnsignedToFP(rm: FPRMRef, a: BitVecRef, sort: FPSortRef) -> FPRef:
    """A bit-vector without sign, rounded."""
    return _convert("to_fp_unsigned", sort, MODE.cast(rm), word(a))


fpToFPUnsigned = fpUnsignedToFP


def fpToFP(first: ExprRef, second: ExprRef | SortRef, third: FPSortRef | None = None) -> FPRef:
    """`fpToFP(bits, sort)`, or `fpToFP(rm, a, sort)` for a float, a real or a bit-vector with sign."""
    if third is None:
        return fpBVToFP(word(first), float_sort(second))
    if not isinstance(second, FPRef | BitVecRef | ArithRef):
        raise ProbantError(f"sort mismatch: expected a float, a real or a bit-vector, but got {describe(second)}")
    return _convert("to_fp", third, MODE.cast(first), REAL.cast(second) if isinstance(second, ArithRef) else second)


def fpToSBV(rm: FPRMRef, a: FPRef, sort: BitVecSortRef) -> BitVecRef:
    """Rounded to a bit-vector with sign. Out of range, the value is left open."""
    return _to_word("fp.to_sbv", rm, a, sort)


def fpToUBV(rm: FPRMRef, a: FPRef, sort: BitVecSortRef) -> BitVecRef:
    """Rounded to a bit-vector without sign. Out of range, the value is left open."""
    return _to_word("fp.to_ubv", rm, a, sort)


def fpToReal(a: FPRef) -> ArithRef:
    """Its exact value. That of NaN or an infinity is left open."""
    return ArithRef("fp.to_real", _floats(a), REAL)


def fpToIEEEBV(a: FPRef) -> BitVecRef:
    """Its bits. Those of NaN may be any that mean NaN."""
    (value,) = _floats(a)
    return BitVecRef("fp.to_ieee_bv", (value,), BitVecSort(value.ebits() + value.sbits()))
