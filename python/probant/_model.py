"""Models. Nothing is evaluated here: each value comes from a reply that the checker has confirmed.

A model keeps the reply to `get-model`, and so outlasts its solver. While that solver still stands at its query, a term
is evaluated there. Afterwards a new solver gets the model's definitions, and evaluates it.
"""

from __future__ import annotations

import weakref
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._arithmetic import Root, as_term
from ._errors import ProbantError, missing_attribute
from ._link import Link, Settings
from ._logic import Source, is_free_constant
from ._script import Undeclared
from ._syntax import Tree, read_reply, spell, unquote
from ._terms import ExprRef, FuncDeclRef, Operand, SortRef, describe, make, subterms, transform
from ._values import NoValue, element, is_element, read_root, read_value


class FuncEntry:
    """One point of a function in a model."""

    def __init__(self, row: list[Any]) -> None:
        self._row = row

    def num_args(self) -> int:
        return len(self._row) - 1

    def arg_value(self, position: int) -> Any:
        return self._row[:-1][position]

    def value(self) -> Any:
        return self._row[-1]

    def as_list(self) -> list[Any]:
        """The arguments, and then the value."""
        return list(self._row)

    def __repr__(self) -> str:
        point = ", ".join(map(repr, self._row[:-1]))
        return f"{point if self.num_args() == 1 else f'({point})'} -> {self.value()}"


class FuncInterp:
    """A function in a model: some points, and its value elsewhere, which under quantifiers may be a term."""

    def __init__(self, arity: int, entries: list[FuncEntry], otherwise: ExprRef) -> None:
        self._arity = arity
        self._entries = entries
        self._otherwise = otherwise

    def arity(self) -> int:
        return self._arity

    def num_entries(self) -> int:
        return len(self._entries)

    def entry(self, position: int) -> FuncEntry:
        return self._entries[position]

    def else_value(self) -> Any:
        return self._otherwise

    def as_list(self) -> list[Any]:
        """Each point as a list, and then the value elsewhere."""
        return [*(entry.as_list() for entry in self._entries), self._otherwise]

    def __repr__(self) -> str:
        return f"[{', '.join([*map(repr, self._entries), f'else -> {self._otherwise}'])}]"


