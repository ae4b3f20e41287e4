"""Writes terms as SMT-LIB, with the declarations that they need. The solver and the checker both read this text.

Each sort and function gets a symbol that nothing else in scope has, which is its own name where that can be. A subterm
whose text is long gets a symbol too, so that a shared one is written once: by `define-fun`, or by `let` where no
command may stand or a variable may occur.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from . import _roots
from ._arithmetic import Root, real_text
from ._arrays import ArraySortRef
from ._datatypes import DatatypeSortRef
from ._errors import ProbantError
from ._logic import Binder, Source
from ._terms import ExprRef, FuncDeclRef, SortRef

MAX_INLINE = 200  # characters

PLAIN = re.compile(r"[A-Za-z~!$%^&*_+=<>?/][A-Za-z0-9~!@$%^&*_+=<>.?/-]*")
UNWRITABLE = re.compile(r"[|\\\x00-\x1f\x7f\ud800-\udfff]|^[@.]|^$")
# What a declaration would hide, or could not take.
RESERVED = re.compile(
    r"""true|false|not|and|or|xor|=>|=|distinct|ite|[-+*/^]|[<>]=?|div|mod|abs|to_real|to_int|is_int|divisible
    |select|store|const|concat|extract|repeat|(zero|sign)_extend|rotate_(left|right)|int2bv|bv[0-9]+|bv2nat
    |bv(not|neg|n?and|n?or|xn?or|comp|add|sub|mul|[us](div|rem|l[te]|g[te])|smod|shl|[la]shr)
    |fp|fp\..*|to_fp|to_fp_unsigned|RN[EA]|RT[PNZ]|round(Nearest|Toward)\w*|NaN|[-+](oo|zero)|root-obj|is|is-.*|-[0-9.]+
    |Bool|Int|Real|Array|BitVec|FloatingPoint|Float(16|32|64|128)|RoundingMode|String|RegLan|str\..*|re\..*
    |!|_|as|let|forall|exists|match|par|lambda|BINARY|DECIMAL|HEXADECIMAL|NUMERAL|STRING
    |assert|echo|exit|push|pop|reset""",
    re.VERBOSE,
)


def quote(name: str) -> str:
    return name if PLAIN.fullmatch(name) and "-" not in name else f"|{name}|"


@dataclass(frozen=True)
class Verbatim:
    """A command from the user's text that the package has no object for."""

    text: str
    names: tuple[str, ...]  # that it declares
    declares_sorts: bool


class Undeclared(Exception):
    """A term needs a command, where none may stand."""


@dataclass
class _Scope:
    """Of `let`: a whole term, or the body of a quantifier."""

    texts: dict[int, str] = field(default_factory=dict)
    bindings: list[str] | None = None  # none where definitions are used instead


