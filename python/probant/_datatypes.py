"""Algebraic datatypes, enumerations and tuples."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ._errors import ProbantError
from ._terms import BOOL, ExprRef, FuncDeclRef, SortRef, as_name, flatten, require_sort


class DatatypeSortRef(SortRef):
    """A datatype. Its constructors, their fields and `is_CONSTRUCTOR` are its attributes."""

    def __init__(self, name: str, key: Hashable) -> None:
        super().__init__(name, key)
        self._hash = hash(key)
        self._group: Sequence[DatatypeSortRef] = ()  # those that are declared together
        self._constructors: list[FuncDeclRef] = []
        self._selectors: list[list[FuncDeclRef]] = []

    def __hash__(self) -> int:
        return self._hash

    def num_constructors(self) -> int:
        return len(self._constructors)

    def constructor(self, position: int) -> FuncDeclRef:
        return self._constructors[position]

    def recognizer(self, position: int) -> FuncDeclRef:
        """The test for one constructor."""
        return FuncDeclRef(f"is_{self._constructors[position]._name}", (self,), BOOL, "recognizer")

    def accessor(self, position: int, field: int) -> FuncDeclRef:
        """The function that gives one field of one constructor."""
        return self._selectors[position][field]

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


class DatatypeRef(ExprRef):
    """A term of a datatype."""

    __slots__ = ()


DatatypeSortRef._term = DatatypeRef


class Datatype:
    """Gathers the constructors of a datatype, for `create` or `CreateDatatypes`."""

    def __init__(self, name: str) -> None:
        self.name = as_name(name)
        self.constructors: list[tuple[str, tuple[tuple[str, SortRef | Datatype], ...]]] = []

    def declare(self, name: str, *fields: tuple[str, SortRef | Datatype]) -> None:
        """Adds a constructor. A field is a name and a sort, which may be a `Datatype` that is created with this one."""
        for field in fields:
            if not isinstance(field, tuple) or len(field) != 2 or not isinstance(field[1], SortRef | Datatype):
                raise ProbantError(f"a field must be a pair of a name and a sort, but is {field!r}")
        self.constructors.append((as_name(name), tuple((as_name(label), sort) for label, sort in fields)))

    def create(self) -> DatatypeSortRef:
        """The sort."""
        return CreateDatatypes(self)[0]

    def __repr__(self) -> str:
        return f"Datatype({self.name}, {[name for name, _ in self.constructors]})"


def _shape(plans: Sequence[Datatype]) -> list[tuple[str, Any]]:
    """The plans with positions in place of the datatypes, which is what tells groups apart."""

    def place(sort: SortRef | Datatype) -> SortRef | int:
        if isinstance(sort, Datatype) and sort not in plans:
            raise ProbantError(f"the datatype {sort.name} is a field, but is not created with the others")
        return plans.index(sort) if isinstance(sort, Datatype) else sort

    return [
        (
            plan.name,
            tuple((name, tuple((label, place(sort)) for label, sort in fields)) for name, fields in plan.constructors),
        )
        for plan in plans
    ]


def _require_values(shape: list[tuple[str, Any]]) -> None:
    inhabited: set[int] = set()
    for _ in shape:
        for position, (_, constructors) in enumerate(shape):
            if any(
                all(not isinstance(sort, int) or sort in inhabited for _, sort in fields) for _, fields in constructors
            ):
                inhabited.add(position)
    for position, (name, constructors) in enumerate(shape):
        if position not in inhabited:
            raise ProbantError(f"the datatype {name} has no value")
        if len({constructor for constructor, _ in constructors}) < len(constructors):
            raise ProbantError(f"two constructors of {name} have one name")


def CreateDatatypes(*datatypes: Datatype | Iterable[Datatype]) -> tuple[DatatypeSortRef, ...]:
    """The sorts of datatypes that may have each other as fields."""
    plans = flatten(datatypes)
    if not plans or not all(isinstance(plan, Datatype) for plan in plans):
        raise ProbantError("expected one or more Datatype objects")
    shape = _shape(plans)
    _require_values(shape)
    whole = tuple(shape)
    group = tuple(DatatypeSortRef(name, (position, whole)) for position, (name, _) in enumerate(shape))
    for sort, (_, constructors) in zip(group, shape, strict=True):
        sort._group = group
        for position, (name, fields) in enumerate(constructors):
            domain = tuple(group[each] if isinstance(each, int) else each for _, each in fields)
            constructor = FuncDeclRef(name, domain, sort, "constructor")
            # Fields of one name are still different functions.
            selectors = [
                FuncDeclRef(label, (sort,), domain[place], f"selector {position} {place}")
                for place, (label, _) in enumerate(fields)
            ]
            sort._constructors.append(constructor)
            sort._selectors.append(selectors)
            members = {name: constructor if fields else constructor(), f"is_{name}": sort.recognizer(position)}
            vars(sort).update(members | {selector._name: selector for selector in selectors})
    return group


def EnumSort(name: str, values: Iterable[str]) -> tuple[DatatypeSortRef, list[Any]]:
    """A sort with exactly these different values, and the values."""
    plan = Datatype(name)
    for value in values:
        plan.declare(value)
    sort = plan.create()
    return sort, [constructor() for constructor in sort._constructors]


def TupleSort(name: str, sorts: Iterable[SortRef]) -> tuple[DatatypeSortRef, FuncDeclRef, list[FuncDeclRef]]:
    """A sort of tuples, its constructor, and the functions that give its fields."""
    plan = Datatype(name)
    plan.declare(name, *((f"project{place}", require_sort(sort)) for place, sort in enumerate(sorts)))
    sort = plan.create()
    return sort, sort._constructors[0], list(sort._selectors[0])
