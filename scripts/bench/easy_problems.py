"""Problems of any size that need next to no search. Each takes a count of links, and yields its text in pieces.

Those in `EITHER_WAY` are chains whose last assertion makes them satisfiable or not.
"""

from collections.abc import Callable, Iterator

Text = Iterator[str]


def declare(name: str, sort: str, count: int) -> Text:
    return (f"(declare-const {name}{i} {sort})\n" for i in range(count + 1))


def conclude(fact: str, holds: bool) -> Text:
    yield f"(assert {fact if holds else f'(not {fact})'})\n(check-sat)\n"


def cnf(n: int, sat: bool) -> Text:
    yield f"p cnf {2 * n + 1} {3 * n + 2}\n1 0\n"
    for x in range(1, 2 * n, 2):
        yield f"-{x} {x + 1} {x + 2} 0\n-{x} -{x + 1} {x + 2} 0\n{x} {x + 1} -{x + 2} 0\n"
    yield f"{'' if sat else '-'}{2 * n + 1} 0\n"


def boolean(n: int, sat: bool) -> Text:
    yield from declare("p", "Bool", n)
    yield from declare("q", "Bool", n)
    yield from (f"(assert (=> p{i} (and p{i + 1} (xor q{i} q{i + 1}))))\n" for i in range(n))
    yield from conclude(f"(=> p0 p{n})", sat)


def equality(n: int, sat: bool) -> Text:
    yield "(declare-sort U 0)\n(declare-fun f (U) U)\n(declare-fun g (U U) U)\n"
    yield from declare("x", "U", n)
    yield from (f"(assert (= (f x{i}) (f x{i + 1})))\n(assert (distinct (g x{i} x{i + 1}) x{i}))\n" for i in range(n))
    yield from conclude(f"(= (f x0) (f x{n}))", sat)


