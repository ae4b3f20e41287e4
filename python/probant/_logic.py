"""Connectives, constants and functions of any sort, quantifiers, and substitution."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, cast

from ._arithmetic import INT, REAL, ArithRef, IntNumRef, Sum, alike, as_term
from ._errors import ProbantError, unsupported
from ._terms import (
    BOOL,
    FALSE,
    TRUE,
    BoolRef,
    BoolSortRef,
    ExprRef,
    FuncDeclRef,
    Operand,
    SortRef,
    as_name,
    constant,
    describe,
    flatten,
    make,
    require_sort,
    split_names,
    subterms,
    transform,
)

_fresh_numbers = itertools.count()


def BoolSort() -> BoolSortRef:
    """The sort of formulas."""
    return BOOL


def BoolVal(value: object) -> BoolRef:
    """`True` or `False` as a formula."""
    return TRUE if value else FALSE


def Bool(name: str | int) -> BoolRef:
    """A Boolean constant."""
    return cast(BoolRef, constant(name, BOOL))


def Bools(names: str | Iterable[str]) -> list[BoolRef]:
    """A Boolean constant for each name, as in `p, q = Bools("p q")`."""
    return [Bool(name) for name in split_names(names)]


def BoolVector(prefix: str, count: int) -> list[BoolRef]:
    """The Boolean constants `prefix__0`, `prefix__1` and so on."""
    return [Bool(f"{prefix}__{index}") for index in range(count)]


def DeclareSort(name: str | int) -> SortRef:
    """A sort of which nothing is known, but that it is not empty."""
    return SortRef(as_name(name), ("declared", as_name(name)))


def Const(name: str | int, sort: SortRef) -> Any:
    """A constant of any sort."""
    return constant(name, require_sort(sort))


def Consts(names: str | Iterable[str], sort: SortRef) -> list[Any]:
    """A constant for each name."""
    return [Const(name, sort) for name in split_names(names)]


def Function(name: str | int, *sorts: SortRef | Sequence[SortRef]) -> FuncDeclRef:
    """A function of which nothing is known. The last sort is that of its result."""
    given = tuple(map(require_sort, flatten(sorts)))
    if not given:
        raise ProbantError("a function needs the sort of its result")
    return FuncDeclRef(as_name(name), given[:-1], given[-1])


def _fresh(prefix: str, domain: tuple[SortRef, ...], result: SortRef) -> FuncDeclRef:
    """Its kind keeps it apart from any that the user names alike."""
    return FuncDeclRef(f"{prefix}!{next(_fresh_numbers)}", domain, result, "fresh")


def FreshConst(sort: SortRef, prefix: str = "c") -> Any:
    """A constant that differs from all others."""
    return _fresh(prefix, (), require_sort(sort))()


def FreshBool(prefix: str = "b") -> BoolRef:
    """A Boolean constant that differs from all others."""
    return cast(BoolRef, FreshConst(BOOL, prefix))


def FreshInt(prefix: str = "x") -> ArithRef:
    """An integer constant that differs from all others."""
    return cast(ArithRef, FreshConst(INT, prefix))


def FreshReal(prefix: str = "b") -> ArithRef:
    """A real constant that differs from all others."""
    return cast(ArithRef, FreshConst(REAL, prefix))


def FreshFunction(*sorts: SortRef) -> FuncDeclRef:
    """A function that differs from all others."""
    like = Function("f", *sorts)
    return _fresh("f", like._domain, like._range)


def _junction(op: str, formulas: Sequence[Any], empty: BoolRef) -> BoolRef:
    args = tuple(map(BOOL.cast, flatten(formulas)))
    return BoolRef(op, args, BOOL) if len(args) > 1 else args[0] if args else empty


def And(*formulas: Any) -> BoolRef:
    """That all hold. One collection stands for its members."""
    return _junction("and", formulas, TRUE)


def Or(*formulas: Any) -> BoolRef:
    """That some holds. One collection stands for its members."""
    return _junction("or", formulas, FALSE)


def Not(formula: BoolRef | bool) -> BoolRef:
    """That it does not hold."""
    return ~BOOL.cast(formula)


def Implies(premise: BoolRef | bool, conclusion: BoolRef | bool) -> BoolRef:
    """That the second holds if the first does."""
    return BoolRef("=>", (BOOL.cast(premise), BOOL.cast(conclusion)), BOOL)


def Xor(first: BoolRef | bool, second: BoolRef | bool) -> BoolRef:
    """That exactly one holds."""
    return BOOL.cast(first) ^ second


def If(condition: BoolRef | bool, then: Operand, otherwise: Operand) -> Any:
    """One of two terms."""
    branches = alike((then, otherwise))
    return make("ite", (BOOL.cast(condition), *branches), branches[0]._sort)


def Distinct(*terms: Any) -> BoolRef:
    """That no two are equal. One collection stands for its members."""
    given = flatten(terms)
    return BoolRef("distinct", alike(given), BOOL) if len(given) > 1 else TRUE


def _weight(pairs: Iterable[tuple[BoolRef | bool, int]]) -> ArithRef:
    return INT.cast(Sum([If(formula, INT.cast(weight), IntNumRef(0)) for formula, weight in pairs]))


def PbLe(pairs: Iterable[tuple[BoolRef | bool, int]], bound: int) -> BoolRef:
    """That the weights of the formulas that hold add up to at most the bound."""
    return _weight(pairs) <= bound


def PbGe(pairs: Iterable[tuple[BoolRef | bool, int]], bound: int) -> BoolRef:
    """That the weights of the formulas that hold add up to at least the bound."""
    return _weight(pairs) >= bound


def PbEq(pairs: Iterable[tuple[BoolRef | bool, int]], total: int) -> BoolRef:
    """That the weights of the formulas that hold add up to the total."""
    return _weight(pairs) == total


def AtMost(*arguments: Any) -> BoolRef:
    """That at most so many of the formulas hold. The number comes last."""
    *formulas, bound = flatten(arguments)
    return PbLe([(formula, 1) for formula in formulas], bound)


def AtLeast(*arguments: Any) -> BoolRef:
    """That at least so many of the formulas hold. The number comes last."""
    *formulas, bound = flatten(arguments)
    return PbGe([(formula, 1) for formula in formulas], bound)


@dataclass(frozen=True)
class Binder:
    """The head of a quantifier, whose arguments are its body and then the terms of its patterns.

    The kind of each variable has its level, which is greater than all within the body. So none is ever captured.
    """

    word: str
    level: int
    variables: tuple[FuncDeclRef, ...]
    pattern_sizes: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Source:
    """The head of a term that is kept as SMT-LIB text, so that the checker reads the user's own words."""

    text: str
    context: Sequence[Any] = ()  # sorts, functions and `Verbatim` commands that it may use, which many share


