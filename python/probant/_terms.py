"""Sorts, functions and terms in general, and the Booleans.

They are immutable, belong to no solver, and are compared by structure. A term is a head, arguments and a sort. The head
is an operator or a value as SMT-LIB writes it, or else an object. Nothing here recurses over the depth of a term.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

from ._errors import ProbantError, missing_attribute

if TYPE_CHECKING:
    from ._arithmetic import ArithRef

Operand: TypeAlias = "ExprRef | bool | int | float | Fraction | str"


class AstRef:
    """A sort, a function or a term."""

    __slots__ = ()

    def eq(self, other: AstRef) -> bool:
        """Whether the two are built alike."""
        return self == other

    def hash(self) -> int:
        """The same number for all that are built alike."""
        return hash(self)

    def get_id(self) -> int:
        """The same as `hash`, which has 64 bits."""
        return hash(self)

    def __copy__(self) -> AstRef:
        return self

    def __deepcopy__(self, memo: object) -> AstRef:
        return self

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            raise missing_attribute(self, name, "ast as_ast ctx ctx_ref kind params serialize translate default")


class SortRef(AstRef):
    """A sort. This class itself is for those of `DeclareSort`."""

    __slots__ = ("_key", "_name")
    _term: ClassVar[type[ExprRef]]

    def __init__(self, name: str, key: Hashable) -> None:
        self._name = name
        self._key = key

    def name(self) -> str:
        return self._name

    def cast(self, value: Operand) -> ExprRef:
        """The value as a term of this sort."""
        if isinstance(value, ExprRef) and value._sort == self:
            return value
        raise ProbantError(f"sort mismatch: expected {self}, but got {describe(value)}")

    def sexpr(self) -> str:
        """As SMT-LIB writes it."""
        from ._script import Script

        return Script().sort(self)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, SortRef) and self._key == other._key)

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return self._name


class FuncDeclRef(AstRef):
    """A function or a constant. Two with one name and the same sorts are the same."""

    __slots__ = ("_domain", "_hash", "_kind", "_name", "_range")

    def __init__(self, name: str, domain: tuple[SortRef, ...], result: SortRef, kind: Hashable = "declared") -> None:
        self._name = name
        self._domain = domain
        self._range = result
        # Or "fresh", "constructor", "selector N M", "recognizer", "operator", "element"; a pair for a bound variable.
        self._kind = kind
        self._hash = hash((name, domain, result, kind))

    def name(self) -> str:
        return self._name

    def arity(self) -> int:
        return len(self._domain)

    def domain(self, position: int) -> SortRef:
        """The sort of one argument."""
        return self._domain[position]

    def range(self) -> SortRef:
        """The sort of the result."""
        return self._range

    def __call__(self, *arguments: Any) -> Any:
        given = flatten(arguments)
        if len(given) != len(self._domain):
            raise ProbantError(f"{self._name} takes {len(self._domain)} arguments, but got {len(given)}")
        args = tuple(sort.cast(value) for sort, value in zip(self._domain, given, strict=True))
        return make(self._name if self._kind == "operator" else self, args, self._range)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, FuncDeclRef)
            and (self._name, self._kind, self._range, self._domain)
            == (other._name, other._kind, other._range, other._domain)
        )

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return self._name


class ExprRef(AstRef):
    """A term. `==` and `!=` make formulas; `eq` compares."""

    __slots__ = ("_args", "_hash", "_head", "_sort")
    __array_ufunc__ = None  # so that a number of NumPy on the left leaves the operator to the term

    def __init__(self, head: Hashable, args: tuple[ExprRef, ...], sort: SortRef) -> None:
        self._head = head
        self._args = args
        self._sort = sort
        self._hash = hash((head, args))

    def sort(self) -> Any:
        return self._sort

    def num_args(self) -> int:
        return len(self._args)

    def arg(self, position: int) -> Any:
        return self._args[position]

    def children(self) -> list[Any]:
        return list(self._args)

    def decl(self) -> FuncDeclRef:
        """Its function or operator. An operator has the name that SMT-LIB gives it."""
        if isinstance(self._head, FuncDeclRef):
            return self._head
        if not isinstance(self._head, str):
            raise ProbantError(f"{self} is no application")
        return FuncDeclRef(self._head, tuple(arg._sort for arg in self._args), self._sort, "operator")

    def sexpr(self) -> str:
        """As SMT-LIB writes it."""
        from ._script import Script

        return Script().closed_text(self)

    def eq(self, other: AstRef) -> bool:
        if not isinstance(other, ExprRef):
            return False
        met = set()
        pending = [(self, other)]
        while pending:
            a, b = pending.pop()
            if a is b or (id(a), id(b)) in met:
                continue
            if a._hash != b._hash or a._head != b._head or a._sort != b._sort or len(a._args) != len(b._args):
                return False
            met.add((id(a), id(b)))
            pending.extend(zip(a._args, b._args, strict=True))
        return True

    def _pair(self, other: Operand) -> tuple[ExprRef, ExprRef]:
        """The two as terms of one sort."""
        return self, self._sort.cast(other)

    def __eq__(self, other: object) -> BoolRef:  # type: ignore[override]
        if other is None:
            return False  # type: ignore[return-value]
        return BoolRef("=", self._pair(other), BOOL)  # type: ignore[arg-type]

    def __ne__(self, other: object) -> BoolRef:  # type: ignore[override]
        if other is None:
            return True  # type: ignore[return-value]
        return BoolRef("distinct", self._pair(other), BOOL)  # type: ignore[arg-type]

    def __hash__(self) -> int:
        return self._hash

    def __bool__(self) -> bool:
        """Python's own containers compare with `==`, so that is decided by structure, as in z3py."""
        if self._head == "=":
            return self._args[0].eq(self._args[1])
        if self._head in ("true", "false"):
            return self._head == "true"
        raise ProbantError(f"the term {self} has no truth value in Python: use If, And, Or or Not, or ask a Solver")

    def __repr__(self) -> str:
        from ._notation import show

        return show(self)


