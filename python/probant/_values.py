"""Reads the values in a reply that the checker has confirmed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from ._arithmetic import INT, REAL, AlgebraicNumRef, IntNumRef, RatNumRef, Root, read_digits
from ._arrays import ArraySortRef
from ._bitvectors import BitVecNumRef, BitVecSortRef
from ._datatypes import DatatypeSortRef
from ._floats import MODE, MODES, FPNumRef, FPSortRef
from ._regexes import REGEX
from ._script import Script
from ._strings import STRING, read_literal
from ._syntax import Tree, spell, unquote
from ._terms import BOOL, FALSE, TRUE, ExprRef, FuncDeclRef, SortRef, make

LONG_MODES = {
    "roundNearestTiesToEven": "RNE",
    "roundNearestTiesToAway": "RNA",
    "roundTowardPositive": "RTP",
    "roundTowardNegative": "RTN",
    "roundTowardZero": "RTZ",
}


class NoValue(Exception):
    """The text is a term, but spells no value."""


def element(sort: SortRef, index: int) -> FuncDeclRef:
    """Outside its model, it is a constant like any other."""
    return FuncDeclRef(f"{sort._name}!val!{index}", (), sort, "element")


def is_element(tree: Tree) -> bool:
    return len(tree) == 3 and tree[0] == "as" and isinstance(tree[1], str) and tree[1].startswith("@")


def read_number(tree: Tree) -> Fraction:
    if isinstance(tree, str) and tree.removesuffix(".0").isdigit():
        return Fraction(read_digits(tree.removesuffix(".0")))
    if len(tree) == 2 and tree[0] == "-":
        return -read_number(tree[1])
    if (
        len(tree) == 3
        and tree[0] == "/"
        and isinstance(tree[1], str)
        and isinstance(tree[2], str)
        and read_number(tree[2])
    ):
        return read_number(tree[1]) / read_number(tree[2])
    raise NoValue


def read_root(tree: Tree) -> Root:
    coefficients = {}
    for monomial in tree[1][1:]:
        has_factor = monomial[0] == "*"
        power = monomial[2] if has_factor else monomial
        degree = 1 if power == "x" else int(str(power[2])) if power[0] == "^" else 0
        coefficients[degree] = int(read_number(monomial[1] if has_factor else "1" if degree > 0 else monomial))
    return Root(tuple(coefficients.get(degree, 0) for degree in range(max(coefficients) + 1)), int(str(tree[2])))


def _read_bits(tree: Tree) -> int:
    if not isinstance(tree, str) or not tree.startswith("#b"):
        raise NoValue
    return int(tree[2:], 2)


def _read_scalar(tree: Tree, sort: SortRef) -> ExprRef:
    if sort == INT:
        return IntNumRef(int(read_number(tree)))
    if sort == BOOL and tree in ("true", "false"):
        return TRUE if tree == "true" else FALSE
    if sort == REAL:
        return AlgebraicNumRef(read_root(tree)) if tree[0] == "root-obj" else RatNumRef(read_number(tree))
    if isinstance(sort, BitVecSortRef):
        return BitVecNumRef(_read_bits(tree), sort)
    if isinstance(sort, FPSortRef) and tree[0] == "fp":
        return FPNumRef(_read_bits(tree[1]) == 1, _read_bits(tree[2]), _read_bits(tree[3]), sort)
    if isinstance(sort, FPSortRef) and tree[0] == "_" and len(tree) == 4:
        name = str(tree[1])
        return FPNumRef(name[0] == "-", 0 if name.endswith("zero") else -1, int(name == "NaN"), sort)
    if sort == STRING and isinstance(tree, str) and tree.startswith('"'):
        return read_literal(tree)
    if sort == MODE and isinstance(tree, str) and LONG_MODES.get(tree, tree) in MODES:
        return MODES[LONG_MODES.get(tree, tree)]
    raise NoValue


def _parts(tree: Tree, sort: SortRef, names: Script) -> tuple[Any, Sequence[tuple[Tree, SortRef]]]:
    """The head and the arguments of an array, a record or a regular expression."""
    if sort == REGEX:
        head, *parts = [tree] if isinstance(tree, str) else tree
        if not spell(head).startswith(("re.", "str.to_re", "(_ re.")):
            raise NoValue
        return spell(head), [(part, STRING if head in ("str.to_re", "re.range") else REGEX) for part in parts]
    if isinstance(sort, ArraySortRef):
        if tree[0] == "store":
            return "store", list(zip(tree[1:], (sort, sort._index, sort._element), strict=True))
        if len(tree) == 2 and tree[0][:2] == ["as", "const"]:
            return "const", [(tree[1], sort._element)]
        raise NoValue
    constructor = names.owners.get(unquote(tree if isinstance(tree, str) else tree[0]))
    if not isinstance(constructor, FuncDeclRef) or constructor._kind != "constructor":
        raise NoValue
    return constructor, list(zip(() if isinstance(tree, str) else tree[1:], constructor._domain, strict=True))


def read_value(
    root: Tree, root_sort: SortRef, names: Script, name_element: Callable[[SortRef, int], FuncDeclRef] = element
) -> Any:
    """Raises `NoValue` for any other term."""
    values: list[ExprRef] = []
    pending: list[tuple[Tree, SortRef, Any, int]] = [(root, root_sort, None, 0)]
    while pending:
        tree, sort, head, arity = pending.pop()
        if head is not None:
            start = len(values) - arity
            values[start:] = [make(head, tuple(values[start:]), sort)]
        elif isinstance(sort, ArraySortRef | DatatypeSortRef) or sort == REGEX:
            head, parts = _parts(tree, sort, names)
            pending.append((tree, sort, head, len(parts)))
            pending.extend((part, part_sort, None, 0) for part, part_sort in reversed(parts))
        elif type(sort) is SortRef and is_element(tree):
            values.append(name_element(sort, int(str(tree[1]).lstrip("@")))())
        else:
            values.append(_read_scalar(tree, sort))
    return values[0]
