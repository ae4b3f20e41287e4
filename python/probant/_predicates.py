"""Tests of what kind a term, a sort or a function is. Each takes any object."""

from ._arithmetic import INT, REAL, AlgebraicNumRef, ArithRef, ArithSortRef, IntNumRef, RatNumRef
from ._arrays import ArrayRef, ArraySortRef
from ._bitvectors import BitVecNumRef, BitVecRef, BitVecSortRef
from ._floats import FPNumRef, FPRef, FPRMRef, FPSortRef
from ._logic import QuantifierRef, Source
from ._regexes import ReRef
from ._strings import SeqRef, StringValRef
from ._terms import AstRef, BoolRef, ExprRef, FuncDeclRef, SortRef


def _has_head(value: object, head: str) -> bool:
    return isinstance(value, ExprRef) and value._head == head


def eq(first: AstRef, second: AstRef) -> bool:
    """Whether the two are built alike."""
    return first.eq(second)


def is_ast(value: object) -> bool:
    """Whether it is a term, a sort or a function."""
    return isinstance(value, AstRef)


def is_expr(value: object) -> bool:
    """Whether it is a term."""
    return isinstance(value, ExprRef)


def is_sort(value: object) -> bool:
    """Whether it is a sort."""
    return isinstance(value, SortRef)


def is_func_decl(value: object) -> bool:
    """Whether it is a function."""
    return isinstance(value, FuncDeclRef)


def is_bool(value: object) -> bool:
    """Whether it is a formula."""
    return isinstance(value, BoolRef)


def is_arith(value: object) -> bool:
    """Whether it is an integer or a real."""
    return isinstance(value, ArithRef)


def is_bv(value: object) -> bool:
    """Whether it is a bit-vector."""
    return isinstance(value, BitVecRef)


def is_fp(value: object) -> bool:
    """Whether it is a float."""
    return isinstance(value, FPRef)


def is_fprm(value: object) -> bool:
    """Whether it is a rounding mode."""
    return isinstance(value, FPRMRef)


def is_string(value: object) -> bool:
    """Whether it is a string."""
    return isinstance(value, SeqRef)


is_seq = is_string


def is_string_value(value: object) -> bool:
    """Whether it is a string value."""
    return isinstance(value, StringValRef)


def is_re(value: object) -> bool:
    """Whether it is a regular expression."""
    return isinstance(value, ReRef)


def is_array(value: object) -> bool:
    """Whether it is an array."""
    return isinstance(value, ArrayRef)


def is_quantifier(value: object) -> bool:
    """Whether it is a quantifier."""
    return isinstance(value, QuantifierRef)


def is_int_value(value: object) -> bool:
    """Whether it is an integer value."""
    return isinstance(value, IntNumRef)


def is_rational_value(value: object) -> bool:
    """Whether it is a rational value of sort `Real`."""
    return isinstance(value, RatNumRef)


def is_algebraic_value(value: object) -> bool:
    """Whether it is an irrational value."""
    return isinstance(value, AlgebraicNumRef)


def is_bv_value(value: object) -> bool:
    """Whether it is a bit-vector value."""
    return isinstance(value, BitVecNumRef)


def is_fp_value(value: object) -> bool:
    """Whether it is a floating-point value."""
    return isinstance(value, FPNumRef)


def is_arith_sort(value: object) -> bool:
    """Whether it is `Int` or `Real`."""
    return isinstance(value, ArithSortRef)


def is_bv_sort(value: object) -> bool:
    """Whether it is a sort of bit-vectors."""
    return isinstance(value, BitVecSortRef)


def is_fp_sort(value: object) -> bool:
    """Whether it is a sort of floats."""
    return isinstance(value, FPSortRef)


def is_array_sort(value: object) -> bool:
    """Whether it is a sort of arrays."""
    return isinstance(value, ArraySortRef)


def is_int(value: object) -> bool:
    """Whether it is an integer."""
    return isinstance(value, ArithRef) and value._sort == INT


def is_real(value: object) -> bool:
    """Whether it is a real."""
    return isinstance(value, ArithRef) and value._sort == REAL


def is_app(value: object) -> bool:
    """Whether it is a term, but no quantifier and none from a text."""
    return isinstance(value, ExprRef) and not isinstance(value, QuantifierRef) and not isinstance(value._head, Source)


def is_const(value: object) -> bool:
    """Whether it is a constant or a value without arguments."""
    return isinstance(value, ExprRef) and is_app(value) and not value._args


def is_true(value: object) -> bool:
    """Whether it is `True`."""
    return _has_head(value, "true")


def is_false(value: object) -> bool:
    """Whether it is `False`."""
    return _has_head(value, "false")


def is_and(value: object) -> bool:
    """Whether it is an `And`."""
    return _has_head(value, "and")


def is_or(value: object) -> bool:
    """Whether it is an `Or`."""
    return _has_head(value, "or")


def is_not(value: object) -> bool:
    """Whether it is a `Not`."""
    return _has_head(value, "not")


def is_implies(value: object) -> bool:
    """Whether it is an `Implies`."""
    return _has_head(value, "=>")


def is_eq(value: object) -> bool:
    """Whether it is an `==`."""
    return _has_head(value, "=")


def is_distinct(value: object) -> bool:
    """Whether it is a `Distinct` or `!=`."""
    return _has_head(value, "distinct")


def is_add(value: object) -> bool:
    """Whether it is a sum of numbers."""
    return _has_head(value, "+")


def is_mul(value: object) -> bool:
    """Whether it is a product of numbers."""
    return _has_head(value, "*")


def is_div(value: object) -> bool:
    """Whether it is a quotient of reals."""
    return _has_head(value, "/")


def is_idiv(value: object) -> bool:
    """Whether it is a quotient of integers."""
    return _has_head(value, "div")


def is_mod(value: object) -> bool:
    """Whether it is a remainder of integers."""
    return _has_head(value, "mod")


def is_le(value: object) -> bool:
    """Whether it is a `<=` of numbers."""
    return _has_head(value, "<=")


def is_lt(value: object) -> bool:
    """Whether it is a `<` of numbers."""
    return _has_head(value, "<")


def is_ge(value: object) -> bool:
    """Whether it is a `>=` of numbers."""
    return _has_head(value, ">=")


def is_gt(value: object) -> bool:
    """Whether it is a `>` of numbers."""
    return _has_head(value, ">")


def is_select(value: object) -> bool:
    """Whether it is a `Select`."""
    return _has_head(value, "select")


def is_store(value: object) -> bool:
    """Whether it is a `Store`."""
    return _has_head(value, "store")


def is_K(value: object) -> bool:
    """Whether it is a constant array."""
    return _has_head(value, "const")


def is_sub(value: object) -> bool:
    """Whether it is a difference of numbers."""
    return isinstance(value, ExprRef) and value._head == "-" and len(value._args) > 1
