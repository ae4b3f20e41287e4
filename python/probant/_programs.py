"""The two programs that come with the package."""

import os
import signal
import sys
from pathlib import Path
from typing import NoReturn

SOLVER = str(Path(__file__).resolve().parent / "bin" / "probant")
CHECKER = SOLVER + "-check"


def _become(program: str) -> NoReturn:
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores them, and a program would inherit that
        signal.signal(number, signal.SIG_DFL)
    os.execv(program, [program, *sys.argv[1:]])


def run_solver() -> NoReturn:
    _become(SOLVER)


def run_checker() -> NoReturn:
    _become(CHECKER)
