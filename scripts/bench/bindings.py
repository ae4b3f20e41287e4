"""Times the Python package beside z3py, in one process: building terms, and small checks with their models."""

import argparse
import importlib
import sys
import time
from collections.abc import Callable
from typing import Any

DEBIAN_MODULES = "/usr/lib/python3/dist-packages"


def build_terms(smt: Any) -> None:
    """100,000 of them, over integers, Booleans and bit-vectors."""
    x, y = smt.Ints("x y")
    word = smt.BitVec("word", 32)
    kept = []
    for i in range(10000):
        fresh = smt.Int(f"v{i}")
        kept.append(smt.Or(smt.If(fresh + x < y, x, fresh * y) == fresh, smt.ULT(word & word, word + word)))


def ask(smt: Any, solver: Any, i: int) -> None:
    x, y = smt.Ints("x y")
    solver.add(x + y == i + 10, x - y > 3, y > 0)
    assert solver.check() == smt.sat
    model = solver.model()
    assert model[x].as_long() + model[y].as_long() == i + 10


def check_in_scopes(smt: Any) -> None:
    solver = smt.Solver()
    for i in range(1000):
        solver.push()
        ask(smt, solver, i)
        solver.pop()


def check_in_new_solvers(smt: Any) -> None:
    for i in range(1000):
        ask(smt, smt.Solver(), i)


def seconds(work: Callable[[Any], None], smt: Any) -> float:
    start = time.perf_counter()
    work(smt)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--z3", default=DEBIAN_MODULES, metavar="FOLDER", help="where z3py is, if not installed")
    parser.add_argument("--runs", type=int, default=3, help="of each, of which the quickest counts")
    arguments = parser.parse_args()
    sys.path.append(arguments.z3)
    ours, z3 = importlib.import_module("probant"), importlib.import_module("z3")
    print(f"wall-clock seconds of probant {ours.__version__} and z3py {z3.get_version_string()}, and their ratio")
    for name, work in (
        ("100,000 terms", build_terms),
        ("1,000 checks in scopes", check_in_scopes),
        ("1,000 checks in new solvers", check_in_new_solvers),
    ):
        runs = [(seconds(work, ours), seconds(work, z3)) for _ in range(arguments.runs)]
        own, other = min(run[0] for run in runs), min(run[1] for run in runs)
        print(f"{name:28} {own:7.3f} {other:7.3f} {own / other:6.2f}")


if __name__ == "__main__":
    main()
