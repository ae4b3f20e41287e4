"""Helpers for tests, with pytest or any other runner."""

from __future__ import annotations

import os
from typing import Any

from ._logic import Not
from ._solver import Solver, sat, unsat
from ._terms import BoolRef


def assert_proved(
    claim: BoolRef | bool, *hypotheses: Any, timeout: int = 0, evidence: str | os.PathLike[str] | None = None
) -> None:
    """Fails unless the checker verifies that the claim follows from the hypotheses. It shows any counterexample.

    `timeout` is in milliseconds. With `evidence`, the proof is saved in that folder.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    solver = Solver()
    solver.set(timeout=timeout)
    solver.add(*hypotheses, Not(claim))
    result = solver.check()
    if result == sat:
        model = solver.model()
        values = "".join(f"\n    {name} = {model[name]}" for name in sorted(model, key=repr))
        raise AssertionError(f"the claim is false: {claim}\ncounterexample, verified:{values or ' any values'}")
    if result != unsat:
        raise AssertionError(f"the claim is not proved: {claim}\nreason: {solver.reason_unknown()}")
    if evidence is not None:
        solver.save_evidence(evidence)
