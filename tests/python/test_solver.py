"""Queries, models, texts and evidence."""

import copy
import random
import subprocess

import pytest

import probant
from probant import *

x, y = Ints("x y")


def test_a_random_dialogue_agrees_with_new_solvers():
    rng = random.Random(1)
    pool = [Int(f"v{i}") for i in range(4)]
    long = Sum([pool[i % 4] * i for i in range(60)])  # so that it gets a definition, which a pop must forget
    solver = Solver()
    results = set()
    for _ in range(400):
        step = rng.random()
        if step < 0.25:
            solver.push()
        elif step < 0.45 and solver.num_scopes() > 0:
            solver.pop(rng.randint(1, solver.num_scopes()))
        elif step < 0.75 and solver.num_scopes() > 0:
            solver.add(rng.choice([*pool, long]) * rng.choice([1, -1]) > rng.choice(pool))
        else:
            result = solver.check()
            assert result == copy.copy(solver).check()
            assert result == unsat or is_true(solver.model().eval(And(solver.assertions())))
            results.add(result)
    assert results == {sat, unsat}


@pytest.mark.parametrize("is_left", [False, True])
def test_a_model_gives_the_same_values_after_its_solver_has_moved_on(is_left):
    U = DeclareSort("U")
    Box, box, (content,) = TupleSort("Box", [U])
    a, b, c = Consts("a b c", U)
    f, g = Function("f", U, IntSort()), Function("g", IntSort(), IntSort())
    table, r, wrapped = Array("table", U, U), Real("r"), Const("wrapped", Box)
    solver = Solver()
    solver.add(Distinct(a, b, c), f(a) == 1, f(b) == 2, table[a] == c, wrapped == box(b), x == 0, y == 5, y / x == 42)
    other = Solver()
    other.add(ForAll(x, g(x) == x + y), y == 3)
    third = Solver()
    third.add(r * r == 3, r < 0)
    assert (solver.check(), other.check(), third.check()) == (sat, sat, sat)
    model, defined, irrational = solver.model(), other.model(), third.model()
    if is_left:
        del solver, other, third
    assert model.eval(f(a) * 10 + f(content(wrapped))).as_long() == 12
    assert model.eval(table[a]).eq(model[c]) and model.eval(box(table[a])).eq(box(model[c]))
    assert model.eval(f(model[b])).as_long() == 2
    assert model.eval(5 / x).as_long() == 42
    assert model.eval(x + Int("new"), model_completion=True).as_long() == 0
    assert repr(model.eval(y + Int("new"))) == "5 + new" and Int("new") not in model
    assert sorted(entry[1].as_long() for entry in model[f].as_list()[:-1] if entry[0].eq(model[a])) == [1]
    assert defined.eval(g(g(10))).as_long() == 16 and defined[g].num_entries() == 0
    assert repr(irrational.eval(r + 1)) == "-0.7320508075?" and is_true(irrational.eval(r == irrational[r]))
    assert abs(irrational[r].approx(20).as_fraction() ** 2 - 3) < 1e-19


def test_a_minimal_core():
    solver = Solver()
    for name, formula in {"a": x > y, "b": y > 5, "c": x > 6, "d": x < 3, "e": y < 100}.items():
        solver.assert_and_track(formula, name)
    assert solver.check() == unsat
    assert sorted(map(repr, solver.minimal_core())) in (["c", "d"], ["a", "b", "d"])
    solver.set("smt.core.minimize", True)
    assert solver.check() == unsat
    assert sorted(map(repr, solver.unsat_core())) in (["c", "d"], ["a", "b", "d"])


def test_a_limit_gives_unknown_with_its_reason():
    a, b = BitVecs("a b", 64)
    solver = Solver()
    solver.add(x > 0)
    with solver:
        solver.add(ZeroExt(64, a) * ZeroExt(64, b) == 2**107 - 1, UGT(a, 1), UGT(b, 1))
        solver.set(timeout=100)
        assert (solver.check(), solver.reason_unknown()) == (unknown, "timeout")
        solver.set(timeout=0, rlimit=1000)
        assert (solver.check(), solver.reason_unknown()) == (unknown, "resourceout")
        with pytest.raises(ProbantError, match="the last result was unknown"):
            solver.model()
    assert (solver.check(), solver.reason_unknown()) == (sat, "")


