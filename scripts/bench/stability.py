"""Measures how many proved goals are lost to changes that mean nothing, and prints a table in Markdown.

A goal is a script whose answers are all `unsat`. Each that a solver proves is given to it five more times: with its
symbols renamed, with its assertions shuffled, with another seed, and twice with all three. Probant's time includes
checking. Exits with 1 if Probant loses more than the allowed share of its goals, or if a change alters an answer.
"""

import argparse
import random
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from bench import print_table
from changes import parse, rename, show, shuffle
from runs import Run, certify, run

OURS = "probant"
SEED_FLAGS = {OURS: ["--seed={}"], "z3": ["smt.random_seed={}", "sat.random_seed={}"], "cvc5": ["--seed={}"]}


@dataclass(frozen=True)
class Change:
    name: str
    renames: bool = False
    shuffles: bool = False
    reseeds: bool = False


CHANGES = [
    Change("Renamed", renames=True),
    Change("Shuffled", shuffles=True),
    Change("Reseeded", reseeds=True),
    Change("All three", renames=True, shuffles=True, reseeds=True),
    Change("All three again", renames=True, shuffles=True, reseeds=True),
]


def solve(solver: str, problem: Path, flags: list[str], args: argparse.Namespace) -> Run:
    if solver == OURS:
        return certify(args.bin, problem, args.timeout, flags).total
    return run([solver, *flags, str(problem)], args.timeout)


def is_proof(attempt: Run) -> bool:
    return attempt.solved and set(attempt.answers) == {"unsat"}


def try_changes(solver: str, problem: Path, args: argparse.Namespace) -> list[Run]:
    """One run for each change, or none if the goal is not proved as it stands."""
    if not is_proof(solve(solver, problem, [], args)):
        return []
    original = parse(problem.read_text(encoding="latin-1"))
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        changed = Path(folder, problem.name)
        for change in CHANGES:
            generator = random.Random(f"{args.seed} {change.name}")
            seed = generator.randrange(1, 2**31)
            commands = shuffle(original, generator) if change.shuffles else original
            changed.write_text(show(rename(commands, generator) if change.renames else commands), encoding="latin-1")
            flags = [flag.format(seed) for flag in SEED_FLAGS[solver] if change.reseeds]
            runs.append(solve(solver, changed, flags, args))
    return runs


def find_problems(paths: list[Path]) -> list[Path]:
    return [problem for path in paths for problem in (sorted(path.rglob("*.smt2")) if path.is_dir() else [path])]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "./dev stability", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("paths", metavar="PATH", nargs="+", type=Path, help="an .smt2 file, or a folder that has such")
    parser.add_argument("--timeout", type=float, default=5, help="seconds a run (5)")
    parser.add_argument("--jobs", type=int, default=1, help="files at a time (1)")
    parser.add_argument("--peers", default="z3", help="of z3 and cvc5, with commas, if they are on PATH (z3)")
    parser.add_argument("--seed", type=int, default=0, help="of the changes (0)")
    parser.add_argument("--allow", type=float, default=2, help="the percentage of goals that Probant may lose (2)")
    parser.add_argument("--bin", type=Path, default=Path(__file__).resolve().parents[2] / "build/bin")
    args = parser.parse_args()
    args.peers = [peer for peer in args.peers.split(",") if peer]
    if unknown := [peer for peer in args.peers if peer not in SEED_FLAGS]:
        parser.error(f"{unknown[0]} is no known peer")
    if missing := [path for path in args.paths if not path.exists()]:
        parser.error(f"{missing[0]} does not exist")
    return args


def main() -> int:
    args = parse_arguments()
    problems = find_problems(args.paths)
    rows: list[list[object]] = []
    losses: list[list[object]] = []
    failed = False
    for solver in [OURS, *filter(shutil.which, args.peers)]:
        with ThreadPoolExecutor(args.jobs) as pool:
            results = zip(problems, pool.map(lambda problem: try_changes(solver, problem, args), problems))
            goals = {problem: runs for problem, runs in results if runs}
        lost = {
            problem: [change.name for change, attempt in zip(CHANGES, runs) if not is_proof(attempt)]
            for problem, runs in goals.items()
            if not all(map(is_proof, runs))
        }
        percentage = 100 * len(lost) / max(len(goals), 1)
        counts = [sum(change.name in names for names in lost.values()) for change in CHANGES]
        rows.append([solver, len(goals), *counts, f"{len(lost)} ({percentage:.1f}%)"])
        if solver == OURS:
            losses = [[f"`{problem.stem}`", ", ".join(names)] for problem, names in lost.items()]
            has_model = any("sat" in attempt.answers for runs in goals.values() for attempt in runs)
            failed = has_model or not goals or percentage > args.allow
    print_table(["Solver", "Proved", *(change.name for change in CHANGES), "Lost to any"], rows)
    print_table(["Goal that Probant loses", "When"], losses)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
