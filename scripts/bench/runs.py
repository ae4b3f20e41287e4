"""Runs a solver under a time limit, and measures it."""

import os
import signal
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ANSWERS = {
    "sat": "sat",
    "unsat": "unsat",
    "unknown": "unknown",
    "s SATISFIABLE": "sat",
    "s UNSATISFIABLE": "unsat",
    "s UNKNOWN": "unknown",
    "verified sat": "sat",
    "verified unsat": "unsat",
    "unverified": "unknown",
}


@dataclass
class Run:
    answers: list[str]
    finished: bool  # in time, and without an error
    seconds: float  # of processor time
    megabytes: float  # at its peak; never less than this script's own, which the child starts as a copy of

    @property
    def solved(self) -> bool:
        return self.finished and bool(self.answers) and "unknown" not in self.answers


@dataclass
class Certified:
    solver: Run
    checker: Run | None
    certificate_bytes: int

    @property
    def total(self) -> Run:
        if self.checker is None:
            return self.solver
        return Run(
            self.solver.answers,
            self.checker.solved and self.checker.answers == self.solver.answers,
            self.solver.seconds + self.checker.seconds,
            max(self.solver.megabytes, self.checker.megabytes),
        )


def run(command: list[str], limit: float) -> Run:
    with tempfile.TemporaryFile() as output:
        child = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL, start_new_session=True
        )
        timer = threading.Timer(limit, os.killpg, (child.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(child.pid, 0)
        timer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        lines = (line.decode(errors="replace").strip() for line in output)
        answers = [ANSWERS[line] for line in lines if line in ANSWERS]
    return Run(answers, child.returncode in (0, 10, 20), usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def certify(programs: Path, problem: Path, limit: float, flags: Sequence[str] = ()) -> Certified:
    """Solves with a certificate and then checks it. The two share the limit."""
    with tempfile.TemporaryDirectory() as folder:
        certificate = Path(folder, "certificate")
        solve = [str(programs / "probant"), *flags, "--no-check", "--proof", str(certificate), str(problem)]
        solver = run(solve, limit)
        if not solver.solved:
            return Certified(solver, None, 0)
        check = [str(programs / "probant-check"), str(problem), str(certificate)]
        return Certified(solver, run(check, max(limit - solver.seconds, 0.1)), certificate.stat().st_size)