class Script:
    def __init__(self) -> None:
        self.commands: list[str] = []  # that have not been taken yet
        self.symbols: dict[Hashable, str] = {}  # of all that is in scope, oldest first
        self.owners: dict[str, Hashable] = {}  # by symbol, without bars
        self.preludes: dict[Hashable, tuple[str, bool]] = {}  # the command, and whether it must precede a model
        self.elements: dict[FuncDeclRef, str] | None = None  # the abstract values, while nothing may be declared
        self._defined: list[object] = []  # that are known by their ids, which must not be used again
        self._marks: list[tuple[int, int, int, int]] = []
        self._numbers = 0

    def take(self) -> str:
        text = "".join(self.commands)
        self.commands.clear()
        return text

    def copy_names(self) -> Script:
        """For `closed_text`, which uses no definition."""
        other = Script()
        other.symbols = dict(self.symbols)
        other._defined = list(self._defined)
        other._numbers = self._numbers
        other.owners = dict(self.owners)
        other.preludes = dict(self.preludes)
        return other

    def push(self) -> None:
        self._marks.append((len(self.symbols), len(self.owners), len(self.preludes), len(self._defined)))

    def pop(self) -> None:
        *sizes, defined = self._marks.pop()
        tables: tuple[dict[Any, Any], ...] = (self.symbols, self.owners, self.preludes)
        for table, size in zip(tables, sizes, strict=True):
            while len(table) > size:
                table.popitem()
        del self._defined[defined:]

    # Symbols.

    def _name(self, key: Hashable, wish: str) -> str:
        name = wish = UNWRITABLE.sub("?", wish)
        while name in self.owners or RESERVED.fullmatch(name):
            self._numbers += 1
            name = f"_{wish}!{self._numbers}" if RESERVED.fullmatch(wish + "!") else f"{wish}!{self._numbers}"
        self.owners[name] = key
        self.symbols[key] = quote(name)
        return self.symbols[key]

    def _require_commands(self) -> None:
        if self.elements is not None:
            raise Undeclared

    def _declare_sorts(self, key: Hashable, command: str) -> None:
        self.commands.append(command)
        self.preludes[key] = (command, True)

    def sort(self, sort: SortRef) -> str:
        if isinstance(sort._key, str):
            return sort._key
        if isinstance(sort, ArraySortRef):
            return f"(Array {self.sort(sort._index)} {self.sort(sort._element)})"
        if sort not in self.symbols:
            self._require_commands()
            if isinstance(sort, DatatypeSortRef):
                self._declare_datatypes(sort._group)
            else:
                self._declare_sorts(sort, f"(declare-sort {self._name(sort, sort._name)} 0)\n")
        return self.symbols[sort]

    def _declare_datatypes(self, group: Sequence[DatatypeSortRef]) -> None:
        names = " ".join(f"({self._name(sort, sort._name)} 0)" for sort in group)
        bodies = []
        for sort in group:
            constructors = []
            for position, constructor in enumerate(sort._constructors):
                symbol = self._name(constructor, constructor._name)
                self.symbols[sort.recognizer(position)] = f"(_ is {symbol})"
                fields = (
                    f" ({self._name(each, each._name)} {self.sort(each._range)})" for each in sort._selectors[position]
                )
                constructors.append(f"({symbol}{''.join(fields)})")
            bodies.append(f"({' '.join(constructors)})")
        self._declare_sorts(group[0], f"(declare-datatypes ({names}) ({' '.join(bodies)}))\n")

    def function(self, function: FuncDeclRef) -> str:
        if self.elements is not None and function in self.elements:
            return self.elements[function]
        if function not in self.symbols:
            domain = " ".join(map(self.sort, function._domain))
            result = self.sort(function._range)
            if function not in self.symbols:  # else it has come with its datatype
                self._require_commands()
                self.commands.append(f"(declare-fun {self._name(function, function._name)} ({domain}) {result})\n")
        return self.symbols[function]

    def root(self, root: Root) -> str:
        """A script cannot spell an irrational number, so it is a constant that can have no other value."""
        if root not in self.symbols:
            self._require_commands()
            symbol = self._name(root, "root")
            monomials = " ".join(
                f"(* 1.0 {real_text(Fraction(coefficient))}{f' {symbol}' * degree})"
                for degree, coefficient in enumerate(root.polynomial)
            )
            low, high = map(real_text, _roots.isolate(root.polynomial, root.index))
            self.commands.append(
                f"(declare-fun {symbol} () Real)\n(assert (and (= (+ {monomials}) 0.0) (< {low} {symbol} {high})))\n"
            )
        return self.symbols[root]

    def _provide(self, context: Sequence[SortRef | FuncDeclRef | Verbatim]) -> None:
        """Declares what a text of the user's may mention, under exactly the names that it has there."""
        key = ("context", id(context))
        if key in self.symbols or not context:
            return
        for entry in context:
            if isinstance(entry, Verbatim):
                self._write_verbatim(entry)
                continue
            self.sort(entry) if isinstance(entry, SortRef) else self.function(entry)
            members = [entry]
            if isinstance(entry, DatatypeSortRef):
                members += [*entry._constructors, *(each for row in entry._selectors for each in row)]
            self._require_free(each._name for each in members if self.symbols[each] != quote(each._name))
        self.symbols[key] = ""
        self._defined.append(context)

    def _write_verbatim(self, command: Verbatim) -> None:
        if command in self.symbols:
            return
        self._require_commands()
        self._require_free(name for name in command.names if name in self.owners or RESERVED.fullmatch(name))
        self.symbols[command] = ""
        self.owners.update(dict.fromkeys(command.names, command))
        self.commands.append(command.text + "\n")
        self.preludes[command] = (command.text + "\n", command.declares_sorts)

    @staticmethod
    def _require_free(clashes: Iterable[str]) -> None:
        for name in clashes:
            raise ProbantError(f"the text declares {name!r}, which is a theory's name or has another meaning here")

    # Terms.

    def text(self, term: ExprRef) -> str:
        """For the next command. What it needs is appended to the commands."""
        return self._write(term, _Scope())

    def closed_text(self, term: ExprRef) -> str:
        """The same without definitions."""
        scope = _Scope(bindings=[])
        return self._close(scope, self._write(term, scope))

    @staticmethod
    def _close(scope: _Scope, text: str) -> str:
        return "".join(scope.bindings or ()) + text + ")" * len(scope.bindings or ())

    def _write(self, root: ExprRef, outer: _Scope) -> str:
        # An entry is a term, its scope, and once its arguments are pending, theirs.
        pending: list[tuple[ExprRef, _Scope, _Scope | None]] = [(root, outer, None)]
        while pending:
            term, scope, inner = pending.pop()
            key = id(term)
            if inner is not None:
                text = self._apply(term, [inner.texts[id(arg)] for arg in term._args], inner)
                scope.texts[key] = (
                    text if len(text) <= MAX_INLINE or term is root else self._abbreviate(term, text, scope)
                )
            elif key in scope.texts:
                continue
            elif not term._args:
                scope.texts[key] = term._head if isinstance(term._head, str) else self._symbol(term._head)
            elif scope.bindings is None and key in self.symbols:
                scope.texts[key] = self.symbols[key]
            else:
                inner = self._bind(term._head) if isinstance(term._head, Binder) else scope
                pending.append((term, scope, inner))
                pending.extend([(arg, inner, None) for arg in reversed(term._args)])
        return outer.texts[id(root)]

    def _bind(self, binder: Binder) -> _Scope:
        for variable in binder.variables:
            if variable not in self.symbols:
                self._name(variable, variable._name)
        return _Scope(bindings=[])

    def _symbol(self, head: Hashable) -> str:
        if isinstance(head, FuncDeclRef):
            if isinstance(head._kind, tuple) and head not in self.symbols:
                raise ProbantError(f"the variable {head} is used outside its quantifier")
            return self.function(head)
        if isinstance(head, Root):
            return self.root(head)
        assert isinstance(head, Source)
        self._provide(head.context)
        return head.text

    def _apply(self, term: ExprRef, args: list[str], inner: _Scope) -> str:
        head = term._head
        if isinstance(head, Binder):
            variables = "".join(f"({self.symbols[each]} {self.sort(each._range)})" for each in head.variables)
            body, rest = args[0], iter(args[1:])
            patterns = "".join(
                f" :pattern ({' '.join(next(rest) for _ in range(size))})" for size in head.pattern_sizes
            )
            return f"({head.word} ({variables}) {self._close(inner, f'(! {body}{patterns})' if patterns else body)})"
        if head == "const":
            return f"((as const {self.sort(term._sort)}) {args[0]})"
        return f"({head if isinstance(head, str) else self._symbol(head)} {' '.join(args)})"

    def _abbreviate(self, term: ExprRef, text: str, scope: _Scope) -> str:
        self._numbers += 1
        if scope.bindings is not None:
            symbol = self._name(("binding", self._numbers), f"t!{self._numbers}")
            scope.bindings.append(f"(let (({symbol} {text})) ")
            return symbol
        sort = self.sort(term._sort)
        symbol = self._name(id(term), f"t!{self._numbers}")
        self._defined.append(term)
        self.commands.append(f"(define-fun {symbol} () {sort} {text})\n")
        return symbol
