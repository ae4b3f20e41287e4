"""Measures which lines and branches of the checker its tests reach, with the source-based coverage of Clang."""

import argparse
import json
import sys

from support import CHECKER_TESTS, ROOT, build, checker_units, output_of, without_each_theory

FOLDER = ROOT / "build-coverage"
CHECKER = FOLDER / "probant-check"
PROFILE = FOLDER / "profile"
KERNEL = FOLDER / "without-theories"
ONLY_COMPILED = "kernel/table.hpp"  # its functions run in the compiler, and never in the program
LEAST_PERCENT = 98


def measure() -> None:
    units = checker_units(FOLDER)
    programs = without_each_theory(units) | {KERNEL.name: [units["kernel"]], CHECKER.name: list(units.values())}
    build(FOLDER, "clang++ -O0 -I.. -fprofile-instr-generate -fcoverage-mapping", programs)
    for old in FOLDER.glob("*.profraw"):
        old.unlink()
    environment = {"PROBANT_CHECKER": str(CHECKER), "LLVM_PROFILE_FILE": str(FOLDER / "%m.profraw")}
    output_of([CHECKER_TESTS], environment)
    output_of([CHECKER_TESTS, "[partial]"], environment | {"PROBANT_PARTIAL": str(FOLDER)})
    output_of(["llvm-profdata", "merge", "-o", PROFILE, *FOLDER.glob("*.profraw")])


def tool(*arguments: str) -> str:
    flags = [f"-instr-profile={PROFILE}", f"-object={KERNEL}", f"-ignore-filename-regex={ONLY_COMPILED}"]
    return output_of(["llvm-cov", *arguments, *flags, CHECKER, ROOT / "checker"])


def show_gaps() -> None:
    """From the tracefile format of LCOV."""
    for record in tool("export", "-format=lcov").split("end_of_record")[:-1]:
        entries = [line.split(":", 1) for line in record.split()]
        path = (FOLDER / entries[0][1]).resolve()
        lines = path.read_text().splitlines()
        counts = [(kind, fields.split(",")) for kind, fields in entries if kind in ("DA", "BRDA")]
        for number, kind in sorted({(int(fields[0]), kind) for kind, fields in counts if fields[-1] in ("0", "-")}):
            what = "line" if kind == "DA" else "branch"
            print(f"{path.relative_to(ROOT)}:{number}: {what}: {lines[number - 1].strip()}")


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev coverage", description=__doc__)
    parser.add_argument("--gaps", action="store_true", help="list the lines with something that is not reached")
    arguments = parser.parse_args()
    measure()
    if arguments.gaps:
        show_gaps()
    totals = json.loads(tool("export", "-summary-only"))["data"][0]["totals"]
    for kind in ("lines", "branches"):
        print(f"{kind}: {totals[kind]['covered']} of {totals[kind]['count']}, {totals[kind]['percent']:.1f}%")
    if min(totals["lines"]["percent"], totals["branches"]["percent"]) >= LEAST_PERCENT:
        return 0
    print(f"less than {LEAST_PERCENT}% is covered; --gaps says where")
    return 1


if __name__ == "__main__":
    sys.exit(main())
