"""Makes the qualification kit for the checker, builds the kit's checker, and runs the kit's tests on it.

The cases are the calls that the tests in tests/checker/ make, with the outcomes that they require. A tag on a test
traces its cases to a requirement of qualification/requirements.md.
"""

import argparse
import hashlib
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from support import CHECKER_TESTS, ROOT, in_parallel, output_of

KIT_NAME = "probant-check-kit"
REQUIREMENT = re.compile(r"\| (OR-\d+) \|([^|]*)\|")
TAGGED_TEST = re.compile(r'TEST_CASE\(\s*"([^"]*)",\s*"[^"]*\[(OR-\d+)\]"')
REFUSES_BY_NAME = "OR-5"
TOKEN = re.compile(rb'\|[^|]*\||"[^"]*"|;[^\n]*|[()]|[^\s()|";]+')


@dataclass
class Case:
    test: str
    requirement: str
    files: dict[str, bytes]


def read_requirements() -> dict[str, set[str]]:
    """The folders that each is about."""
    rows = REQUIREMENT.findall((ROOT / "qualification/requirements.md").read_text())
    requirements = {number: set(folders.replace(",", " ").split()) for number, folders in rows}
    if len(requirements) != len(rows):
        sys.exit("two requirements have one number")
    return requirements


def read_traces(requirements: dict[str, set[str]]) -> dict[str, str]:
    """The requirement of each test."""
    sources = sorted(ROOT.glob("tests/checker/*_test.cpp"))
    traces = {test: number for source in sources for test, number in TAGGED_TEST.findall(source.read_text())}
    if untested := requirements.keys() - traces.values():
        sys.exit(f"no test is tagged with {', '.join(sorted(untested))}")
    if unknown := set(traces.values()) - requirements.keys():
        sys.exit(f"there is no requirement {', '.join(sorted(unknown))}")
    return traces


def record_cases(traces: dict[str, str]) -> list[Case]:
    with tempfile.TemporaryDirectory() as scratch:
        output_of([CHECKER_TESTS], {"PROBANT_RECORD": scratch})
        cases = []
        for folder in sorted(Path(scratch).iterdir(), key=lambda path: int(path.name)):
            files = {path.name: path.read_bytes() for path in folder.iterdir()}
            test = files.pop("test").decode()
            if test in traces:
                cases.append(Case(test, traces[test], files))
        return cases


def without_unused_declarations(files: dict[str, bytes]) -> bytes:
    """Spaces take their place, so that errors keep their columns."""
    script = bytearray(files["input"])
    commands: list[list[re.Match[bytes]]] = []
    depth = 0
    for token in TOKEN.finditer(files["input"]):
        if depth == 0:
            commands.append([])
        commands[-1].append(token)
        depth += (token[0] == b"(") - (token[0] == b")")
    used = set(TOKEN.findall(files["certificate"] + b" " + files.get("replies", b"")))
    for command in reversed(commands):
        words = [token[0] for token in command]
        names = set(words[2:3])
        if len(words) > 2 and words[1].startswith(b"declare-datatype"):
            names = (names | {word for before, word in zip(words[2:], words[3:]) if before == b"("}) - {b"("}
        if len(words) > 2 and words[1].startswith((b"declare-", b"define-")) and not names & used:
            start, end = command[0].start(), command[-1].end()
            script[start:end] = re.sub(rb"[^\n]", b" ", script[start:end])
        else:
            used.update(words)
    return bytes(script)


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)


def try_case(checker: Path, files: dict[str, bytes]) -> tuple[bool, bytes]:
    """Whether it passes, and what is printed."""
    with tempfile.TemporaryDirectory() as scratch:
        write_files(Path(scratch), files)
        flags = files["flags"].decode().splitlines()
        done = subprocess.run([checker, *flags, "input", "certificate"], cwd=scratch, capture_output=True)
    _, refusal, reason = done.stdout.partition(b"rejected: ")
    has_reason = "reason" not in files or (refusal != b"" and files["reason"] in reason)
    has_output = files.get("output", done.stdout) == done.stdout
    return done.returncode == int(files["code"]) and has_reason and has_output, done.stdout


def fit_case(checker: Path, case: Case) -> Case:
    """For a checker that lacks folders. A case that fails for another reason stays, so that the runner reports it."""
    absent = re.search(rb"built without \w+", try_case(checker, case.files)[1])
    if absent is None:
        return case
    smaller = case.files | {"input": without_unused_declarations(case.files)}
    passes, printed = try_case(checker, smaller)
    if passes and b"built without" not in printed:
        return Case(case.test, case.requirement, smaller)
    files = {name: content for name, content in case.files.items() if name != "output"}
    return Case(absent[0].decode(), REFUSES_BY_NAME, files | {"code": b"1\n", "reason": absent[0]})


