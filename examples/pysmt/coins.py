"""Probant as a solver of pySMT. The argument is the path of the program."""

import sys

from pysmt.logics import PYSMT_LOGICS
from pysmt.shortcuts import And, Equals, GE, Int, Solver, Symbol, get_env
from pysmt.typing import INT

get_env().factory.add_generic_solver("probant", [sys.argv[1]], PYSMT_LOGICS)

fives, sevens = Symbol("fives", INT), Symbol("sevens", INT)
with Solver(name="probant", logic="QF_LIA") as solver:
    solver.add_assertion(And(GE(fives, Int(0)), GE(sevens, Int(0))))
    for amount in (23, 24):
        if solver.is_sat(Equals(5 * fives + 7 * sevens, Int(amount))):
            print(f"{amount} = {solver.get_value(fives)} * 5 + {solver.get_value(sevens)} * 7")
        else:
            print(f"{amount} cannot be paid")
