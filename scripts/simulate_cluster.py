"""Simulates a run of `probant --slurm` on more workers, from the table that its --cube-times has written.

The lead cuts alone. Each task then goes, in the table's order, to the worker that is free first, and takes the
processor time that it was measured to take. The lead joins the tasks one at a time as they end, and the checker follows
it; the checker's measured time is shared among the tasks as the time of joining is. Files and the network cost nothing.
"""

import argparse
import heapq
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Task:
    solving: float = 0
    joining: float = 0


@dataclass
class Run:
    cutting: float = 0  # with all that the lead did before
    tasks: list[Task] = field(default_factory=list)


def read_times(path: Path) -> Run:
    run = Run()
    for line in path.read_text().splitlines():
        what, text = line.split("\t")
        seconds = float(text)
        if what == "slow-cube":
            raise SystemExit("a cube was cut again, so tasks waited for each other: raise --cube-seconds")
        if what == "start":
            run.tasks.append(Task())
        if not run.tasks:
            run.cutting += seconds
        elif what == "join":
            run.tasks[-1].joining += seconds
        else:
            run.tasks[-1].solving += seconds
    if not run.tasks:
        raise SystemExit("the table has no task: the lead solved the problem alone")
    return run


def simulate(run: Run, workers: int, checking: float, delay: float) -> tuple[float, float, float]:
    """The seconds after which the last task has ended, has been joined, and has been checked."""
    free = [run.cutting + delay] * workers
    ends = []
    for task in run.tasks:
        ends.append((free[0] + task.solving, task.joining))
        heapq.heapreplace(free, ends[-1][0])
    checking_for_joining = checking / sum(task.joining for task in run.tasks)
    joined = checked = 0.0
    for end, joining in sorted(ends):
        start = max(joined, end)
        joined = start + joining
        checked = max(max(checked, start) + joining * checking_for_joining, joined)
    return max(free), joined, checked


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("times", type=Path, help="the file of --cube-times")
    parser.add_argument("--check", type=float, required=True, help="seconds of probant-check on the certificate")
    parser.add_argument("--delay", type=float, default=0, help="seconds before the scheduler starts the first task")
    parser.add_argument("--workers", type=int, nargs="+", default=[10, 100, 1000])
    arguments = parser.parse_args()
    run = read_times(arguments.times)
    solving = [task.solving for task in run.tasks]
    joining = sum(task.joining for task in run.tasks)
    print(f"measured: cutting {run.cutting:.2f} s; {len(solving)} tasks, {sum(solving):.2f} s in all", end="")
    print(f" and at most {max(solving):.2f} s; joining {joining:.2f} s; checking {arguments.check:.2f} s\n")
    print("| Workers | Solved | Joined | Verified | Largest part |\n|---|---|---|---|---|")
    for workers in arguments.workers:
        solved, joined, checked = simulate(run, workers, arguments.check, arguments.delay)
        parts: dict[str, float] = {
            "cutting": run.cutting,
            "the scheduler": arguments.delay,
            "solving": solved - run.cutting - arguments.delay,
            "joining": joining,
            "checking": arguments.check,
        }
        largest = max(parts, key=lambda name: parts[name])
        print(f"| {workers:,} | {solved:.1f} s | {joined:.1f} s | {checked:.1f} s | {largest} |")


if __name__ == "__main__":
    main()
