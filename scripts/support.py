"""What the scripts that test the checker and the solver share."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parent.parent
CHECKER_TESTS = ROOT / "build/tests/test_checker"
JOBS = int(os.environ.get("JOBS") or os.cpu_count() or 1)

Item = TypeVar("Item")
Result = TypeVar("Result")


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    with ThreadPoolExecutor(JOBS) as pool:
        return list(pool.map(work, items))


def output_of(command: Sequence[str | Path], environment: dict[str, str] | None = None) -> str:
    """Runs a command that must succeed. If it does not, shows what it printed and exits."""
    done = subprocess.run(
        command, env=os.environ | (environment or {}), stdin=subprocess.DEVNULL, capture_output=True, errors="replace"
    )
    if done.returncode != 0:
        sys.exit(f"{done.stdout}{done.stderr}failed: {' '.join(map(str, command))}")
    return done.stdout


def write_if_changed(path: Path, text: str) -> None:
    """Leaves the time of an unchanged file alone, so that it is not compiled again."""
    if not path.exists() or path.read_text() != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def build(folder: Path, compiler: str, programs: dict[str, list[Path]], link_flags: str = "") -> None:
    """Builds programs in the folder, each from its sources, and compiles only what has changed."""
    lines = [
        f"rule compile\n  command = {compiler} -std=c++20 -MD -MF $out.d -c $in -o $out",
        "  depfile = $out.d\n  deps = gcc",
        f"rule link\n  command = {compiler} $in -o $out -lgmpxx -lgmp {link_flags}",
    ]
    for source in sorted({source for sources in programs.values() for source in sources}):
        lines.append(f"build {source.stem}.o: compile {os.path.relpath(source, folder)}")
    for program, sources in programs.items():
        lines.append(f"build {program}: link " + " ".join(f"{source.stem}.o" for source in sources))
    write_if_changed(folder / "build.ninja", "\n".join(lines) + "\n")
    output_of(["ninja", "-C", folder, "-j", str(JOBS)])


def unit(path: Path, folders: Sequence[str], without: str = "main.cpp", names: str = "*.cpp") -> Path:
    """Writes a file that includes the sources of these folders of the project."""
    sources = [source for folder in folders for source in sorted(ROOT.glob(f"{folder}/{names}"))]
    write_if_changed(path, "".join(f'#include "{s.relative_to(ROOT)}"\n' for s in sources if s.name != without))
    return path


def checker_units(folder: Path, without: str = "") -> dict[str, Path]:
    """Writes a unit for the kernel and for each theory. They cannot be one, since a theory replaces its stand-in."""
    parts = sorted({source.parent.relative_to(ROOT) for source in ROOT.glob("checker/**/*.cpp")})
    return {part.name: unit(folder / f"checker-{part.name}.cpp", [str(part)], without) for part in parts}


def without_each_theory(units: dict[str, Path]) -> dict[str, list[Path]]:
    """The programs that tests/checker/partial_test.cpp expects, but for the kernel alone."""
    return {f"without-{out}": [units[name] for name in units if name != out] for out in units if out != "kernel"}
