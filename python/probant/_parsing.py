"""Takes assertions from SMT-LIB text.

Their terms are not translated: the solver and the checker read the user's own words. Only the declarations become
objects, so that a constant of the text is the Python constant with its name and sort.
"""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from . import _native
from ._arithmetic import INT, REAL
from ._arrays import ArraySort
from ._bitvectors import BitVecSort
from ._datatypes import CreateDatatypes, Datatype
from ._errors import ProbantError, UnsupportedError
from ._floats import MODE, Float16, Float32, Float64, Float128, FPSort
from ._logic import DeclareSort, Source
from ._regexes import REGEX
from ._script import Script, Verbatim
from ._strings import STRING
from ._syntax import TOKEN, Tree, place_of, read_lists, unquote
from ._terms import BOOL, BoolRef, ExprRef, FuncDeclRef, SortRef

THEORY_SORTS: Mapping[str, SortRef] = {
    "Bool": BOOL,
    "Int": INT,
    "Real": REAL,
    "RoundingMode": MODE,
    "Float16": Float16(),
    "Float32": Float32(),
    "Float64": Float64(),
    "Float128": Float128(),
    "String": STRING,
    "RegLan": REGEX,
}
MAX_SORT_DEPTH = 100


class _Foreign(Exception):
    """The package has no object for it, so its command is passed on as it is."""


class _Declarations:
    def __init__(self, given: Sequence[SortRef | FuncDeclRef]) -> None:
        self.sorts = {**THEORY_SORTS, **{each._name: each for each in given if isinstance(each, SortRef)}}
        self.context: list[SortRef | FuncDeclRef | Verbatim] = list(given)

    def sort(self, tree: Tree, depth: int = 0) -> SortRef:
        if isinstance(tree, str) and unquote(tree) in self.sorts:
            return self.sorts[unquote(tree)]
        if tree[:2] == ["_", "BitVec"]:
            return BitVecSort(int(str(tree[2])))
        if tree[:2] == ["_", "FloatingPoint"]:
            return FPSort(int(str(tree[2])), int(str(tree[3])))
        if tree[:1] == ["Array"] and len(tree) == 3 and depth < MAX_SORT_DEPTH:
            return ArraySort(self.sort(tree[1], depth + 1), self.sort(tree[2], depth + 1))
        raise _Foreign

    def datatypes(self, names: Sequence[Tree], bodies: Sequence[Tree]) -> Sequence[SortRef]:
        plans = {unquote(name): Datatype(unquote(name)) for name in names}
        if not plans or len(plans) != len(bodies):
            raise _Foreign
        for plan, body in zip(plans.values(), bodies, strict=True):
            for constructor in body:
                if isinstance(constructor, str):
                    raise _Foreign
                fields = (
                    (unquote(field[0]), plans.get(unquote(field[1])) or self.sort(field[1]))
                    for field in constructor[1:]
                )
                plan.declare(unquote(constructor[0]), *fields)
        return CreateDatatypes(*plans.values())

    def objects(self, command: list[Tree]) -> Sequence[SortRef | FuncDeclRef]:
        word, name = command[0], unquote(command[1])
        if word == "declare-const":
            return [FuncDeclRef(name, (), self.sort(command[2]))]
        if word == "declare-fun" and len(command) == 4:
            return [FuncDeclRef(name, tuple(map(self.sort, command[2])), self.sort(command[3]))]
        if word == "declare-sort" and command[2:] in ([], ["0"]):
            return [DeclareSort(name)]
        if word == "declare-datatype":
            return self.datatypes(command[1:2], command[2:])
        if word == "declare-datatypes" and all(each[1:] == ["0"] for each in command[1]):
            return self.datatypes([each[0] for each in command[1]], command[2])
        if word == "define-sort" and command[2] == []:
            self.sorts[name] = self.sort(command[3])
        raise _Foreign

    def add(self, command: list[Tree], text: str) -> None:
        """Of one that the solver has accepted."""
        try:
            found = self.objects(command)
        except _Foreign:
            names = (
                [command[1]]
                if isinstance(command[1], str)
                else [each[0] for each in command[1] if isinstance(each, list)]
            )
            word = str(command[0])
            self.context.append(Verbatim(text, tuple(map(unquote, names)), "sort" in word or "datatype" in word))
            return
        self.context += found
        self.sorts.update({each._name: each for each in found if isinstance(each, SortRef)})


def _commands(text: str, origin: str) -> Iterator[tuple[list[Tree], int, int]]:
    """Those that declare, define or assert."""
    for command, start, end in read_lists(text, origin):
        word = unquote(command[0]) if command else ""
        if word == "exit":
            return
        if word in ("push", "pop", "reset", "reset-assertions"):
            raise UnsupportedError(f"{place_of(text, start, origin)}: {word} in a text is not supported by probant")
        if not word.startswith(("set-", "get-", "check-sat")) and word not in ("echo", "eval", "labels"):
            yield command, start, end


def _read(text: str, origin: str, given: Sequence[SortRef | FuncDeclRef]) -> list[BoolRef]:
    declarations = _Declarations(given)
    names = Script()
    names.text(BoolRef(Source("", given), (), BOOL))
    reader = _native.Dialogue("", 0, False, False)  # only for its errors
    reader.execute(names.take())
    formulas = []
    for command, start, end in _commands(text, origin):
        _, error = reader.execute(text[start:end] + "\n")
        if error:
            raise ProbantError(f"{place_of(text, start, origin)}: {error}")
        if unquote(command[0]) != "assert":
            declarations.add(command, text[start:end])
            continue
        word = next(token for token in TOKEN.finditer(text, start + 1) if not token.group().startswith(";"))
        term = text[word.end() : end - 1].lstrip()
        formulas.append(BoolRef(Source(term if ";" in term else term.rstrip(), declarations.context), (), BOOL))
    return formulas


def parse_smt2_string(
    text: str | bytes,
    sorts: Mapping[str, SortRef] | None = None,
    decls: Mapping[str, FuncDeclRef | ExprRef] | None = None,
) -> list[BoolRef]:
    """The assertions of an SMT-LIB script, which may also use these sorts and functions. Queries in it are skipped."""
    given: dict[str, SortRef | FuncDeclRef] = {
        **(sorts or {}),
        **{name: each.decl() if isinstance(each, ExprRef) else each for name, each in (decls or {}).items()},
    }
    for name, each in given.items():
        if name != each._name:
            raise UnsupportedError(f"giving {each} the other name {name!r} is not supported by probant")
    return _read(text if isinstance(text, str) else _decode(text, "<string>"), "<string>", list(given.values()))


def parse_smt2_file(path: str | os.PathLike[str]) -> list[BoolRef]:
    """The assertions of an SMT-LIB file. Queries in it are skipped."""
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise ProbantError(f"cannot read {path}: {error.strerror}") from error
    return _read(_decode(data, str(path)), str(path), [])


def _decode(data: bytes, origin: str) -> str:
    try:
        return data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeDecodeError as error:
        before = data[: error.start].decode("latin-1")
        raise ProbantError(f"{place_of(before, len(before), origin)}: the text is not in UTF-8") from error