class ModelRef:
    """Values that make the assertions true, as the checker has verified. Later calls on its solver do not change it."""

    def __init__(self, link: Link) -> None:
        self._text = link.run("(get-model)\n")
        self._names = link.script.copy_names()
        self._link = weakref.ref(link)
        self._query = link.queries

    @cached_property
    def _definitions(self) -> list[Tree]:
        return read_reply(self._text)

    @cached_property
    def _by_function(self) -> dict[FuncDeclRef, Tree]:
        owners = ((self._names.owners.get(unquote(each[1])), each) for each in self._definitions)
        return {
            owner: each
            for owner, each in owners
            if isinstance(owner, FuncDeclRef) and owner._kind in ("declared", "fresh")
        }

    @cached_property
    def _sizes(self) -> dict[SortRef, int]:
        """As section 13 of the certificate format says."""
        sizes = {sort: 1 for sort in self._names.symbols if type(sort) is SortRef}

        def note(symbol: Tree, size: int) -> None:
            sort = self._names.owners.get(unquote(symbol))
            if isinstance(sort, SortRef):
                sizes[sort] = max(sizes[sort], size)

        for line in self._text.splitlines():
            if line.lstrip().startswith("; cardinality of "):
                symbol, size = line.lstrip().removeprefix("; cardinality of ").rsplit(" is ", 1)
                note(symbol, int(size))
        spell(
            self._definitions,
            lambda tree: note(tree[2], int(str(tree[1]).lstrip("@")) + 1) if is_element(tree) else None,
        )
        return sizes

    # Looking up.

    def decls(self) -> list[FuncDeclRef]:
        """The constants and functions of the assertions."""
        return list(self._by_function)

    def sorts(self) -> list[SortRef]:
        """The declared sorts of the assertions."""
        return list(self._sizes)

    def num_sorts(self) -> int:
        return len(self._sizes)

    def get_sort(self, position: int) -> SortRef:
        return self.sorts()[position]

    def get_universe(self, sort: SortRef) -> list[Any] | None:
        """The elements of a declared sort."""
        return [element(sort, index)() for index in range(self._sizes[sort])] if sort in self._sizes else None

    def get_interp(self, function: FuncDeclRef | ExprRef) -> Any:
        """The value of a constant, or the `FuncInterp` of a function. It is `None` if the assertions do not have it."""
        if isinstance(function, ExprRef) and not function._args:
            function = function.decl()
        if not isinstance(function, FuncDeclRef):
            raise ProbantError(f"expected a constant or a function, but got {describe(function)}; use eval for a term")
        if function not in self._by_function:
            return None
        body = self._by_function[function][4]
        try:
            return (
                self._read_table(function, body) if function._domain else read_value(body, function._range, self._names)
            )
        except NoValue:
            term = make(Source(spell(body)), (), function._range)
            return FuncInterp(function.arity(), [], term) if function._domain else term

    def _read_table(self, function: FuncDeclRef, body: Tree) -> FuncInterp:
        entries = []
        parameters = self._by_function[function][2]
        while len(body) == 4 and body[0] == "ite":
            equations = body[1][1:] if body[1][0] == "and" else [body[1]]
            if [each[:2] for each in equations] != [["=", parameter[0]] for parameter in parameters]:
                raise NoValue
            texts = [*(each[2] for each in equations), body[2]]
            sorts = [*function._domain, function._range]
            entries.append(
                FuncEntry([read_value(text, sort, self._names) for text, sort in zip(texts, sorts, strict=True)])
            )
            body = body[3]
        return FuncInterp(function.arity(), entries, read_value(body, function._range, self._names))

    def __getitem__(self, key: int | FuncDeclRef | ExprRef | SortRef) -> Any:
        """`get_interp`; for a sort `get_universe`; and for a number that one of `decls`."""
        if isinstance(key, int):
            return self.decls()[key]
        return self.get_universe(key) if isinstance(key, SortRef) else self.get_interp(key)

    def __len__(self) -> int:
        return len(self._by_function)

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self._by_function)

    def __contains__(self, function: object) -> bool:
        return (function._head if isinstance(function, ExprRef) else function) in self._by_function

    def sexpr(self) -> str:
        """The text that the checker has confirmed."""
        return self._text

    def __repr__(self) -> str:
        parts = [f"{function} = {self[function]}" for function in self]
        return "[" + (", " if sum(map(len, parts)) < 100 else ",\n ").join(parts) + "]"

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            raise missing_attribute(self, name, "ctx project project_with_witness translate update_value")

    # Evaluating.

    def eval(self, term: Operand, model_completion: bool = False) -> Any:
        """The value of a term.

        With `model_completion`, what the assertions do not have gets a default value. Without, such a term only gets
        values for its other constants.
        """
        whole = as_term(term)
        if is_free_constant(whole) and whole in self:
            return self[whole]
        heads = [part._head for part in subterms(whole)]
        is_open = any(
            isinstance(head, FuncDeclRef) and head._kind in ("declared", "fresh") and head not in self for head in heads
        )
        if is_open and not model_completion:
            return transform(whole, lambda part: self[part] if is_free_constant(part) else None)
        link = self._link()
        if link is not None and link.is_ours() and link.queries == self._query:
            try:
                return self._ask(
                    link, whole, {head for head in heads if isinstance(head, FuncDeclRef) and head._kind == "element"}
                )
            except Undeclared:
                pass
        return self._ask_anew(whole)

    evaluate = eval

    def _ask(self, link: Link, term: ExprRef, elements: set[FuncDeclRef]) -> Any:
        script = link.script
        script.push()
        script.elements = {}
        try:
            for each in elements:
                script.elements[each] = f"(as @{each._name.rsplit('!', 1)[1]} {script.sort(each._range)})"
            text = script.closed_text(term)
        finally:
            script.elements = None
            script.pop()
        return read_value(read_reply(link.run(f"(get-value ({text}))\n"))[0][1], term._sort, script)

    def _ask_anew(self, term: ExprRef) -> Any:
        """Each element is a constant there, and has another number."""
        script = self._names.copy_names()
        for key in [
            key
            for key in script.symbols
            if isinstance(key, Root) or (isinstance(key, FuncDeclRef) and key._kind == "element")
        ]:
            del script.symbols[key]
        script.commands += [command for command, is_first in script.preludes.values() if is_first]
        elements = [element(sort, index) for sort, size in self._sizes.items() for index in range(size)]
        for sort in self._sizes:
            symbols = [script.function(each) for each in elements if each._range == sort]
            script.commands.append(f"(assert (distinct {' '.join(symbols)}))\n" * (len(symbols) > 1))

        def pin(tree: list[Tree]) -> str | None:
            if tree[:1] == ["root-obj"]:
                return script.root(read_root(tree))
            sort = script.owners.get(unquote(tree[2])) if is_element(tree) else None
            return script.function(element(sort, int(str(tree[1]).lstrip("@")))) if isinstance(sort, SortRef) else None

        for definition in self._definitions:
            script.commands.append(spell(definition, pin) + "\n")
        script.commands += [
            command for command, is_first in script.preludes.values() if not is_first and command.startswith("(define-")
        ]
        asked = [script.closed_text(term), *map(script.function, elements)]
        link = Link(Settings(), script)
        answer, reason = link.check([])
        if answer != "sat":
            raise ProbantError(f"the term cannot be evaluated in a model that its solver has left: {reason or answer}")
        value, *numbers = (pair[1] for pair in read_reply(link.run(f"(get-value ({' '.join(asked)}))\n")))
        old = {
            read_value(number, each._range, script)._head: each for number, each in zip(numbers, elements, strict=True)
        }
        return read_value(
            value, term._sort, script, lambda sort, index: old.get(element(sort, index), element(sort, 0))
        )
