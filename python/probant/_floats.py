"""The sorts, terms and values of floating point. The functions on them are in `_float_functions`."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import cast

from ._arithmetic import as_fraction
from ._bitvectors import require_index
from ._errors import ProbantError
from ._terms import BOOL, BoolRef, ExprRef, Operand, SortRef, constant, describe, split_names


class FPRMSortRef(SortRef):
    """The sort of the rounding modes."""

    __slots__ = ()


class FPRMRef(ExprRef):
    """A rounding mode."""

    __slots__ = ()


FPRMSortRef._term = FPRMRef
MODE = FPRMSortRef("RoundingMode", "RoundingMode")
MODES = {name: FPRMRef(name, (), MODE) for name in ("RNE", "RNA", "RTP", "RTN", "RTZ")}


class FPSortRef(SortRef):
    """The floats of one format."""

    __slots__ = ("_ebits", "_sbits")

    def __init__(self, ebits: int, sbits: int) -> None:
        super().__init__(f"FPSort({ebits}, {sbits})", f"(_ FloatingPoint {ebits} {sbits})")
        self._ebits = ebits
        self._sbits = sbits

    def ebits(self) -> int:
        """Of the exponent."""
        return self._ebits

    def sbits(self) -> int:
        """Of the significand, with the hidden one."""
        return self._sbits

    def cast(self, value: Operand) -> FPRef:
        """A number becomes the nearest float."""
        return cast(FPRef, super().cast(value)) if isinstance(value, ExprRef) else FPVal(value, self)


def _rounded(op: str, is_reflected: bool = False) -> Callable[[FPRef, Operand], FPRef]:
    def apply(self: FPRef, other: Operand) -> FPRef:
        second = self._sort.cast(other)
        return FPRef(op, (_defaults.mode, *((second, self) if is_reflected else (self, second))), self._sort)

    return apply


def _comparison(op: str) -> Callable[[FPRef, Operand], BoolRef]:
    return lambda self, other: BoolRef(op, (self, self._sort.cast(other)), BOOL)


class FPRef(ExprRef):
    """A float. Operators round in the default mode. `==` is identity, so NaN equals NaN; `fpEQ` is IEEE's equality."""

    __slots__ = ()
    _sort: FPSortRef

    def ebits(self) -> int:
        return self._sort._ebits

    def sbits(self) -> int:
        return self._sort._sbits

    __add__, __radd__ = _rounded("fp.add"), _rounded("fp.add", True)
    __sub__, __rsub__ = _rounded("fp.sub"), _rounded("fp.sub", True)
    __mul__, __rmul__ = _rounded("fp.mul"), _rounded("fp.mul", True)
    __truediv__, __rtruediv__ = _rounded("fp.div"), _rounded("fp.div", True)
    __lt__, __le__ = _comparison("fp.lt"), _comparison("fp.leq")
    __gt__, __ge__ = _comparison("fp.gt"), _comparison("fp.geq")

    def __mod__(self, other: Operand) -> FPRef:
        return FPRef("fp.rem", self._pair(other), self._sort)

    def __rmod__(self, other: Operand) -> FPRef:
        return self._sort.cast(other) % self

    def __neg__(self) -> FPRef:
        return FPRef("fp.neg", (self,), self._sort)

    def __pos__(self) -> FPRef:
        return self

    def __abs__(self) -> FPRef:
        return FPRef("fp.abs", (self,), self._sort)


FPSortRef._term = FPRef


class FPNumRef(FPRef):
    """A floating-point value. `float` gives the nearest double."""

    __slots__ = ("_exponent", "_fraction", "_sign")

    def __init__(self, sign: bool, exponent: int, fraction: int, sort: FPSortRef) -> None:
        """From its three fields. The exponent -1 stands for the one of infinity and NaN."""
        self._sort = sort
        self._exponent = exponent & ((1 << sort._ebits) - 1)
        self._fraction = fraction
        self._sign = sign and not self.isNaN()
        fields = f"(fp #b{sign:b} #b{self._exponent:0{sort._ebits}b} #b{fraction:0{sort._sbits - 1}b})"
        super().__init__(f"(_ NaN {sort._ebits} {sort._sbits})" if self.isNaN() else fields, (), sort)

    def _is_finite(self) -> bool:
        return self._exponent + 1 != 1 << self.ebits()

    def isNaN(self) -> bool:
        return not self._is_finite() and self._fraction != 0

    def isInf(self) -> bool:
        return not self._is_finite() and self._fraction == 0

    def isZero(self) -> bool:
        return self._exponent == 0 and self._fraction == 0

    def isNormal(self) -> bool:
        return self._is_finite() and self._exponent != 0

    def isSubnormal(self) -> bool:
        return self._exponent == 0 and self._fraction != 0

    def isPositive(self) -> bool:
        return not self._sign and not self.isNaN()

    def isNegative(self) -> bool:
        return self._sign

    sign = isNegative

    def significand_as_long(self) -> int:
        """Without the hidden bit."""
        return self._fraction

    def exponent_as_long(self, biased: bool = True) -> int:
        return self._exponent if biased else max(self._exponent, 1) - _bias(self._sort)

    def as_fraction(self) -> Fraction:
        """The exact value of one that is finite."""
        if not self._is_finite():
            raise ProbantError(f"{self} is not finite")
        significand = self._fraction + (self.isNormal() << (self.sbits() - 1))
        size = significand * Fraction(2) ** (self.exponent_as_long(False) - self.sbits() + 1)
        return -size if self._sign else size

    def __float__(self) -> float:
        exponent = self.exponent_as_long(False)
        if not self._is_finite() or abs(exponent) > 2000 + self.sbits():
            size = math.nan if self.isNaN() else math.inf if exponent > 0 else 0.0
        else:
            try:
                size = float(abs(self.as_fraction()))
            except OverflowError:
                size = math.inf
        return -size if self._sign else size

    py_value = __float__

    def as_string(self) -> str:
        """As Python prints a float if that is exact, else as an integer times a power of two."""
        if not self._is_finite():
            return "NaN" if self.isNaN() else "-oo" if self._sign else "+oo"
        if self.isZero() or (self.ebits() <= 11 and self.sbits() <= 53):
            return repr(float(self))
        significand = self._fraction + (self.isNormal() << (self.sbits() - 1))
        return f"{'-' * self._sign}{significand:#x}*(2**{self.exponent_as_long(False) - self.sbits() + 1})"

    __repr__ = as_string


