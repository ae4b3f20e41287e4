"""One call for a whole question."""

from __future__ import annotations

from typing import Any

from ._arithmetic import as_term
from ._errors import ProbantError
from ._logic import Binder, Not, Source
from ._solver import Solver, sat, unsat
from ._terms import BoolRef, FuncDeclRef, Operand, subterms


def solve_using(solver: Solver, *formulas: Any, show: bool = False, **options: Any) -> None:
    """The same as `solve`, with this solver."""
    solver.set(**options)
    solver.add(*formulas)
    if show:
        print(solver)
    result = solver.check()
    print(solver.model() if result == sat else "no solution" if result == unsat else "failed to solve")


def solve(*formulas: Any, show: bool = False, **options: Any) -> None:
    """Prints a model of the formulas, or `no solution`, or `failed to solve`."""
    solve_using(Solver(), *formulas, show=show, **options)


def prove(claim: BoolRef | bool, show: bool = False, **options: Any) -> None:
    """Prints `proved`, or `counterexample` and a model, or `failed to prove`."""
    solver = Solver()
    solver.set(**options)
    solver.add(Not(claim))
    if show:
        print(solver)
    result = solver.check()
    print(f"counterexample\n{solver.model()}" if result == sat else "proved" if result == unsat else "failed to prove")


def simplify(term: Operand, **options: Any) -> Any:
    """The value of a term without constants, if the checker verifies that it has no other. Else the term itself."""
    whole = as_term(term)
    heads = (part._head for part in subterms(whole))
    if not whole._args or any(
        isinstance(head, Binder | Source)
        or (isinstance(head, FuncDeclRef) and head._kind in ("declared", "fresh", "element"))
        for head in heads
    ):
        return whole
    solver = Solver()
    if solver.check(whole == whole) != sat:
        raise ProbantError(f"the term could not be evaluated: {solver.reason_unknown()}")
    value = solver.model().eval(whole)
    return value if solver.check(whole != value) == unsat else whole
