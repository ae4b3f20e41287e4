"""Builds the checker's kernel alone, and the checker without each folder in turn, and tests them.

The kernel gets the inputs of the checker's tests, and the others share those that it cannot check. Each must do what
the whole checker does, or refuse for a folder that it lacks.
"""

import argparse
import os

from support import CHECKER_TESTS, ROOT, build, checker_units, output_of, without_each_theory

FOLDER = ROOT / "build-kernel"


def main() -> None:
    argparse.ArgumentParser(prog="./dev kernel", description=__doc__).parse_args()
    compiler = os.environ.get("CXX", "c++")
    units = checker_units(FOLDER)
    build(FOLDER, f"{compiler} -O0 -I..", without_each_theory(units) | {"whole": list(units.values())}, "-static")
    kernel = sorted(ROOT.glob("checker/kernel/*.cpp"))
    alone = FOLDER / "without-theories"
    output_of([*compiler.split(), "-std=c++20", f"-I{ROOT}", *kernel, "-lgmpxx", "-lgmp", "-static", "-o", alone])
    environment = {"PROBANT_CHECKER": str(FOLDER / "whole"), "PROBANT_PARTIAL": str(FOLDER)}
    print(output_of([CHECKER_TESTS, "[partial]"], environment).strip())
    print(output_of([CHECKER_TESTS], environment).strip())


if __name__ == "__main__":
    main()
