"""Measures how time and memory of both programs grow with the size of easy problems.

Prints a table in Markdown: the figures at the largest size, and in brackets the greatest factor from one size to the
next. Times count from 20 ms. Exits with 1 if a problem is not certified or a factor is above 15 for ten times the size.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from easy_problems import Text, all_problems
from runs import Run, certify

LEAST_SECONDS = 0.02
SLACK = 1.5
SCALES = {"table": 0.02, "remainders": 0.001}  # of the sizes, where each line becomes a circuit


def write_problem(path: Path, make: Callable[[int], Text], megabytes: float) -> None:
    """Names get longer with the count of links, so that is found from a sample near it."""
    links = max(2, round(megabytes * 1e3))
    sample_bytes = sum(map(len, make(links)))
    with path.open("w") as out:
        out.writelines(make(max(2, round(links * megabytes * 1e6 / sample_bytes))))


def fastest(runs: Iterable[Run]) -> Run:
    return min(runs, key=lambda run: run.seconds)


def measure(make: Callable[[int], Text], scale: float, args: argparse.Namespace) -> list[tuple[float, Run, Run]]:
    """The bytes, the solver's run and the checker's, up to the first size that is not certified."""
    rows = []
    for megabytes in args.sizes:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "problem")
            write_problem(path, make, scale * megabytes)
            results = [certify(args.bin, path, args.timeout) for _ in range(args.runs)]
            if not all(result.checker is not None and result.total.solved for result in results):
                break
            solver = fastest(result.solver for result in results)
            checker = fastest(result.checker for result in results if result.checker is not None)
            rows.append((float(path.stat().st_size), solver, checker))
    return rows


def worst_factor(sizes: list[float], figures: list[float]) -> float:
    """Scaled to a step of exactly ten times the size."""
    return max(10 * (b / a) / (large / small) for small, large, a, b in zip(sizes, sizes[1:], figures, figures[1:]))


def main() -> int:
    parser = argparse.ArgumentParser("./dev growth", description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", help="only the problems whose names contain one of these")
    parser.add_argument("--sizes", type=float, nargs="+", default=[1, 10, 100], help="in MB (1 10 100)")
    parser.add_argument("--runs", type=int, default=1, help="of each problem; the fastest counts (1)")
    parser.add_argument("--timeout", type=float, default=300, help="seconds a problem (300)")
    parser.add_argument("--bin", type=Path, default=Path(__file__).resolve().parents[2] / "build/bin")
    args = parser.parse_args()
    if len(args.sizes) < 2 or args.runs < 1:
        parser.error("growth needs two sizes and a run")

    holds = True
    print("| Problem | Solver, s | Solver, MB | Checker, s | Checker, MB |\n| --- | --- | --- | --- | --- |")
    for name, make in all_problems().items():
        if args.names and not any(part in name for part in args.names):
            continue
        rows = measure(make, SCALES.get(name.split("-")[0], 1), args)
        if len(rows) < len(args.sizes):
            print(f"| {name} | not certified at {args.sizes[len(rows)]:g} MB | | | |", flush=True)
            holds = False
            continue
        sizes, solver, checker = zip(*rows)
        cells = []
        for runs in (solver, checker):
            for figures, digits in (
                ([max(one.seconds, LEAST_SECONDS) for one in runs], 2),
                ([one.megabytes for one in runs], 0),
            ):
                factor = worst_factor(list(sizes), figures)
                holds = holds and factor <= 10 * SLACK
                cells.append(f"{figures[-1]:.{digits}f} ({factor:.1f})")
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())
