"""Arrays."""

from __future__ import annotations

from typing import Any, cast

from ._arithmetic import as_term
from ._errors import ProbantError, unsupported
from ._terms import ExprRef, Operand, SortRef, constant, describe, make, require_sort


class ArraySortRef(SortRef):
    """The arrays from one sort to another."""

    __slots__ = ("_element", "_index")

    def __init__(self, index: SortRef, element: SortRef) -> None:
        super().__init__(f"Array({index}, {element})", ("Array", index, element))
        self._index = index
        self._element = element

    def domain(self) -> SortRef:
        return self._index

    def range(self) -> SortRef:
        return self._element


class ArrayRef(ExprRef):
    """An array, which has an element at every index. `a[i]` reads one."""

    __slots__ = ()
    __iter__ = None  # else Python would read a[0], a[1] and so on for ever
    _sort: ArraySortRef

    def domain(self) -> SortRef:
        return self._sort._index

    def range(self) -> SortRef:
        return self._sort._element

    def __getitem__(self, index: Operand) -> Any:
        return make("select", (self, self.domain().cast(index)), self.range())


ArraySortRef._term = ArrayRef


def ArraySort(*sorts: SortRef) -> ArraySortRef:
    """The arrays from the first sort to the second."""
    if len(sorts) > 2:
        raise unsupported("an array with several indices")
    if len(sorts) < 2:
        raise ProbantError("an array needs the sorts of its indices and its elements")
    return ArraySortRef(*map(require_sort, sorts))


def Array(name: str | int, *sorts: SortRef) -> ArrayRef:
    """A constant that is an array from the first sort to the second."""
    return cast(ArrayRef, constant(name, ArraySort(*sorts)))


def _array(value: object) -> ArrayRef:
    if not isinstance(value, ArrayRef):
        raise ProbantError(f"sort mismatch: expected an array, but got {describe(value)}")
    return value


def Select(array: ArrayRef, index: Operand) -> Any:
    """The same as `array[index]`."""
    return _array(array)[index]


def Store(array: ArrayRef, index: Operand, element: Operand) -> ArrayRef:
    """The array with this element at this index."""
    return ArrayRef("store", (array, _array(array).domain().cast(index), array.range().cast(element)), array._sort)


Update = Store


def K(index: SortRef, element: Operand) -> ArrayRef:
    """The array that has this element at every index of the sort."""
    term = as_term(element)
    return ArrayRef("const", (term,), ArraySort(index, term._sort))
