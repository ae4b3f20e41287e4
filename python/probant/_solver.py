"""The solver.

It keeps its assertions as a stack of levels. A query starts a link, or brings it up to date: what the link has beyond
the common part is popped, and the rest is sent. So a link can be dropped at any time, and is made anew from the stack.
"""

from __future__ import annotations

import dataclasses
import math
import os
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import ProbantError, missing_attribute, unsupported
from ._link import Link, Settings, query_command
from ._logic import Bool, Implies, is_free_constant
from ._model import ModelRef
from ._parsing import parse_smt2_file, parse_smt2_string
from ._programs import SOLVER
from ._script import Script
from ._terms import BOOL, BoolRef, flatten

NO_LIMIT = 2**32 - 1  # as z3 writes it
RLIMIT_IN_STEP = 4
ABSENT_METHODS = """consequences ctx cube cube_vars dimacs help import_model_converter next non_units param_descrs proof
root set_initial_value solve_for statistics trail trail_levels translate units"""


@dataclasses.dataclass(frozen=True, repr=False)
class CheckSatResult:
    """`sat`, `unsat` or `unknown`. The first two are verified."""

    _word: str

    def __repr__(self) -> str:
        return self._word


sat = CheckSatResult("sat")
unsat = CheckSatResult("unsat")
unknown = CheckSatResult("unknown")
RESULTS = {"sat": sat, "unsat": unsat, "unknown": unknown}


class _Level:
    """The assertions between two pushes. They only grow."""

    def __init__(self) -> None:
        self.formulas: list[BoolRef] = []
        self.trackers: list[BoolRef] = []


@dataclasses.dataclass
class _Query:
    result: CheckSatResult
    reason: str
    levels: list[tuple[_Level, int]]  # with how many of their formulas it had
    assumptions: list[BoolRef]
    core: tuple[list[BoolRef], bool] | None = None  # and whether it is certified minimal
    model: ModelRef | None = None

    def script(self) -> str:
        return _script_of([each for level, count in self.levels for each in level.formulas[:count]], self.assumptions)


def _script_of(formulas: Iterable[BoolRef], assumptions: Iterable[BoolRef] | None) -> str:
    """Without assumptions it has no query."""
    script = Script()
    for formula in formulas:
        script.commands.append(f"(assert {script.text(formula)})\n")
    query = "" if assumptions is None else query_command([script.text(each) for each in assumptions])
    return script.take() + query


def _formulas(values: Sequence[Any]) -> list[BoolRef]:
    """Collections may be nested."""
    found = []
    pending = list(reversed(values))
    while pending:
        value = pending.pop()
        members = (value,) if isinstance(value, BoolRef) else flatten([value])
        if len(members) == 1 and members[0] is value:
            found.append(BOOL.cast(value))
        else:
            pending.extend(reversed(members))
    return found


def _natural(name: str, value: object) -> int:
    if not isinstance(value, int | float) or not 0 <= value < 2**63:
        raise ProbantError(f"{name} must be a number from 0, but is {value!r}")
    return math.ceil(value)


