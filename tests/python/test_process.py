"""Threads, signals, fork, what is left behind, and the wheel itself."""

import gc
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import probant
from probant import *

x = Int("x")


def endless_solver():
    a, b = BitVecs("a b", 64)
    solver = Solver()
    solver.add(ZeroExt(64, a) * ZeroExt(64, b) == 2**107 - 1, UGT(a, 1), UGT(b, 1))
    return solver


def children():
    return [child for task in Path("/proc/self/task").iterdir() for child in (task / "children").read_text().split()]


def while_checking(solver, action):
    """Runs the action on another thread once the check has begun, which that thread can see only if it gets to run."""

    def wait_and_act():
        while solver._running is None or solver._running.queries == 0:
            pass
        action()

    thread = threading.Thread(target=wait_and_act)
    thread.start()
    try:
        return solver.check()
    finally:
        thread.join()


def test_another_thread_runs_during_a_check_and_may_interrupt_it():
    solver = endless_solver()
    refusals = []

    def meddle():
        assert Solver().check(x > 0) == sat
        with pytest.raises(ProbantError, match="in use by another thread") as refusal:
            solver.check()
        refusals.append(refusal)
        solver.interrupt()

    assert while_checking(solver, meddle) == unknown
    assert solver.reason_unknown() == "interrupted" and refusals
    assert solver.check(False) == unsat


def test_ctrl_c_interrupts_a_check_and_spares_other_solvers():
    idle = Solver()
    assert idle.check(x > 0) == sat
    solver = endless_solver()

    def press():
        for process in [*children(), os.getpid()]:  # as a terminal does
            os.kill(int(process), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        while_checking(solver, press)
    assert idle.check(x < x) == unsat
    assert solver.check(False) == unsat


def test_solvers_in_threads_share_terms():
    def solve_for(value):
        solver = Solver()
        solver.add(3 * x == 3 * value)
        assert solver.check() == sat
        return solver

    with ThreadPoolExecutor(4) as pool:
        solvers = list(pool.map(solve_for, range(100)))
    # Their threads have ended.
    assert [solver.model().eval(x + 0).as_long() for solver in solvers] == list(range(100))


def test_a_fork_neither_needs_nor_harms_the_checkers_of_its_parent():
    used, dropped, unread = Solver(), Solver(), Solver()
    assert (used.check(x == 1), dropped.check(), unread.check(x == 7)) == (sat, sat, sat)
    model = used.model()
    child = os.fork()
    if child == 0:
        try:
            del dropped
            works = model.eval(x + 1).as_long() == 2 and unread.model()[x].as_long() == 7
            os._exit(0 if works and used.check(x > x) == unsat else 1)
        finally:
            os._exit(2)
    assert os.waitpid(child, 0)[1] == 0
    assert model.eval(x + 2).as_long() == 3 and unread.model()[x].as_long() == 7
    assert (used.check(x > x), dropped.check()) == (unsat, sat)


def resident_kilobytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") // 1024


def test_short_lived_solvers_leave_nothing_behind():
    """Of 100,000, every `PROBANT_CHECK_EVERY`th runs a query. The collector is off, so no cycle may hold one."""
    every = int(os.environ.get("PROBANT_CHECK_EVERY", "50"))

    def use(numbers):
        for i in numbers:
            solver = Solver()
            solver.add(Int(f"x{i}") > i)
            assert i % every != 0 or (solver.check() == sat and len(solver.model()) == 1)

    use(range(1000))
    gc.collect()
    gc.disable()
    try:
        before = resident_kilobytes(), len(os.listdir("/proc/self/fd"))
        use(range(1000, 101000))
        assert resident_kilobytes() - before[0] < 1000
        assert len(os.listdir("/proc/self/fd")) == before[1]
        assert children() == []
    finally:
        gc.enable()


def test_the_wheel_needs_no_library_but_the_standard_ones():
    package = Path(probant.__file__).parent
    assert (package / "py.typed").exists() and (package / "_native.pyi").exists()
    loaded = {line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
    bundled = [path for path in loaded if "libgmp" in path or "libnauty" in path]
    assert bundled and all(Path(path).is_relative_to(package.resolve()) for path in bundled)
    assert (package / "notices" / "LGPL-3").exists()


def test_the_commands():
    done = subprocess.run(["probant"], input="(assert false)(check-sat)", capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "unsat\n")
    assert probant.__version__ in subprocess.check_output(["probant-check", "--version"], text=True)


def test_the_examples_run_and_stand_in_the_guide(tmp_path):
    def run(*arguments):
        return subprocess.check_output([sys.executable, *arguments], text=True)

    guide = Path("python.md").read_text(encoding="utf-8")
    for example in Path("examples").glob("*.py"):
        assert example.read_text() in guide
    timetable = run("examples/timetable.py")
    assert timetable.endswith("these clash: [tutorial after lunch, panel after the tutorial]\n")
    assert "2 passed" in run("-m", "pytest", "-q", "-p", "no:cacheprovider", "examples/test_midpoint.py")
    command = run("examples/evidence.py", tmp_path).splitlines()[-1].split(": ")[1]
    assert subprocess.check_output(command.split(), text=True) == "verified unsat\n"
