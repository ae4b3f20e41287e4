"""Times certified solving beside the solvers on PATH, which certify nothing, and prints tables in Markdown.

Each folder in DIR is a suite, and so are the files in DIR itself. A ratio is the geometric mean, over the files that
either side solves, of Probant's processor time to the peer's, each plus 20 ms; an unsolved file counts as twice the
limit. The cost of certifying is that ratio against the peer `unchecked`, which is Probant with logging and checking
off. Exits with 1 if two answers differ.
"""

import argparse
import math
import re
import shutil
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from plot import scatter
from runs import Certified, Run, certify, run

SHIFT = 0.02
SLOW = 0.1  # seconds, on either side
SMT_PEERS = {"yices": ["yices-smt2"], "z3": ["z3"], "cvc5": ["cvc5"], "bitwuzla": ["bitwuzla"]}
SAT_PEERS = {"kissat": ["kissat", "-q", "-n"], "cadical": ["cadical", "-q", "-n"]}
PEERS_BY_SUFFIX = {".smt2": SMT_PEERS, ".cnf": SAT_PEERS}
UNCHECKED = "unchecked"


@dataclass
class Result:
    problem: Path
    ours: Certified
    peers: dict[str, Run]


@dataclass
class Duel:
    """One file's costs in seconds."""

    name: str
    ours: float
    theirs: float

    @property
    def ratio(self) -> float:
        return (self.ours + SHIFT) / (self.theirs + SHIFT)


Duels = dict[tuple[str, str], list[Duel]]  # by suite and peer


def find_suites(folder: Path) -> dict[str, list[Path]]:
    suites: dict[str, list[Path]] = {}
    for path in sorted(folder.rglob("*")):
        if path.suffix in PEERS_BY_SUFFIX and path.is_file():
            parts = path.relative_to(folder).parts
            suites.setdefault(parts[0] if len(parts) > 1 else folder.resolve().name, []).append(path)
    return suites


def peer_commands(problem: Path, args: argparse.Namespace) -> dict[str, list[str]]:
    commands = {name: list(words) for name, words in PEERS_BY_SUFFIX[problem.suffix].items() if shutil.which(words[0])}
    if {"yices", "cvc5"} & commands.keys():
        with problem.open("rb") as lines:
            stops = sum(len(re.findall(rb"\(\s*(?:check-sat|push)", line)) for line in lines)
        for name in {"yices", "cvc5"} & commands.keys() if stops > 1 else ():
            commands[name].append("--incremental")
    commands[UNCHECKED] = [str(args.bin / "probant"), "--no-check"]
    return {name: words for name, words in commands.items() if not args.peers or name in args.peers.split(",")}


def measure(problem: Path, args: argparse.Namespace) -> Result:
    ours = certify(args.bin, problem, args.timeout)
    peers = {name: run([*words, str(problem)], args.timeout) for name, words in peer_commands(problem, args).items()}
    return Result(problem, ours, peers)


def duels(results: list[Result], peer: str, limit: float) -> list[Duel]:
    """Empty if the peer solves nothing, as when it lacks the logic."""

    def cost(attempt: Run) -> float:
        return attempt.seconds if attempt.solved else 2 * limit

    pairs = [(result.problem.stem, result.ours.total, result.peers[peer]) for result in results if peer in result.peers]
    if not any(theirs.solved for _, _, theirs in pairs):
        return []
    return [Duel(name, cost(ours), cost(theirs)) for name, ours, theirs in pairs if ours.solved or theirs.solved]


def mean_ratio(some: list[Duel]) -> str:
    return f"{math.exp(statistics.mean(math.log(duel.ratio) for duel in some)):.2f}" if some else "-"


