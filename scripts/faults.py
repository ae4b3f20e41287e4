"""Plants faults in a copy of the solver, and requires that no wrong answer or value is printed.

The copy is compiled once, and an environment variable turns one fault on. Each fault must show: the real checker has
to refuse a certificate, and for most faults the solver must give a wrong answer when it runs without the checker.
"""

import argparse
import os
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

from planted_faults import DECLARATIONS, FAULTS
from support import JOBS, ROOT, in_parallel, output_of, write_if_changed

FOLDER = ROOT / "build-faults"
SOURCE = FOLDER / "source"
SOLVER = FOLDER / "bin/probant"
PROBLEMS = FOLDER / "problems"
CHECK_FAILED = 3
SIZES = {"cnf": 40, "uf": 10, "lra": 6, "lia": 6}

SWITCH = """#include <cstdlib>
inline bool is_planted(int fault) {
  static const int chosen = std::atoi(std::getenv("PROBANT_FAULT"));
  return fault == chosen;
}
"""


def copy_with_faults() -> None:
    texts = {path.relative_to(ROOT): path.read_text() for path in (ROOT / "solver").rglob("*") if path.is_file()}
    for number, fault in enumerate(FAULTS, 1):
        path = Path("solver") / fault.path
        if texts.get(path, "").count(fault.old) != 1:
            sys.exit(f"scripts/planted_faults.py: {path} must have this once, for '{fault.name}':\n{fault.old}")
        texts[path] = texts[path].replace(fault.old, fault.new.replace("PLANTED", f"is_planted({number})"))
    for path in (SOURCE / "solver").rglob("*"):
        if path.is_file() and path.relative_to(SOURCE) not in texts:
            path.unlink()
    for path, text in texts.items():
        write_if_changed(SOURCE / path, text)
    for entry in ROOT.iterdir():
        if not entry.name.startswith(("build", ".")) and not os.path.lexists(SOURCE / entry.name):
            (SOURCE / entry.name).symlink_to(entry)


def build_solver() -> None:
    copy_with_faults()
    write_if_changed(FOLDER / "switch.hpp", SWITCH)
    flags = ["-DCMAKE_BUILD_TYPE=None", "-DCMAKE_UNITY_BUILD=ON", "-DPROBANT_TESTS=OFF"]
    flags.append(f"-DCMAKE_CXX_FLAGS=-DNDEBUG -include '{FOLDER}/switch.hpp'")
    output_of(["cmake", "-S", SOURCE, "-B", FOLDER, "-G", "Ninja", *flags])
    output_of(["ninja", "-C", FOLDER, "-j", str(JOBS), "probant"])
    shutil.copy(ROOT / "build/bin/probant-check", SOLVER.parent)


def witness_of(fault: int) -> Path:
    return PROBLEMS / f"witness-{fault}"


def make_problems(count: int) -> list[Path]:
    shutil.rmtree(PROBLEMS, ignore_errors=True)
    PROBLEMS.mkdir()
    for number, fault in enumerate(FAULTS, 1):
        if fault.witness:
            start = "" if fault.witness.startswith("p cnf") else DECLARATIONS
            witness_of(number).write_text(start + fault.witness)
    for kind, size in SIZES.items():
        for answer in ("sat", "unsat"):
            flags = ["--answer", answer, "--size", str(size), "--count", str(count), "--out", PROBLEMS / answer]
            output_of([SOLVER, "generate", kind, *map(str, flags)], {"PROBANT_FAULT": "0"})
    return sorted(path for path in PROBLEMS.rglob("*") if path.is_file())


def output(problem: Path, fault: int, *flags: str) -> tuple[int, str]:
    """The exit code and what is printed. A fault may also crash the solver, or hang it."""
    try:
        done = subprocess.run(
            [SOLVER, "--engine", "cdcl", "--steps", "20000", *flags, problem],
            env=os.environ | {"PROBANT_FAULT": str(fault)},
            capture_output=True,
            timeout=60,
        )
        code, printed = done.returncode, done.stdout
    except subprocess.TimeoutExpired as hang:
        code, printed = -1, hang.stdout or b""
    return code, printed.decode()


def solve(problem: Path, fault: int, *flags: str) -> tuple[int, list[str]]:
    """The exit code and the answers."""
    code, printed = output(problem, fault, *flags)
    return code, [line.lower().removeprefix("s ") for line in printed.splitlines() if line[0] not in "v( )"]


def is_wrong(answers: list[str], truths: list[str]) -> bool:
    return any(answer not in (truth, "unknown") for answer, truth in zip(answers, truths))


def try_fault(number: int, truths: dict[Path, list[str]]) -> Counter[str]:
    tally: Counter[str] = Counter()
    for problem, truth in truths.items():
        code, answers = solve(problem, number)
        tally["refused"] += code == CHECK_FAILED
        tally["wrong"] += is_wrong(answers, truth)
        if answers != truth:
            tally["wrong unchecked"] += is_wrong(solve(problem, number, "--no-check")[1], truth)
    if falsehood := FAULTS[number - 1].falsehood:
        tally["wrong"] += falsehood in output(witness_of(number), number)[1]
        tally["wrong unchecked"] += falsehood in output(witness_of(number), number, "--no-check")[1]
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev faults", description=__doc__)
    parser.add_argument("--count", type=int, default=4, help="random problems of each kind and answer (default: 4)")
    arguments = parser.parse_args()
    build_solver()
    truths = {problem: solve(problem, 0)[1] for problem in make_problems(arguments.count)}
    for problem, truth in truths.items():
        if not truth or not set(truth) <= {"sat", "unsat", "satisfiable", "unsatisfiable"}:
            sys.exit(f"{problem} is not decided even without a fault: {truth}")

    passed = True
    print(f"{len(truths)} problems for each fault\nwrong unchecked  refused  wrong  fault")
    for fault, tally in zip(FAULTS, in_parallel(lambda at: try_fault(at + 1, truths), range(len(FAULTS)))):
        shows = tally["refused"] > 0 and (tally["wrong unchecked"] > 0 or not (fault.misleads or fault.falsehood))
        remark = "" if shows else ": IT DOES NOT SHOW"
        print(f"{tally['wrong unchecked']:15}  {tally['refused']:7}  {tally['wrong']:5}  {fault.name}{remark}")
        passed = passed and shows and tally["wrong"] == 0
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
