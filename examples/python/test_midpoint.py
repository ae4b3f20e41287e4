"""Proofs as tests. Run them with pytest."""

import pytest

from probant import *

low, high = BitVecs("low high", 32)
IN_ORDER = And(0 <= low, low <= high)


def lies_between(middle):
    return And(low <= middle, middle <= high)


def test_the_careful_midpoint():
    assert_proved(lies_between(low + ((high - low) >> 1)), IN_ORDER)


def test_the_usual_midpoint_overflows():
    with pytest.raises(AssertionError, match="counterexample"):
        assert_proved(lies_between((low + high) >> 1), IN_ORDER)
