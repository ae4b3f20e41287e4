"""Locates the real roots of an irreducible polynomial, by Sturm's theorem and bisection.

The constant of a polynomial comes first. Its degree is at least 2, so no rational is a root.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise


def _sturm_sequence(polynomial: Sequence[int]) -> list[list[Fraction]]:
    first = [Fraction(coefficient) for coefficient in polynomial]
    sequence = [first, [degree * coefficient for degree, coefficient in enumerate(first)][1:]]
    while len(sequence[-1]) > 1:
        rest, divisor = list(sequence[-2]), sequence[-1]
        while len(rest) >= len(divisor) or rest[-1] == 0:
            factor = rest.pop() / divisor[-1]
            for place, coefficient in enumerate(divisor[:-1] if factor else [], len(rest) + 1 - len(divisor)):
                rest[place] -= factor * coefficient
        sequence.append([-coefficient / abs(rest[-1]) for coefficient in rest])
    return sequence


def _sign_changes(sequence: list[list[Fraction]], x: Fraction) -> int:
    values = (sum(coefficient * x**degree for degree, coefficient in enumerate(each)) for each in sequence)
    return sum(a != b for a, b in pairwise(value > 0 for value in values if value != 0))


def floor_at(polynomial: Sequence[int], index: int, scale: int) -> Fraction:
    """The greatest multiple of 1/scale below the root with this index, which counts from 1."""
    sequence = _sturm_sequence(polynomial)
    high = (max(map(abs, polynomial)) // abs(polynomial[-1]) + 2) * scale
    low = -high
    reached = _sign_changes(sequence, Fraction(low, scale)) - index
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if _sign_changes(sequence, Fraction(middle, scale)) <= reached else (middle, high)
    return Fraction(low, scale)


def isolate(polynomial: Sequence[int], index: int) -> tuple[Fraction, Fraction]:
    """An interval that has this root and no other."""
    sequence = _sturm_sequence(polynomial)
    scale = 2
    while True:
        low = floor_at(polynomial, index, scale)
        high = low + Fraction(1, scale)
        if _sign_changes(sequence, low) - _sign_changes(sequence, high) == 1:
            return low, high
        scale *= scale