def copy_sources(kit: Path, theories: set[str], requirements: list[str]) -> None:
    for folder in ["checker/kernel", *(f"checker/theories/{name}" for name in theories), "docs", "qualification"]:
        shutil.copytree(ROOT / folder, kit / folder)
    write_files(kit / "proofs", {"FORMAT.md": (ROOT / "proofs/FORMAT.md").read_bytes()})
    for name in ["build.sh", "run-tests.sh"]:
        (kit / "qualification" / name).rename(kit / name)
    (kit / "README.md").write_text("# Qualification kit\n\nStart with [the guide](qualification/README.md).\n")
    version = re.findall(r"project\(Probant VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
    (kit / "VERSION").write_text(version + "\n")

    page = kit / "qualification/requirements.md"
    lines = page.read_text().splitlines(keepends=True)
    text = "".join(line for line in lines if not (row := REQUIREMENT.match(line)) or row[1] in requirements)
    page.write_text(re.sub(r"\n## .*\n\n\|.*\n\|-.*\n(?!\|)", "", text))  # sections that are left empty


def write_cases(kit: Path, cases: list[Case], requirements: list[str]) -> None:
    index = ""
    trace = "# Trace\n\nA case is a near miss if the checker must refuse it.\n\n"
    trace += "| Requirement | Test | Cases | Near misses |\n|---|---|---|---|\n"
    for number in requirements:
        own = sorted((case for case in cases if case.requirement == number), key=lambda case: case.test)
        if not own:
            sys.exit(f"{number} has no case that runs with these theories")
        names = [f"{number}/{position + 1}" for position in range(len(own))]
        for name, case in zip(names, own):
            write_files(kit / "cases" / name, case.files)
        index += " ".join([number, *names]) + "\n"
        for test in sorted({case.test for case in own}):
            places = [place for place, case in enumerate(own) if case.test == test]
            misses = sum("reason" in own[place].files for place in places)
            trace += f"| {number} | {test} | {places[0] + 1} to {places[-1] + 1} | {misses} |\n"
    (kit / "cases.txt").write_text(index)
    (kit / "qualification/trace.md").write_text(trace)


def write_digests(kit: Path) -> None:
    paths = sorted(path for path in kit.rglob("*") if path.is_file())
    lines = [f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.relative_to(kit)}\n" for path in paths]
    (kit / "SHA256SUMS").write_text("".join(lines))


def main() -> None:
    all_theories = {path.name for path in (ROOT / "checker/theories").iterdir()}
    parser = argparse.ArgumentParser(prog="./dev kit", description=__doc__)
    parser.add_argument("--theories", default="all", help="folders of checker/theories, with commas; all, or none")
    parser.add_argument("--out", type=Path, default=ROOT / "build-kit", help=f"where {KIT_NAME}/ is made anew")
    arguments = parser.parse_args()
    theories = all_theories if arguments.theories == "all" else set(arguments.theories.split(",")) - {"none"}
    if theories - all_theories:
        parser.error(f"the theories are {', '.join(sorted(all_theories))}")
    if theories & {"arrays", "datatypes"}:
        theories.add("composite")
    if "floats" in theories:
        theories.add("bitvectors")

    folders = read_requirements()
    traces = read_traces(folders)
    is_whole = theories >= all_theories - {"heap"}
    requirements = [number for number in folders if folders[number] <= theories]
    if is_whole:
        requirements.remove(REFUSES_BY_NAME)

    out = arguments.out.resolve()
    kit = out / KIT_NAME
    shutil.rmtree(kit, ignore_errors=True)
    copy_sources(kit, theories, requirements)
    with subprocess.Popen(["sh", kit / "build.sh"]) as build:
        cases = record_cases(traces)
    if build.returncode != 0:
        sys.exit("the kit's checker does not build")
    checker = (kit / "probant-check").replace(out / "probant-check")
    if not is_whole:
        cases = in_parallel(lambda case: fit_case(checker, case), cases)
    write_cases(kit, cases, requirements)
    write_digests(kit)
    report = output_of(["sh", kit / "run-tests.sh", checker])
    (out / "report.txt").write_text(report)
    archive = shutil.make_archive(str(kit), "gztar", out, KIT_NAME)
    print(f"{report.splitlines()[-1]}, of {len(requirements)} requirements; see {out / 'report.txt'}\n{archive}")


if __name__ == "__main__":
    main()
