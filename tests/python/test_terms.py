"""Terms, their text and their values, where z3py is no guide."""

import math
import random
import struct
from fractions import Fraction

import pytest

import probant
from probant import *

x, y = Ints("x y")


def model_of(*formulas):
    solver = Solver()
    solver.add(*formulas)
    assert solver.check() == sat, solver.reason_unknown()
    return solver.model()


@pytest.mark.parametrize(
    "build",
    [
        lambda: x + BitVec("w", 4),
        lambda: x == "three",
        lambda: x + None,
        lambda: Not(1),
        lambda: If(x, 1, 2),
        lambda: If(True, x, BitVec("w", 4)),
        lambda: Distinct(x, Const("u", DeclareSort("U"))),
        lambda: Array("a", IntSort(), IntSort())[0.5],
        lambda: Store(Array("a", IntSort(), IntSort()), 0, Real("r")),
        lambda: BitVec("w", 0),
        lambda: BitVec("w", 4) + 0.5,
        lambda: ULT(x, y),
        lambda: FP("f", Float32()) + FP("g", Float64()),
        lambda: fpAdd(FP("f", Float32()), 1, 2),
        lambda: Const("c", "Int"),
        lambda: ForAll(x + 1, True),
        lambda: RealVal(math.inf),
        lambda: Datatype("Empty").create(),
        lambda: substitute(x, (x, Real("r"))),
        lambda: Solver().add(ForAll(x, x > 0).body()) or model_of(ForAll(x, x > 0).body()),
    ],
)
def test_a_wrong_use_raises_at_the_call(build):
    with pytest.raises(ProbantError):
        build()


def test_a_term_has_no_truth_value():
    with pytest.raises(ProbantError, match="x > 0 has no truth value"):
        if x > 0:
            pass
    with pytest.raises(ProbantError):
        _ = 0 < x < 5


@pytest.mark.parametrize(
    "use",
    [
        Optimize,
        lambda: Tactic("simplify"),
        lambda: Unit(x),
        lambda: x**y,
        lambda: x**0,
        lambda: Solver().statistics(),
        lambda: Solver().set("mbqi", False),
        lambda: x.decl().kind(),
        lambda: Array("a", IntSort(), IntSort(), IntSort()),
    ],
)
def test_what_is_absent_says_so(use):
    with pytest.raises(UnsupportedError, match="is not supported by probant"):
        use()


def test_the_guide_lists_all_that_is_absent():
    with open("python.md", encoding="utf-8") as file:
        guide = " ".join(file.read().split())
    assert [
        feature for feature in probant._absent.FEATURES if feature not in guide.lower() and feature not in guide
    ] == []
    assert not hasattr(Solver(), "statistics")


def test_a_python_float_makes_an_integer_term_real():
    # As in z3py 5; older versions cut the float to an integer.
    x = probant.Int("x")
    assert (x / 2.0).sort() == (x + 1.5).sort() == probant.RealSort()


def test_all_public_names_have_docstrings():
    assert [name for name in probant.__all__ if not getattr(probant, name).__doc__] == []


def test_any_names_stay_apart():
    names = [
        "and",
        "div",
        "select",
        "a b",
        "a|b",
        "a?b",
        "a\\b",
        "",
        "@0",
        ".x",
        "7",
        "-1",
        "é",
        "x!0",
        "fp.add",
        "t!1",
        "a\n;",
    ]
    constants = [Int(name) for name in names]
    twins = [Real("and"), Bool("and"), BitVec("and", 3), FreshInt("x"), Int("x!0")]
    f = Function("and", IntSort(), IntSort())
    model = model_of(
        [each == place for place, each in enumerate(constants)],
        twins[0] == 0.5,
        twins[1],
        twins[2] == 5,
        twins[3] == -1,
        f(constants[1] / 1) == 9,
    )
    assert [model[each].as_long() for each in constants] == list(range(len(names)))
    assert repr([model[each] for each in twins]) == "[1/2, True, 5, -1, 13]"
    assert model.eval(f(1)).as_long() == 9


def test_datatypes_of_one_name_stay_apart():
    First, (a, _) = EnumSort("E", ["a", "b"])
    Second, (c, _, _) = EnumSort("E", ["a", "b", "c"])
    assert First != Second and EnumSort("E", ["a", "b"])[0] == First
    u, v = Const("u", First), Const("u", Second)
    model = model_of(u == a, v == c)
    assert model[u].eq(a) and model[v].eq(c) and not a.eq(c)