class BoolSortRef(SortRef):
    """The sort of formulas."""

    __slots__ = ()

    def cast(self, value: Operand) -> BoolRef:
        if isinstance(value, BoolRef):
            return value
        if isinstance(value, bool):
            return TRUE if value else FALSE
        raise ProbantError(f"sort mismatch: expected Bool, but got {describe(value)}")


class BoolRef(ExprRef):
    """A formula. `&`, `|`, `^` and `~` are the connectives. In arithmetic it counts as 1 or 0."""

    __slots__ = ()

    def _count(self) -> ArithRef:
        from ._arithmetic import INT

        return INT.cast(self)

    def _pair(self, other: Operand) -> tuple[ExprRef, ExprRef]:
        return (self, BOOL.cast(other)) if isinstance(other, BoolRef | bool) else self._count()._pair(other)

    def __and__(self, other: BoolRef | bool) -> BoolRef:
        return BoolRef("and", (self, BOOL.cast(other)), BOOL)

    def __or__(self, other: BoolRef | bool) -> BoolRef:
        return BoolRef("or", (self, BOOL.cast(other)), BOOL)

    def __xor__(self, other: BoolRef | bool) -> BoolRef:
        return BoolRef("xor", (self, BOOL.cast(other)), BOOL)

    def __invert__(self) -> BoolRef:
        return BoolRef("not", (self,), BOOL)

    def __add__(self, other: Operand) -> ArithRef:
        return self._count() + other

    def __radd__(self, other: Operand) -> ArithRef:
        return self._count().__radd__(other)

    def __mul__(self, other: Operand) -> ArithRef:
        return self._count() * other

    def __rmul__(self, other: Operand) -> ArithRef:
        return self._count().__rmul__(other)

    def py_value(self) -> bool | None:
        """Of `True` or `False`; else `None`."""
        return self._head == "true" if self._head in ("true", "false") else None


SortRef._term = ExprRef
BoolSortRef._term = BoolRef
BOOL = BoolSortRef("Bool", "Bool")
TRUE = BoolRef("true", (), BOOL)
FALSE = BoolRef("false", (), BOOL)


def make(head: Hashable, args: tuple[ExprRef, ...], sort: SortRef) -> Any:
    """A term of the class that suits its sort. Nothing is checked."""
    return sort._term(head, args, sort)


def describe(value: object) -> str:
    if isinstance(value, ExprRef):
        return f"{value} of sort {value._sort}"
    return f"a Python {type(value).__name__}"


def flatten(arguments: Sequence[Any]) -> Sequence[Any]:
    """One collection stands for its members, as in `And([p, q])`."""
    if len(arguments) == 1 and not isinstance(arguments[0], AstRef | str) and isinstance(arguments[0], Iterable):
        return tuple(arguments[0])
    return arguments


def split_names(names: str | Iterable[str]) -> list[str]:
    return names.split() if isinstance(names, str) else list(names)


def require_sort(value: object) -> SortRef:
    if not isinstance(value, SortRef):
        raise ProbantError(f"expected a sort, but got {describe(value)}")
    return value


def as_name(name: str | int) -> str:
    if not isinstance(name, str | int):
        raise ProbantError(f"a name must be a string, but got {describe(name)}")
    return name if isinstance(name, str) else f"k!{name}"


def constant(name: str | int, sort: SortRef) -> Any:
    return sort._term(FuncDeclRef(as_name(name), (), sort), (), sort)


def subterms(root: ExprRef) -> Iterator[ExprRef]:
    """Each object once, after its arguments."""
    met = set()
    pending = [(root, False)]
    while pending:
        term, is_ready = pending.pop()
        if is_ready:
            yield term
        elif id(term) not in met:
            met.add(id(term))
            pending.append((term, True))
            pending.extend((arg, False) for arg in reversed(term._args))


def transform(root: ExprRef, replace: Callable[[ExprRef], ExprRef | None]) -> Any:
    """With each subterm replaced for which `replace` gives a term, which must have its sort."""
    images: dict[int, ExprRef] = {}
    for term in subterms(root):
        image = replace(term)
        if image is None:
            args = tuple(images[id(arg)] for arg in term._args)
            is_same = all(new is old for new, old in zip(args, term._args, strict=True))
            image = term if is_same else type(term)(term._head, args, term._sort)
        images[id(term)] = image
    return images[id(root)]