def far_equalities(n: int, sat: bool) -> Text:
    """Atoms that each follow from most of one chain."""
    yield "(declare-sort U 0)\n(declare-fun f (U) U)\n"
    yield from declare("x", "U", n)
    yield from (f"(assert (= (f x{i}) (f x{i + 1})))\n" for i in range(n))
    yield from conclude("(and true" + "".join(f" (= (f x{i}) (f x{n - i}))" for i in range(n // 3)) + ")", sat)


def implied_differences(n: int, sat: bool) -> Text:
    """A link holds only once the one before it does."""
    yield from declare("x", "Int", n)
    yield from (f"(assert (=> (> x{i} 0) (> x{i + 1} x{i})))\n" for i in range(n))
    yield "(assert (> x0 0))\n"
    yield from conclude(f"(> x{n} 0)", sat)


def difference(n: int, sat: bool) -> Text:
    yield from declare("x", "Int", n)
    yield from (f"(assert (<= (- x{i} x{i + 1}) (- {i % 5})))\n" for i in range(n))
    yield from conclude(f"(<= x0 x{n})", sat)


def bounded_chain(n: int, sat: bool) -> Text:
    """Each link lifts all that came before it."""
    yield from declare("x", "Int", n)
    yield from (f"(assert (>= x{i + 1} 0))\n(assert (> x{i} x{i + 1}))\n" for i in range(n))
    yield from conclude(f"(>= x0 {n})", sat)


def linear(sort: str, n: int, sat: bool) -> Text:
    yield from declare("x", sort, n)
    yield from declare("y", sort, n)
    for i in range(n):
        yield f"(assert (<= 0 x{i} 9))\n(assert (>= (+ (* 3 x{i}) (* 2 y{i})) {30 + i % 7}))\n"
        yield f"(assert (or (<= y{i} 20) (> x{i + 1} (+ x{i} y{i}))))\n"
    yield from conclude(f"(> y{n - 1} 0)", sat)


def inequalities(n: int, sat: bool) -> Text:
    """Each link is tight, and none is a difference."""
    yield from declare("x", "Real", n)
    yield from declare("y", "Real", n)
    yield from (f"(assert (>= y{i} 0))\n(assert (>= x{i + 1} (+ x{i} y{i} 1)))\n" for i in range(n))
    yield from conclude(f"(> x{n} x0)", sat)


def combination(n: int, sat: bool) -> Text:
    yield "(declare-fun f (Int) Int)\n"
    yield from declare("x", "Int", n)
    yield from (f"(assert (<= {3 * i} x{i} {3 * i + 1}))\n(assert (> (f x{i}) x{i}))\n" for i in range(n))
    yield from conclude(f"(> (f x{n - 1}) 0)", sat)


def arrays(n: int, sat: bool) -> Text:
    yield "(declare-sort I 0)\n(declare-sort E 0)\n"
    for name, sort in (("a", "(Array I E)"), ("i", "I"), ("v", "E")):
        yield from declare(name, sort, n)
    for k in range(n):
        yield f"(assert (distinct i{k} i{k + 1}))\n(assert (= (select (store a{k} i{k} v{k}) i{k + 1}) v{k + 1}))\n"
    yield from conclude(f"(= (select a{n - 1} i{n}) v{n})", sat)


def stores(n: int, sat: bool) -> Text:
    yield from declare("memory", "(Array (_ BitVec 8) (_ BitVec 8))", n)
    for i in range(n):
        yield f"(assert (= memory{i + 1} (store memory{i} (_ bv{i % 255 + 1} 8) (_ bv{i % 251} 8))))\n"
    yield from conclude(f"(= (select memory{n} #x00) (select memory0 #x00))", sat)


def frame(n: int, sat: bool) -> Text:
    """Stores at falling offsets from one base, each of which is read from the end."""
    word = "(_ BitVec 64)"
    yield f"(declare-const top {word})\n(declare-const m0 (Array {word} {word}))\n"
    yield from declare("v", word, n)
    for i in range(n):
        yield f"(define-fun m{i + 1} () (Array {word} {word}) (store m{i} (bvsub top (_ bv{8 * i} 64)) v{i}))\n"
    reads = "".join(f" (= (select m{n} (bvsub top (_ bv{8 * i} 64))) v{i})" for i in range(n))
    yield from conclude(f"(and true{reads})", sat)


def enumeration(n: int, sat: bool) -> Text:
    """As many constructors as constants."""
    yield "(declare-datatype Colour (" + "".join(f"(colour{i})" for i in range(n // 2 + 2)) + "))\n"
    yield from declare("x", "Colour", n)
    yield from (f"(assert (distinct x{i} x{i + 1} colour{i // 2}))\n" for i in range(n))
    yield from conclude(f"(distinct x{n} x{n - 1})", sat)


def table(n: int, sat: bool) -> Text:
    """A constant table of even bytes, read at an unknown place."""
    yield "(declare-const rom (Array (_ BitVec 32) (_ BitVec 8)))\n(declare-const at (_ BitVec 32))\n"
    yield from (f"(assert (= (select rom #x{i:08x}) #x{i * i * 2 % 254:02x}))\n" for i in range(n + 1))
    yield f"(assert (bvule at #x{n:08x}))\n"
    yield from conclude("(distinct (select rom at) #xff)", sat)


def remainders(n: int, sat: bool) -> Text:
    """Hashes into tables of unknown sizes."""
    yield from declare("hash", "(_ BitVec 32)", n)
    yield from declare("size", "(_ BitVec 32)", n)
    yield from (f"(assert (bvugt size{i} #x00000000))\n" for i in range(n + 1))
    bounds = "".join(f" (bvult (bvurem hash{i} size{i}) size{i})" for i in range(n + 1))
    yield from conclude(f"(and true{bounds})", sat)


def models(n: int) -> Text:
    """Small queries, all satisfiable, over one large state."""
    yield "(declare-sort U 0)\n(declare-fun owns (U U) Bool)\n"
    yield from declare("x", "U", n)
    yield from (f"(assert (owns x{i} x{i + 1}))\n" for i in range(n))
    yield from (f"(push 1)\n(assert (not (owns x{i % n + 1} x{i % n})))\n(check-sat)\n(pop 1)\n" for i in range(20))


def datatypes(n: int, sat: bool) -> Text:
    yield "(declare-sort E 0)\n(declare-datatype List ((nil) (cons (head E) (tail List))))\n"
    yield from declare("l", "List", n)
    yield from (f"(assert ((_ is cons) l{i}))\n(assert (= (tail l{i}) l{i + 1}))\n" for i in range(n))
    yield from conclude(f"(distinct l0 l{n})", sat)


def bitvectors(n: int, sat: bool) -> Text:
    yield from declare("x", "(_ BitVec 4)", n)
    yield from declare("mask", "(_ BitVec 4)", n)
    yield from (f"(assert (bvult (bvand x{i} mask{i}) (bvor x{i + 1} #x1)))\n" for i in range(n))
    yield from conclude(f"(distinct (bvand x{n - 1} mask{n - 1}) #xf)", sat)


EITHER_WAY: dict[str, Callable[[int, bool], Text]] = {
    "cnf": cnf,
    "boolean": boolean,
    "equality": equality,
    "far-equalities": far_equalities,
    "difference": difference,
    "implied-differences": implied_differences,
    "bounded-chain": bounded_chain,
    "reals": lambda n, sat: linear("Real", n, sat),
    "integers": lambda n, sat: linear("Int", n, sat),
    "inequalities": inequalities,
    "combination": combination,
    "arrays": arrays,
    "stores": stores,
    "frame": frame,
    "table": table,
    "remainders": remainders,
    "datatypes": datatypes,
    "enumeration": enumeration,
    "bitvectors": bitvectors,
}


def quantifiers(n: int) -> Text:
    yield "(declare-sort U 0)\n(declare-fun valid (U) Bool)\n(declare-fun successor (U) U)\n"
    yield "(assert (forall ((x U)) (=> (valid x) (valid (successor x)))))\n"
    yield from declare("element", "U", n)
    yield from (f"(assert (valid element{i}))\n" for i in range(n))
    yield from conclude(f"(valid (successor element{n - 1}))", False)


def scopes(n: int) -> Text:
    """Many small queries against a background that grows."""
    yield from declare("x", "Real", n)
    for i in range(n):
        yield f"(assert (<= 0 x{i} 9))\n(push 1)\n(assert (> (+ x{i} x{i // 2}) 18))\n(check-sat)\n(pop 1)\n"


def deep_sum(n: int) -> Text:
    yield from declare("x", "Int", n)
    yield from (f"(assert (>= x{i} 0))\n" for i in range(n + 1))
    yield "(assert (< "
    yield from (f"(+ x{i} " for i in range(n))
    yield f"x{n}{')' * n} 0))\n(check-sat)\n"


def deep_let(n: int) -> Text:
    yield "(declare-sort U 0)\n(declare-fun f (U U) U)\n(declare-const t0 U)\n(declare-const p Bool)\n"
    yield "(assert (= (f t0 t0) t0))\n(assert "
    yield from (f"(let ((t{i + 1} (ite p (f t{i} t{i}) t{i})))\n" for i in range(n))
    yield f"(distinct t{n} t0){')' * n})\n(check-sat)\n"


def deep_formula(n: int) -> Text:
    yield from declare("p", "Bool", n)
    yield "(assert "
    yield from (f"({'and' if i % 2 else 'or'} p{i} " for i in range(n))
    yield f"p{n}{')' * n})\n(check-sat)\n"


def definitions(n: int) -> Text:
    yield "(declare-const x Int)\n(define-fun step0 ((start Int)) Int start)\n"
    yield from (f"(define-fun step{i + 1} ((start Int)) Int (+ (step{i} start) 1))\n" for i in range(n))
    yield from conclude(f"(> (step{n} x) x)", False)


def all_problems() -> dict[str, Callable[[int], Text]]:
    def decided(make: Callable[[int, bool], Text], sat: bool) -> Callable[[int], Text]:
        return lambda n: make(n, sat)

    problems = {
        f"{name}-{'sat' if sat else 'unsat'}": decided(make, sat)
        for name, make in EITHER_WAY.items()
        for sat in (True, False)
    }
    others = (quantifiers, scopes, models, deep_sum, deep_let, deep_formula, definitions)
    return problems | {make.__name__.replace("_", "-"): make for make in others}