class Solver:
    """Decides whether assertions can hold together. Each `sat` and `unsat` is verified by a separate checker.

    One solver takes one call at a time, but for `interrupt`. Different solvers may run in different threads.
    """

    def __init__(self) -> None:
        self._levels = [_Level()]
        self._settings = Settings()
        self._limits = {"timeout": 0, "max_memory": 0, "rlimit": 0}
        self._link: Link | None = None
        self._sent: list[tuple[_Level, int]] = []  # what the link has
        self._running: Link | None = None
        self._last: _Query | None = None

    def set(self, *pairs: Any, **options: Any) -> None:
        """Sets options, as `set(timeout=500)` or `set("timeout", 500)`.

        They are `timeout` in milliseconds, `rlimit`, `max_memory` in megabytes, `random_seed`, `unsat_core` for the
        labels of a text, and `core.minimize`.
        """
        if len(pairs) % 2 != 0:
            raise ProbantError("each option needs a value")
        for given, value in [*zip(pairs[::2], pairs[1::2], strict=True), *options.items()]:
            name = str(given).lstrip(":").replace("-", "_").removeprefix("smt.").removeprefix("sat.")
            if name in self._limits:
                self._limits[name] = 0 if value == NO_LIMIT else _natural(name, value)
            elif name in ("random_seed", "seed"):
                self._settings = dataclasses.replace(self._settings, seed=_natural(name, value) % 2**31)
            elif name == "unsat_core":
                self._settings = dataclasses.replace(self._settings, tracks_labels=bool(value))
            elif name == "core.minimize":
                self._settings = dataclasses.replace(self._settings, minimizes=bool(value))
            elif name not in ("model", "auto_config", "ctrl_c"):
                raise unsupported(f"the option {given!r}")

    # Assertions.

    def add(self, *formulas: Any) -> None:
        """Asserts formulas, or collections of them."""
        self._levels[-1].formulas += _formulas(formulas)

    append = insert = assert_exprs = add

    def __iadd__(self, formula: Any) -> Solver:
        self.add(formula)
        return self

    def assert_and_track(self, formula: BoolRef | bool, tracker: BoolRef | str) -> None:
        """Asserts a formula, for which the Boolean constant, or the one with this name, stands in `unsat_core`."""
        tracker = Bool(tracker) if isinstance(tracker, str) else BOOL.cast(tracker)
        if not is_free_constant(tracker):
            raise ProbantError(f"a tracker must be a Boolean constant, but is {tracker}")
        self.add(Implies(tracker, formula))
        self._levels[-1].trackers.append(tracker)

    def from_string(self, text: str | bytes) -> None:
        """Asserts what an SMT-LIB script does. Its constants are the Python ones with their names and sorts."""
        self.add(parse_smt2_string(text))

    def from_file(self, path: str | os.PathLike[str]) -> None:
        """The same as `from_string`, for a file."""
        self.add(parse_smt2_file(path))

    def assertions(self) -> list[BoolRef]:
        return [formula for level in self._levels for formula in level.formulas]

    def push(self) -> None:
        """Opens a scope. `with solver:` opens one for its block."""
        self._levels.append(_Level())

    def pop(self, num: int = 1) -> None:
        """Closes scopes, and takes back their assertions."""
        if not isinstance(num, int) or not 0 <= num <= self.num_scopes():
            raise ProbantError(f"cannot pop {num} of {self.num_scopes()} open scopes")
        del self._levels[len(self._levels) - num :]

    def num_scopes(self) -> int:
        return len(self._levels) - 1

    def reset(self) -> None:
        """Takes back all assertions, and ends the checker."""
        self._levels = [_Level()]
        self._link = self._last = None

    def __enter__(self) -> Solver:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def __copy__(self) -> Solver:
        """With the same assertions and options, and no open scope."""
        other = Solver()
        other.add(self.assertions())
        other._levels[0].trackers = self._trackers()
        other._settings, other._limits = self._settings, dict(self._limits)
        return other

    def __deepcopy__(self, memo: object) -> Solver:
        return self.__copy__()

    # Queries.

    def _trackers(self) -> list[BoolRef]:
        return [tracker for level in self._levels for tracker in level.trackers]

    def _update(self, link: Link, levels: list[tuple[_Level, int]]) -> None:
        script, sent = link.script, self._sent
        # A level below the link's innermost can grow only once that is popped.
        kept = 1
        while (
            kept < min(len(sent), len(levels))
            and sent[kept][0] is levels[kept][0]
            and sent[kept - 1] == levels[kept - 1]
        ):
            kept += 1
        for _ in sent[kept:]:
            script.commands.append("(pop 1)\n")
            script.pop()
        for height, (level, count) in enumerate(levels[kept - 1 :], kept - 1):
            if height >= kept:
                script.commands.append("(push 1)\n")
                script.push()
            for formula in level.formulas[sent[height][1] if height < kept else 0 : count]:
                script.commands.append(f"(assert {script.text(formula)})\n")
        self._sent = levels

    def check(self, *assumptions: Any) -> CheckSatResult:
        """Whether the assertions can hold, together with the assumptions.

        `sat` and `unsat` are verified. Else the result is `unknown`, and `reason_unknown` says why. Other threads run
        meanwhile, and Ctrl-C raises `KeyboardInterrupt`.
        """
        assumed = self._trackers() + _formulas(assumptions)
        levels = [(level, len(level.formulas)) for level in self._levels]
        if self._running is not None and self._running.is_ours():
            raise ProbantError("the solver is in use by another thread")
        link, self._link, self._last = self._link, None, None  # it is kept only if all goes well
        if link is None or not link.is_ours() or link.settings != self._settings:
            link = Link(self._settings)
            self._sent = [(self._levels[0], 0)]
        self._running = link
        try:
            steps = -(-self._limits["rlimit"] // RLIMIT_IN_STEP)
            link.dialogue.set_limits(self._limits["timeout"] / 1000, self._limits["max_memory"], steps)
            self._update(link, levels)
            answer, reason = link.check([link.script.text(each) for each in assumed])
        finally:
            self._running = None
        self._last = _Query(RESULTS[answer], reason, levels, assumed)
        if answer == "unsat":
            positions, labels, is_minimal = link.dialogue.core()
            self._last.core = ([assumed[each] for each in positions] + [Bool(each) for each in labels], is_minimal)
        if answer != "unknown" and not link.is_interrupted:
            self._link = link
        elif answer == "sat":
            self._last = _Query(unknown, "interrupted", levels, assumed)
        return self._last.result

    def interrupt(self) -> None:
        """Makes a running `check` return `unknown`, from another thread."""
        link = self._running
        if link is not None:
            link.is_interrupted = True
            link.dialogue.interrupt()

    def reason_unknown(self) -> str:
        """Why the last result was `unknown`, such as `timeout`; else empty."""
        return self._last.reason if self._last is not None and self._last.result == unknown else ""

    def _after(self, what: str, *results: CheckSatResult) -> _Query:
        if self._last is None or self._last.result not in results:
            cause = "nothing has been checked" if self._last is None else f"the last result was {self._last.result}"
            raise ProbantError(f"there is no {what}: {cause}")
        return self._last

    def model(self) -> ModelRef:
        """Of the last `check`, which was `sat`."""
        last = self._after("model", sat)
        if last.model is None:
            is_standing = self._link is not None and self._link.is_ours()
            link = self._link if is_standing else self._repeat(last, self._settings)._link
            assert link is not None
            try:
                last.model = ModelRef(link)
            except BaseException:
                self._link = None
                raise
        return last.model

    def _repeat(self, query: _Query, settings: Settings) -> Solver:
        """Another solver, which has just given the same answer to the query."""
        other = Solver()
        other._settings, other._limits = settings, dict(self._limits)
        other.add(level.formulas[:count] for level, count in query.levels)
        if other.check(query.assumptions) != query.result:
            raise ProbantError(f"the query could not be answered again: {other.reason_unknown()}")
        return other

    def unsat_core(self) -> list[BoolRef]:
        """The trackers and assumptions that suffice for the last `unsat`, as the checker has verified. Else empty."""
        return list(self._last.core[0]) if self._last is not None and self._last.core is not None else []

    def minimal_core(self) -> list[BoolRef]:
        """A core from which nothing can be dropped. For each member, the checker has verified a model of the others."""
        last = self._after("core", unsat)
        if last.core is None or not last.core[1]:
            found = self._repeat(last, dataclasses.replace(self._settings, minimizes=True))._after("core", unsat).core
            if found is None or not found[1]:
                raise ProbantError("no core could be shown to be minimal")
            last.core = found
        return list(last.core[0])

    # Text and evidence.

    def sexpr(self) -> str:
        """The declarations and assertions, in SMT-LIB."""
        return _script_of(self.assertions(), None)

    def to_smt2(self) -> str:
        """A script with the declarations, the assertions and a query, which assumes the trackers."""
        return _script_of(self.assertions(), self._trackers())

    def _run_program(self, query: _Query, script: Path, *arguments: str) -> str:
        script.write_text(query.script(), encoding="utf-8")
        done = subprocess.run(
            [SOLVER, *arguments, script.name],
            cwd=script.parent,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        if done.returncode != 0:
            raise ProbantError(f"the query could not be answered again: {(done.stderr or done.stdout).strip()}")
        return done.stdout

    def save_evidence(self, folder: str | os.PathLike[str]) -> tuple[Path, Path]:
        """Solves the last query again by itself, and writes `problem.smt2` and `problem.cert` into the folder.

        Returns their paths, which `probant-check` takes. It replaces no file, and sets no limit.
        """
        last = self._after("evidence", sat, unsat)
        paths = Path(folder) / "problem.smt2", Path(folder) / "problem.cert"
        if any(map(os.path.lexists, paths)):
            raise FileExistsError(f"{folder} has evidence already")
        Path(folder).mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as work:
            seed = str(self._settings.seed)
            self._run_program(
                last,
                Path(work) / paths[0].name,
                "--seed",
                seed,
                "--expect",
                repr(last.result),
                "--proof",
                paths[1].name,
            )
            for path in paths:
                (Path(work) / path.name).rename(path)
        return paths

    def explain(self) -> str:
        """Says why the last result holds, as `probant explain` does: a minimal core and its steps, or the model."""
        last = self._after("explanation", sat, unsat)
        with tempfile.TemporaryDirectory() as work:
            return self._run_program(last, Path(work) / "problem.smt2", "explain")

    def __repr__(self) -> str:
        return repr(self.assertions())

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            raise missing_attribute(self, name, ABSENT_METHODS)


def SolverFor(logic: str) -> Solver:
    """A `Solver`. It finds the logic out by itself."""
    return Solver()


def SimpleSolver() -> Solver:
    """A `Solver`."""
    return Solver()