def test_deep_and_shared_terms_cost_their_size():
    deep = shared = x
    for _ in range(20000):
        deep = deep + 1
    for _ in range(200):
        shared = shared + shared
    model = model_of(deep == 20003, shared > y, Exists(y, shared == 2 * y))
    assert model.eval(shared).as_long() == 3 << 200
    assert len(repr(deep)) < 1000 and len(repr(shared)) < 20000 and len(shared.sexpr()) < 20000
    assert substitute(deep, (x, y)).eq(substitute(deep, (x, y)))


def test_a_variable_is_never_captured():
    inner = Exists(x, x > y)
    solver = Solver()
    assert solver.check(Not(ForAll(x, substitute(inner, (y, x))))) == unsat
    assert solver.check(x == 0, Not(substitute(inner, (y, x)))) == unsat
    assert solver.check(ForAll(x, And(x >= x, Exists(x, x == 1)))) == sat
    assert ForAll(x, x > y).eq(ForAll(x, x > y))


def test_numbers_of_any_length():
    large = 7**20000
    assert model_of(x == -large)[x].as_long() == -large
    assert model_of(Real("r") * large == 1)[Real("r")].as_fraction() == Fraction(1, large)
    assert model_of(BitVec("w", 70000) == large)[BitVec("w", 70000)].as_long() == large


def test_floats_are_rounded_as_the_machine_and_the_checker_round():
    rng = random.Random(1)
    single = FP("single", Float32())
    kinds = set()
    for _ in range(200):
        number = (
            rng.choice([1, -1])
            * Fraction(rng.getrandbits(rng.choice([3, 25, 60])), rng.choice([1, 3]))
            * Fraction(2) ** rng.randint(-190, 125)
        )
        value = FPVal(number, Float32())
        model = model_of(single == fpRealToFP(RNE(), number, Float32()))
        assert model[single].eq(value)
        kinds.add((value.isInf(), value.isZero(), value.isSubnormal()))
        (double,) = struct.unpack("d", rng.randbytes(8))
        assert math.isnan(double) or float(FPVal(double)) == double
    assert len(kinds) == 4
    assert [repr(FPVal(each)) for each in (math.nan, -math.inf, -0.0, 1.5)] == ["NaN", "-oo", "-0.0", "1.5"]
    assert repr(single + 1 < fpMul(RTZ(), single, 2)) == "single + 1.0 < fpMul(RTZ(), single, 2.0)"


@pytest.mark.parametrize("signed", [False, True])
def test_overflow_of_products(signed):
    a, b = BitVecs("a b", 4)
    exact = BV2Int(a, signed) * BV2Int(b, signed)
    assert_proved(BVMulNoOverflow(a, b, signed) == (exact < (8 if signed else 16)))
    assert_proved(BVMulNoUnderflow(a, b) == (BV2Int(a, True) * BV2Int(b, True) >= -8))


def test_simplify_keeps_what_has_no_one_value():
    assert simplify(IntVal(6) / 4).as_long() == 1
    assert simplify(IntVal(6) / 0).eq(IntVal(6) / 0)
    assert simplify(x + 0).eq(x + 0)


def test_a_string_keeps_its_characters():
    text = 'a"\\u{41}\n\u00e9\U0001f600'
    s = String("str.len")
    solver = Solver()
    solver.add("<" + s == "<" + text, If(s > "", "yes", "no") == "yes", Concat(s) == Extract(s, 0, 100))
    assert solver.check() == sat
    assert solver.model()[s].as_string() == text
    assert solver.model().eval(Length(s)).as_long() == len(text)
    with pytest.raises(ProbantError, match="above 0x2FFFF"):
        StringVal("\U00030000")
    with pytest.raises(ProbantError, match="sort mismatch"):
        InRe(s, s)


def test_regular_expressions_are_terms_and_values():
    s = String("s")
    letters = Diff(Loop(AllChar(), 2), Concat(Full(), Range("0", "9"), Full()))
    assert_proved(Length(s) >= 2, InRe(s, Intersect(letters, Complement(Empty(ReSort())))))
    assert_proved(StrFromCode(StrToCode(s)) == s, Length(s) == 1)
    assert repr(Option(Re("a")) + Loop(Re(s), 1, 2)) == 'Union(Option(Re("a")), Loop(Re(s), 1, 2))'
    r = Const("r", ReSort())
    solver = Solver()
    solver.add(r == Loop(Re("a"), 1, 2))
    solver.from_string('(declare-const s String) (assert (= s "aa"))')
    assert solver.check(InRe(s, r)) == sat
    assert_proved(solver.model()[r] == Union(Re("a"), Re("aa")))
