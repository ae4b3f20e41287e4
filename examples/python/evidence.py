"""Proves that scaling by a fraction cannot raise a level, and keeps the evidence in the folder that is named."""

import sys

from probant import *

level, gain, unit = Ints("level gain unit")
solver = Solver()
solver.add(level >= 0, 0 <= gain, gain <= unit, unit > 0)
solver.add(Not(level * gain / unit <= level))

assert solver.check() == unsat
print(solver.explain())
script, certificate = solver.save_evidence(sys.argv[1])
print(f"anyone can check this with: probant-check {script} {certificate}")
