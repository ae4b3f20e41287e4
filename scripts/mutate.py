"""Mutation testing: changes one condition of the checker at a time, and requires that its tests notice.

All mutants are compiled into one copy of the checker, and an environment variable picks one (the mutant schemata of
Untch, Offutt and Harrold). A first run of the tests records in which test cases each mutant would change the value of
its condition. Only those cases are run for it, the quickest first, up to the first failure.
"""

import argparse
import math
import os
import re
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from conditions import Code, Site
from support import CHECKER_TESTS, ROOT, build, checker_units, in_parallel, output_of, write_if_changed

FOLDER = ROOT / "build-mutate"
CHECKER = FOLDER / "probant-check"
SCRATCH = FOLDER / "scratch"
SURVIVORS = FOLDER / "survivors.txt"
EXCUSES = ROOT / "scripts/excused_mutants.txt"
NO_MUTANT = -1

# In these files every condition is mutated, since a wrong one can accept a step without disabling a refusal.
RULES = re.compile(
    r"kernel/(arithmetic|clauses|connectives|context|derivation|equality|linear|model|replay)\..pp"
    r"|(arrays|datatypes)/(rules|values)\..pp|bitvectors/(bitwise|circuit|conversion|polynomial)\.hpp"
    r"|floats/(bounds|ieee|reals|values)\.hpp|quantifiers/(evaluation|rules)\.hpp"
    r"|(algebraic|amendments|composite|cores|dialects|lrat|nonlinear|replies|strings|symmetry)/.*"
)


@dataclass(frozen=True)
class Mutant:
    number: int
    place: str
    name: str  # stays the same when lines move
    refuses: bool


@dataclass(frozen=True)
class Case:
    name: str
    seconds: float  # of processor time
    reached: bytes  # by the number of the mutant


def instrument(text: str, sites: list[Site], first: int) -> str:
    insertions = []
    for number, site in enumerate(sites, first):
        call = f"invert({number}" if site.change == "inverted" else f"force({number}, {site.change}"
        # At one offset, what closes goes before what opens, and brackets nest.
        insertions.append((site.start, 1, -site.end, number, f"::mutant::{call}, static_cast<bool>("))
        insertions.append((site.end, 0, 0, 0, "))"))
    for offset, *_, addition in sorted(insertions, reverse=True):
        text = text[:offset] + str(addition) + text[offset:]
    return text


def short_name(path: Path) -> str:
    return f"{path.parent.name}/{path.name}"


def build_mutants() -> list[Mutant]:
    mutants: list[Mutant] = []
    for path in sorted((ROOT / "checker").rglob("*.[ch]pp")):
        text = path.read_text()
        sites = list(Code(text).sites(RULES.fullmatch(short_name(path)) is not None))
        write_if_changed(FOLDER / path.relative_to(ROOT), instrument(text, sites, len(mutants)))
        for site in sites:
            code = " ".join(text[site.start:site.end].split())
            line = text.count("\n", 0, site.start) + 1
            name = f"{short_name(path)}: {site.change}: {code}"
            mutants.append(Mutant(len(mutants), f"{path.relative_to(ROOT)}:{line}", name, site.refuses))
    sources = list(checker_units(FOLDER).values())
    compiler = os.environ.get("CXX", "c++") + " -Og -I. -include ../scripts/mutant.hpp"
    build(FOLDER, compiler, {CHECKER.name: sources}, "-static")
    return mutants


def case_names() -> list[str]:
    # Catch2 2 has the first flag, and returns the number of cases; Catch2 3 has the second.
    listed = subprocess.run([CHECKER_TESTS, "--list-test-names-only"], capture_output=True, text=True).stdout
    return (listed or output_of([CHECKER_TESTS, "--list-tests", "--verbosity", "quiet"])).splitlines()


def command_for(case: str) -> list[str | Path]:
    return [CHECKER_TESTS, "--abort", re.sub(r"([,\[\]*\\])", r"\\\1", case)]


def processor_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def record(name: str, mutants: int) -> Case:
    path = FOLDER / "reached"
    path.write_bytes(bytes(mutants))
    start = processor_seconds()
    output_of(command_for(name), {"PROBANT_CHECKER": str(CHECKER), "PROBANT_REACHED": str(path)})
    case = Case(name, processor_seconds() - start, path.read_bytes())
    path.unlink()
    return case


def notices(case: Case, mutant: int) -> bool:
    """A mutant that runs wild is stopped, and so fails the test."""
    seconds = 1 + math.ceil(2 * case.seconds)
    limits = f'ulimit -c 0 -t {seconds} -v 2500000 -f 100000; exec "$@"'  # zstd's longest window is 2 GiB
    with subprocess.Popen(
        ["bash", "-c", limits, "bash", *command_for(case.name)],
        env=os.environ | {"PROBANT_CHECKER": str(CHECKER), "PROBANT_MUTANT": str(mutant), "TMPDIR": str(SCRATCH)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as process:
        try:
            return process.wait(30 * seconds) != 0
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return True


def read_excuses() -> set[str]:
    return {line for line in EXCUSES.read_text().splitlines() if line and not line.startswith("#")}


def report(mutants: list[Mutant], survivors: list[Mutant], excuses: set[str]) -> None:
    for refuses, kind in ((True, "refusing conditions"), (False, "other conditions of rules")):
        total = sum(mutant.refuses == refuses for mutant in mutants)
        left = [mutant for mutant in survivors if mutant.refuses == refuses]
        excused = sum(mutant.name in excuses for mutant in left)
        print(f"{kind}: {total} mutants, {total - len(left)} noticed, {excused} excused, {len(left) - excused} missed")


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev mutate", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="mutate only these files of checker/")
    parser.add_argument("--again", action="store_true", help="try only the mutants that survived the last run")
    arguments = parser.parse_args()

    everything = build_mutants()
    files = tuple(f"{short_name(path.resolve())}:" for path in arguments.files)
    mutants = [mutant for mutant in everything if mutant.name.startswith(files or "")]
    if arguments.again:
        last = set(SURVIVORS.read_text().splitlines())
        mutants = [mutant for mutant in mutants if mutant.name in last]
    cases = sorted((record(name, len(everything)) for name in case_names()), key=lambda case: case.seconds)
    SCRATCH.mkdir(exist_ok=True)
    fails = in_parallel(lambda case: notices(case, NO_MUTANT), cases)
    if failing := [case.name for case, failed in zip(cases, fails) if failed]:
        sys.exit("these tests fail under the limits even without a mutant: " + "; ".join(failing))
    noticed = in_parallel(lambda m: any(notices(case, m.number) for case in cases if case.reached[m.number]), mutants)
    shutil.rmtree(SCRATCH)
    survivors = [mutant for mutant, is_noticed in zip(mutants, noticed) if not is_noticed]
    SURVIVORS.write_text("".join(f"{mutant.name}\n" for mutant in survivors))

    excuses = read_excuses()
    missed = [mutant for mutant in survivors if mutant.name not in excuses]
    for mutant in missed:
        reached = any(case.reached[mutant.number] for case in cases)
        print(f"{mutant.place}: {'not noticed' if reached else 'never made a difference'}: {mutant.name}")
    needless = excuses - {mutant.name for mutant in survivors} if len(mutants) == len(everything) else set()
    for name in sorted(needless):
        print(f"{EXCUSES.relative_to(ROOT)}: needs no excuse: {name}")
    report(mutants, survivors, excuses)
    return 1 if missed or needless or not mutants else 0


if __name__ == "__main__":
    sys.exit(main())