@pytest.mark.parametrize(
    ("checker", "reason"),
    [
        (None, "the checker is missing"),
        ("echo rejected: no", "no"),
        ("echo verified unsat; echo 'core: ;'; sleep 9", "unsat"),
    ],
)
def test_an_answer_that_is_not_verified_is_unknown(monkeypatch, tmp_path, checker, reason):
    path = tmp_path / "checker"
    if checker is not None:
        path.write_text(f"#!/bin/sh\n{checker.replace('sleep', 'exec sleep')}\n")
        path.chmod(0o755)
    monkeypatch.setattr(probant._link, "CHECKER", str(path))
    solver = Solver()
    assert solver.check(x > 0) == unknown
    assert reason in solver.reason_unknown()


def test_a_text_keeps_its_own_words():
    text = """(set-logic ALL) (declare-sort U 0) (define-sort Word () (_ BitVec 8))
        (declare-datatypes ((Light 0)) (((red) (green))))
        (declare-datatypes ((Maybe 1)) ((par (A) ((nothing) (just (it A))))))
        (declare-const light Light) (declare-const |a word| Word) (declare-const m (Maybe Int))
        (assert (! (and (distinct light red) (= m (just 3)) (= |a word| #x2A)) :named first) ; why
        ) (check-sat) (get-model) (exit) (assert false)"""
    solver = Solver()
    solver.from_string(text)
    assert solver.check() == sat
    assert repr(solver.model()) == "[light = green, a word = 42]"
    assert "(= m (just 3))" in solver.to_smt2()
    solver.set(unsat_core=True)
    assert solver.check(BitVec("a word", 8) == 0) == unsat
    assert sorted(map(repr, solver.unsat_core())) == ["a word == 0", "first"]
    assert Solver().check(parse_smt2_string("(assert (< x 0))", decls={"x": x}), x > 0) == unsat


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(declare-const a Int)\n  (assert (+ a b))", "<string>:2:3: .*b"),
        ("(assert true)\n(assert (and", "<string>:2:1: the text ends"),
        ("(assert true))", "<string>:1:14: expected a command"),
        ("(push 1)", "<string>:1:1: push in a text is not supported"),
        ("(frobnicate)", "<string>:1:1"),
        (b"(assert \xff)", "<string>:1:9: the text is not in UTF-8"),
    ],
)
def test_a_fault_in_a_text_has_its_place_and_changes_nothing(text, message):
    solver = Solver()
    with pytest.raises(ProbantError, match=message):
        solver.from_string(text)
    assert solver.assertions() == []


def test_a_text_cannot_take_a_name_that_means_something_else():
    solver = Solver()
    solver.add(Real("a") == 0.5)
    solver.from_string("(declare-const a Int) (assert (> a 0))")
    with pytest.raises(ProbantError, match="declares 'a'"):
        solver.check()
    with pytest.raises(UnsupportedError):
        ForAll(Int("a"), solver.assertions()[1])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_as_editors_save_them(tmp_path, encoding):
    path = tmp_path / "a file.smt2"
    path.write_text("; é\r\n(declare-const x Int)\r\n(assert (= x 4))\r\n", encoding=encoding)
    solver = Solver()
    solver.from_file(path)
    assert solver.check() == sat and solver.model()[x].as_long() == 4
    with pytest.raises(ProbantError, match="cannot read"):
        solver.from_file(tmp_path / "none")


@pytest.mark.parametrize(("assumption", "answer"), [(x < 5, "sat"), (x < 0, "unsat")])
def test_evidence_is_for_the_checker_alone(tmp_path, assumption, answer):
    solver = Solver()
    with pytest.raises(ProbantError, match="nothing has been checked"):
        solver.save_evidence(tmp_path)
    solver.add(x > 0)
    solver.check(assumption)
    solver.add(False)  # after the query, so it is no part of it
    script, certificate = solver.save_evidence(tmp_path / "new" / "folder")
    assert sorted(each.name for each in script.parent.iterdir()) == ["problem.cert", "problem.smt2"]
    assert subprocess.check_output(["probant-check", script, certificate], text=True) == f"verified {answer}\n"
    assert "false" not in script.read_text()
    with pytest.raises(FileExistsError):
        solver.save_evidence(script.parent)
    assert solver.explain().startswith(f"{answer}, verified")


def test_assert_proved(tmp_path):
    assert_proved(x + 1 > y, x >= y, evidence=tmp_path)
    assert (tmp_path / "problem.cert").exists()
    with pytest.raises(AssertionError, match="false: x > y\ncounterexample, verified:\n    x = 3\n    y = 3"):
        assert_proved(x > y, x >= y, y == 3)
    a, b = Ints("a b")
    with pytest.raises(AssertionError, match="not proved.*\nreason: "):
        assert_proved(a**3 + b**3 + x**3 != 33, timeout=50)