class PatternRef:
    """Terms that together trigger an instance of a quantifier."""

    def __init__(self, terms: Sequence[ExprRef]) -> None:
        self._terms = tuple(terms)


class QuantifierRef(BoolRef):
    """A formula of `ForAll` or `Exists`."""

    __slots__ = ()
    _head: Binder

    def is_forall(self) -> bool:
        return self._head.word == "forall"

    def is_exists(self) -> bool:
        return self._head.word == "exists"

    def num_vars(self) -> int:
        return len(self._head.variables)

    def var_name(self, position: int) -> str:
        return self._head.variables[position]._name

    def var_sort(self, position: int) -> SortRef:
        return self._head.variables[position]._range

    def body(self) -> BoolRef:
        """In it, the variables are constants with their names."""
        return BOOL.cast(self._args[0])

    def children(self) -> list[Any]:
        return [self.body()]


def MultiPattern(*terms: ExprRef) -> PatternRef:
    """Terms that together trigger an instance of a quantifier."""
    return PatternRef([as_term(term) for term in terms])


def is_free_constant(term: object) -> bool:
    head = term._head if isinstance(term, ExprRef) and not term._args else None
    return isinstance(head, FuncDeclRef) and head._kind in ("declared", "fresh")


def _replace(root: ExprRef, pairs: Sequence[tuple[ExprRef, ExprRef]]) -> Any:
    by_hash: dict[int, list[tuple[ExprRef, ExprRef]]] = {}
    for pair in pairs:
        by_hash.setdefault(hash(pair[0]), []).append(pair)

    def image(term: ExprRef) -> ExprRef | None:
        if isinstance(term._head, Source):
            raise unsupported("binding or substituting within a term that was read from SMT-LIB text")
        return next((new for old, new in by_hash.get(term._hash, ()) if old.eq(term)), None)

    return transform(root, image)


def _quantify(
    word: str, constants: Any, body: BoolRef | bool, patterns: Iterable[PatternRef | ExprRef]
) -> QuantifierRef:
    given = list(flatten([constants]))
    if not given or not all(map(is_free_constant, given)):
        raise ProbantError("a quantifier must bind one or more constants")
    lists = [pattern._terms if isinstance(pattern, PatternRef) else (as_term(pattern),) for pattern in patterns]
    whole = ExprRef("", (BOOL.cast(body), *itertools.chain(*lists)), BOOL)
    inner = (term._head.level for term in subterms(whole) if isinstance(term._head, Binder))
    level = 1 + max(inner, default=0)
    variables = {
        old._head: FuncDeclRef(old._head._name, (), old._sort, (level, place)) for place, old in enumerate(given)
    }
    args = _replace(whole, [(old(), new()) for old, new in variables.items()])._args
    return QuantifierRef(Binder(word, level, tuple(variables.values()), tuple(map(len, lists))), args, BOOL)


def ForAll(
    vs: Any,
    body: BoolRef | bool,
    weight: int = 1,
    qid: str = "",
    skid: str = "",
    patterns: Iterable[PatternRef | ExprRef] = (),
    no_patterns: Iterable[ExprRef] = (),
) -> QuantifierRef:
    """That the body holds for all values of a constant, or of a list of them. Of the hints, only `patterns` count."""
    return _quantify("forall", vs, body, patterns)


def Exists(
    vs: Any,
    body: BoolRef | bool,
    weight: int = 1,
    qid: str = "",
    skid: str = "",
    patterns: Iterable[PatternRef | ExprRef] = (),
    no_patterns: Iterable[ExprRef] = (),
) -> QuantifierRef:
    """That the body holds for some values of a constant, or of a list of them. Of the hints, only `patterns` count."""
    return _quantify("exists", vs, body, patterns)


def substitute(term: ExprRef, *pairs: Any) -> Any:
    """The term with the first of each pair replaced by the second, all at once."""
    given = list(pairs[0] if len(pairs) == 1 and isinstance(pairs[0], list) else pairs)
    for pair in given:
        if not isinstance(pair, tuple) or len(pair) != 2 or not isinstance(pair[0], ExprRef):
            raise ProbantError(f"expected a pair of terms, but got {describe(pair)}")
    return _replace(as_term(term), [(old, old._sort.cast(new)) for old, new in given])
