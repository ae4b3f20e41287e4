"""Fuzzes the readers of both programs with libFuzzer, under the address and undefined-behaviour sanitizers.

The targets and their oracles are in tests/fuzz/targets.cpp. What a run has found is kept in build-fuzz/corpus/ for the
next. To see a failure again: PROBANT_FUZZ_TARGET=TARGET build-fuzz/fuzz FILE
"""

import argparse
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from support import ROOT, build, checker_units, in_parallel, unit, write_if_changed

FOLDER = ROOT / "build-fuzz"
KEPT = ROOT / "tests/checker/version1"
OWN = ROOT / "tests/fuzz/seeds"
SEPARATOR = b"\n=====\n"
MOST_BYTES = 10000
TARGETS = ("certificates", "dimacs", "scripts", "translations", "tools")


def build_fuzzer() -> None:
    folders = ["proofs", "solver/base", "solver/base/algebra", "solver/terms"]
    folders += ["solver/input", "solver/input/translators"]
    sources = [unit(FOLDER / f"{Path(folder).name}.cpp", [folder]) for folder in folders]
    for name in ("semantics", "syntax"):
        sources.append(unit(FOLDER / f"{name}.cpp", ["solver/theories/*"], names=f"{name}*.cpp"))
    sources += checker_units(FOLDER, without="main.cpp").values()
    flags = "-O1 -gline-tables-only -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
    build(FOLDER, f"clang++ -I.. {flags}", {"fuzz": sources + [ROOT / "tests/fuzz/targets.cpp"]})


def certified(pattern: str) -> Iterator[bytes]:
    """Each kept input with each of its certificates."""
    for problem in sorted(KEPT.glob(pattern)):
        for encoding in (".binary", ".text"):
            yield problem.read_bytes() + SEPARATOR + problem.with_suffix(encoding).read_bytes()


def seeds(target: str) -> Iterator[bytes]:
    yield from (path.read_bytes() for path in sorted(OWN.glob(f"{target}-*")))
    if target == "certificates":
        yield from (pair + SEPARATOR + b"probant-certificate v1 model sat" for pair in certified("*.smt2"))
    elif target == "dimacs":
        yield from certified("*.cnf")
    elif target == "scripts":
        yield from (path.read_bytes() for path in sorted([*KEPT.glob("*.smt2"), *ROOT.glob("examples/*.smt2")]))
    elif target == "tools":
        yield from (*certified("*.smt2"), *certified("*.cnf"), *seeds("dimacs"))


def write_dictionary() -> None:
    """The words that the readers compare tokens with."""
    sources = [*ROOT.glob("checker/**/*.[ch]pp"), *ROOT.glob("solver/input/translators/*.cpp")]
    words = {word for source in sources for word in re.findall(r'"[\w@$:<>=+*/.-]{2,24}"', source.read_text())}
    steps = re.findall(r'Tag::\w+, "(.*?)"', (ROOT / "checker/kernel/table.hpp").read_text())
    words |= {f'"{word}"' for row in steps for word in row.split()}
    write_if_changed(FOLDER / "words", "".join(f"{word}\n" for word in sorted(words)))


def fuzz(target: str, limits: list[str]) -> bool:
    corpus = FOLDER / "corpus" / target
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds(target)):
        (corpus / f"seed-{number}").write_bytes(seed)
    flags = [f"-dict={FOLDER}/words", f"-artifact_prefix={FOLDER}/{target}-", f"-max_len={MOST_BYTES}", "-timeout=60"]
    done = subprocess.run(
        [FOLDER / "fuzz", *flags, *limits, corpus],
        env=os.environ | {"PROBANT_FUZZ_TARGET": target},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        errors="replace",
    )
    summary = re.search(r"#(\d+)\s+DONE\s+cov: (\d+)", done.stderr)
    if done.returncode != 0 or summary is None:
        report = [line for line in done.stderr.splitlines() if not re.match(r"#\d+\t|INFO", line)]
        print(f"{target}: FAILED", *report[-80:], sep="\n", flush=True)
        return False
    print(f"{target}: {summary[1]} inputs, {summary[2]} edges, no failure", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev fuzz", description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"of {', '.join(TARGETS)}; by default all")
    parser.add_argument("--seconds", type=int, default=1200, help="for each target (default: %(default)s)")
    parser.add_argument("--runs", type=int, default=-1, help="inputs for each target, if that ends it sooner")
    parser.add_argument("--seed", type=int, default=0, help="of the mutations; by default a new one")
    arguments = parser.parse_args()
    if unknown := set(arguments.targets) - set(TARGETS):
        parser.error(f"no such target: {', '.join(unknown)}")
    build_fuzzer()
    write_dictionary()
    limits = [f"-max_total_time={arguments.seconds}", f"-runs={arguments.runs}", f"-seed={arguments.seed}"]
    return 0 if all(in_parallel(lambda target: fuzz(target, limits), arguments.targets or TARGETS)) else 1


if __name__ == "__main__":
    sys.exit(main())