def _bias(sort: FPSortRef) -> int:
    return (1 << (sort._ebits - 1)) - 1


def _nearest(sign: bool, size: Fraction, sort: FPSortRef) -> FPNumRef:
    """With ties to even. A carry out of the significand raises the exponent, as the fields lie side by side."""
    if size == 0:
        return FPNumRef(sign, 0, 0, sort)
    exponent = size.numerator.bit_length() - size.denominator.bit_length()
    exponent = max(exponent - (size < Fraction(2) ** exponent), 1 - _bias(sort))
    places = sort._sbits - 1
    bits = round(size * Fraction(2) ** (places - exponent)) + ((exponent + _bias(sort) - 1) << places)
    bits = min(bits, ((1 << sort._ebits) - 1) << places)
    return FPNumRef(sign, bits >> places, bits & ((1 << places) - 1), sort)


def FPSort(ebits: int, sbits: int) -> FPSortRef:
    """The floats with these numbers of bits. The significand counts its hidden one."""
    return FPSortRef(
        require_index(ebits, 2, 63, "the width of an exponent"), require_index(sbits, 2, 1 << 24, "a precision")
    )


def Float16() -> FPSortRef:
    """Half precision."""
    return FPSort(5, 11)


def Float32() -> FPSortRef:
    """Single precision."""
    return FPSort(8, 24)


def Float64() -> FPSortRef:
    """Double precision."""
    return FPSort(11, 53)


def Float128() -> FPSortRef:
    """Quadruple precision."""
    return FPSort(15, 113)


FloatHalf, FloatSingle, FloatDouble, FloatQuadruple = Float16, Float32, Float64, Float128


class _defaults:
    mode: ExprRef = MODES["RNE"]
    sort = Float64()


def get_default_rounding_mode() -> FPRMRef:
    """That of Python's operators on floats. At first it is `RNE()`."""
    return cast(FPRMRef, _defaults.mode)


def set_default_rounding_mode(mode: FPRMRef) -> None:
    """For all threads."""
    _defaults.mode = MODE.cast(mode)


def get_default_fp_sort() -> FPSortRef:
    """That of a float for which none is given. At first it is `Float64()`."""
    return _defaults.sort


def set_default_fp_sort(ebits: int, sbits: int) -> None:
    """For all threads."""
    _defaults.sort = FPSort(ebits, sbits)


def float_sort(value: object) -> FPSortRef:
    if not isinstance(value, FPSortRef):
        raise ProbantError(
            f"expected a floating-point sort, but got {value if isinstance(value, SortRef) else describe(value)}"
        )
    return value


def FP(name: str | int, sort: FPSortRef) -> FPRef:
    """A floating-point constant."""
    return cast(FPRef, constant(name, float_sort(sort)))


def FPs(names: str | Iterable[str], sort: FPSortRef) -> list[FPRef]:
    """A floating-point constant for each name."""
    return [FP(name, sort) for name in split_names(names)]


def FPVal(
    sig: float | int | Fraction | str, exp: int | FPSortRef | None = None, fps: FPSortRef | None = None
) -> FPNumRef:
    """The float that is nearest to `sig`, times `2 ** exp`. The sort may stand in the place of `exp`."""
    sort = float_sort(exp if isinstance(exp, SortRef) else _defaults.sort if fps is None else fps)
    text = str(sig).lower() if isinstance(sig, float | str) else ""
    if text.lstrip("+-") in ("nan", "inf", "oo"):
        return FPNumRef(text.startswith("-"), -1, int(text.endswith("nan")), sort)
    number = as_fraction(sig) * Fraction(2) ** (exp if isinstance(exp, int) else 0)
    return _nearest(number < 0 or text.startswith("-"), abs(number), sort)


def RNE() -> FPRMRef:
    """Rounding to the nearest, with ties to even."""
    return MODES["RNE"]


def RNA() -> FPRMRef:
    """Rounding to the nearest, with ties away from zero."""
    return MODES["RNA"]


def RTP() -> FPRMRef:
    """Rounding up."""
    return MODES["RTP"]


def RTN() -> FPRMRef:
    """Rounding down."""
    return MODES["RTN"]


def RTZ() -> FPRMRef:
    """Rounding toward zero."""
    return MODES["RTZ"]


RoundNearestTiesToEven, RoundNearestTiesToAway = RNE, RNA
RoundTowardPositive, RoundTowardNegative, RoundTowardZero = RTP, RTN, RTZ
