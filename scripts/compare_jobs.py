"""Compares the time by the clock of one job and of several, without and with the checker. It needs a quiet machine.

Prints a row of a Markdown table: the geometric mean of the ratios, and the least and greatest of them.
"""

import argparse
import statistics
import subprocess
import sys
import time
from pathlib import Path

PROBANT = Path(__file__).resolve().parent.parent / "build/bin/probant"


def wall_seconds(file: str, flags: list[str], limit: float, rounds: int) -> float:
    """The median; a run with no answer counts as the limit."""
    seconds = []
    for _ in range(rounds):
        start = time.perf_counter()
        ended = subprocess.run([PROBANT, "--timeout", str(limit), *flags, file], capture_output=True, text=True)
        seconds.append(time.perf_counter() - start)
        if ended.returncode not in (0, 10, 20):
            raise SystemExit(f"{file}: exit code {ended.returncode}: {ended.stderr}")
    return statistics.median(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", help="of the row")
    parser.add_argument("files", nargs="+")
    parser.add_argument("--jobs", default="2")
    parser.add_argument("--timeout", type=float, default=60)
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--least", type=float, default=0, help="leave out what one job solves in fewer seconds")
    arguments = parser.parse_args()

    def timed(file: str, *flags: str) -> float:
        return wall_seconds(file, list(flags), arguments.timeout, arguments.rounds)

    solving, checking = [], []
    for file in arguments.files:
        alone = timed(file, "--no-check")
        if not arguments.least <= alone < arguments.timeout:
            continue
        solving.append(timed(file, "--no-check", "--jobs", arguments.jobs) / alone)
        checking.append(timed(file, "--jobs", arguments.jobs) / timed(file))
        print(f"{alone:6.2f} s {solving[-1]:5.2f} {checking[-1]:5.2f} {Path(file).name}", file=sys.stderr)
    if not solving:
        raise SystemExit("no file is left")
    cells = [f"{statistics.geometric_mean(r):.2f} ({min(r):.2f} to {max(r):.2f})" for r in (solving, checking)]
    print(f"| {arguments.name} | {len(solving)} | {cells[0]} | {cells[1]} |")


if __name__ == "__main__":
    main()