def print_table(heading: list[str], rows: list[list[object]]) -> None:
    if not rows:
        return
    print("| " + " | ".join(heading) + " |\n" + "|---" * len(heading) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |")
    print()


def print_times(suites: dict[str, list[Result]], rivals: Duels) -> None:
    rows: list[list[object]] = []
    for (suite, peer), some in rivals.items():
        results = suites[suite]
        solved = sum(result.ours.total.solved for result in results)
        peer_solved = sum(result.peers[peer].solved for result in results if peer in result.peers)
        slow = [duel for duel in some if max(duel.ours, duel.theirs) > SLOW]
        score = f"{sum(duel.ratio < 1 for duel in slow)} : {sum(duel.ratio >= 1 for duel in slow)}"
        rows.append([suite, len(results), peer, solved, peer_solved, mean_ratio(some), mean_ratio(slow), score])
    print_table(["Suite", "Files", "Peer", "Certified", "Peer solves", "Ratio", "On slow files", "Won : lost"], rows)


def print_losses(rivals: Duels, args: argparse.Namespace) -> None:
    def seconds(cost: float) -> str:
        return "unsolved" if cost == 2 * args.timeout else f"{cost:.2f} s"

    losses = [(*key, duel) for key, some in rivals.items() for duel in some if duel.ratio > 1]
    losses.sort(key=lambda loss: -loss[2].ratio)
    print_table(
        ["Suite", "Worst losses", "Probant", "Peer"],
        [
            [suite, f"`{duel.name}`", seconds(duel.ours), f"{peer} {seconds(duel.theirs)}"]
            for suite, peer, duel in losses[: args.losses]
        ],
    )


def print_costs(suites: dict[str, list[Result]], limit: float) -> None:
    rows: list[list[object]] = []
    for suite, results in suites.items():
        done = [(result.ours, result.ours.checker) for result in results if result.ours.checker]
        if not done:
            continue
        sizes = [ours.certificate_bytes / 1000 for ours, _ in done]
        checking = sum(checker.seconds for _, checker in done) / sum(ours.total.seconds for ours, _ in done)
        peaks = [max(ours.solver.megabytes for ours, _ in done), max(checker.megabytes for _, checker in done)]
        figures = [statistics.median(sizes), max(sizes), *peaks]
        cells = [f"{figure:,.{0 if figure >= 10 else 1}f}" for figure in figures]
        rows.append([suite, mean_ratio(duels(results, UNCHECKED, limit)), f"{checking:.0%}", *cells])
    space = ["Median certificate, kB", "Largest, kB", "Solver, MB", "Checker, MB"]
    print_table(["Suite", "Cost of certifying", "Time checking", *space], rows)


def disagreements(results: list[Result]) -> list[str]:
    return [
        f"{result.problem}: {peer} gives another answer than the certified one"
        for result in results
        for peer, theirs in result.peers.items()
        if result.ours.total.solved and theirs.solved and theirs.answers != result.ours.total.answers
    ]


def main() -> int:
    parser = argparse.ArgumentParser("./dev bench", description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", metavar="DIR", type=Path, help="holds .smt2 and .cnf files")
    parser.add_argument("--timeout", type=float, default=10, help="seconds a file (10)")
    parser.add_argument("--jobs", type=int, default=1, help="files at a time (1)")
    parser.add_argument("--peers", help=f"only these, with commas: {','.join([*SMT_PEERS, *SAT_PEERS, UNCHECKED])}")
    parser.add_argument("--losses", type=int, default=10, help="how many of the worst to list (10)")
    parser.add_argument("--plot", type=Path, help="writes an SVG: each file against the suite's fastest peer")
    parser.add_argument("--bin", type=Path, default=Path(__file__).resolve().parents[2] / "build/bin")
    args = parser.parse_args()
    problems = find_suites(args.folder)
    if not problems:
        parser.error(f"there is no .smt2 or .cnf file in {args.folder}")

    suites: dict[str, list[Result]] = {}
    with ThreadPoolExecutor(args.jobs) as pool:
        for suite, paths in problems.items():
            print(f"{suite}: {len(paths)} files", file=sys.stderr)
            suites[suite] = list(pool.map(lambda path: measure(path, args), paths))
    rivals = {
        (suite, peer): some
        for suite, results in suites.items()
        for peer in [*SMT_PEERS, *SAT_PEERS]
        if (some := duels(results, peer, args.timeout))
    }
    print_times(suites, rivals)
    print_losses(rivals, args)
    print_costs(suites, args.timeout)
    if args.plot:
        series = {}
        for suite in suites:
            peers = {peer: some for (name, peer), some in rivals.items() if name == suite}
            for peer in sorted(peers, key=lambda peer: float(mean_ratio(peers[peer])))[-1:]:
                series[f"{suite} ({peer})"] = [(duel.theirs, duel.ours) for duel in peers[peer]]
        args.plot.write_text(scatter(series, 2 * args.timeout))
    faults = [fault for results in suites.values() for fault in disagreements(results)]
    print("\n".join(faults), end="\n" if faults else "", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
