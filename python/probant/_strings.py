"""Strings. Regular expressions are in `_regexes`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import cast

from ._arithmetic import INT, ArithRef
from ._errors import ProbantError
from ._terms import BOOL, BoolRef, ExprRef, Operand, SortRef, constant, describe, split_names

LAST_CHARACTER = 0x2FFFF


class SeqSortRef(SortRef):
    """The sort of strings."""

    __slots__ = ()

    def is_string(self) -> bool:
        return True

    def cast(self, value: Operand) -> SeqRef:
        return StringVal(value) if isinstance(value, str) else cast(SeqRef, super().cast(value))


class SeqRef(ExprRef):
    """A string. `+` joins two, and `<` and its kin compare them by their codes, as a dictionary does."""

    __slots__ = ()

    def is_string(self) -> bool:
        return True

    def is_string_value(self) -> bool:
        return isinstance(self, StringValRef)

    def at(self, position: Operand) -> SeqRef:
        """The character there as a string, which is empty if there is none."""
        return SeqRef("str.at", (self, INT.cast(position)), STRING)

    def __add__(self, other: Operand) -> SeqRef:
        return SeqRef("str.++", self._pair(other), STRING)

    def __radd__(self, other: Operand) -> SeqRef:
        return STRING.cast(other) + self

    def __lt__(self, other: Operand) -> BoolRef:
        return BoolRef("str.<", self._pair(other), BOOL)

    def __le__(self, other: Operand) -> BoolRef:
        return BoolRef("str.<=", self._pair(other), BOOL)

    def __gt__(self, other: Operand) -> BoolRef:
        return STRING.cast(other) < self

    def __ge__(self, other: Operand) -> BoolRef:
        return STRING.cast(other) <= self


SeqSortRef._term = SeqRef
STRING = SeqSortRef("String", "String")


class StringValRef(SeqRef):
    """A string value."""

    __slots__ = ("_text",)

    def __init__(self, text: str) -> None:
        self._text = text
        escaped = re.sub(r'[^ -~]|["\\]', lambda match: f"\\u{{{ord(match.group()):x}}}", text)
        super().__init__(f'"{escaped}"', (), STRING)

    def as_string(self) -> str:
        """Its characters, without escapes."""
        return self._text

    py_value = as_string

    def __repr__(self) -> str:
        return str(self._head)


def read_literal(literal: str) -> StringValRef:
    """Of a value that the solver has printed."""
    text = literal[1:-1].replace('""', '"')
    return StringValRef(re.sub(r"\\u\{([0-9a-f]+)\}", lambda match: chr(int(match.group(1), 16)), text))


def StringSort() -> SeqSortRef:
    """The sort of strings."""
    return STRING


def String(name: str | int) -> SeqRef:
    """A string constant."""
    return cast(SeqRef, constant(name, STRING))


def Strings(names: str | Iterable[str]) -> list[SeqRef]:
    """A string constant for each name."""
    return [String(name) for name in split_names(names)]


def StringVal(text: str) -> StringValRef:
    """Just these characters: a backslash starts no escape."""
    if not isinstance(text, str):
        raise ProbantError(f"expected a Python str, but got {describe(text)}")
    if ord(max(text, default="a")) > LAST_CHARACTER:
        raise ProbantError("a string has a character above 0x2FFFF")
    return StringValRef(text)


def Length(s: Operand) -> ArithRef:
    """The number of characters."""
    return ArithRef("str.len", (STRING.cast(s),), INT)


def SubString(s: Operand, offset: Operand, length: Operand) -> SeqRef:
    """At most `length` characters from `offset` on."""
    return SeqRef("str.substr", (STRING.cast(s), INT.cast(offset), INT.cast(length)), STRING)


SubSeq = SubString


def PrefixOf(part: Operand, whole: Operand) -> BoolRef:
    """That the second starts with the first."""
    return BoolRef("str.prefixof", STRING.cast(part)._pair(whole), BOOL)


def SuffixOf(part: Operand, whole: Operand) -> BoolRef:
    """That the second ends with the first."""
    return BoolRef("str.suffixof", STRING.cast(part)._pair(whole), BOOL)


def Contains(whole: Operand, part: Operand) -> BoolRef:
    """That the second occurs in the first."""
    return BoolRef("str.contains", STRING.cast(whole)._pair(part), BOOL)


def IndexOf(s: Operand, part: Operand, offset: Operand = 0) -> ArithRef:
    """Where `part` first occurs from `offset` on, or -1."""
    return ArithRef("str.indexof", (STRING.cast(s), STRING.cast(part), INT.cast(offset)), INT)


def Replace(s: Operand, old: Operand, new: Operand) -> SeqRef:
    """With the first occurrence of `old` replaced."""
    return SeqRef("str.replace", (STRING.cast(s), STRING.cast(old), STRING.cast(new)), STRING)


def StrToInt(s: Operand) -> ArithRef:
    """The number that its decimal digits spell, or -1."""
    return ArithRef("str.to_int", (STRING.cast(s),), INT)


def IntToStr(n: Operand) -> SeqRef:
    """In decimal; empty for a negative number."""
    return SeqRef("str.from_int", (INT.cast(n),), STRING)


def StrToCode(s: Operand) -> ArithRef:
    """The code of its one character, or -1."""
    return ArithRef("str.to_code", (STRING.cast(s),), INT)


def StrFromCode(code: Operand) -> SeqRef:
    """The character with this code; empty if there is none."""
    return SeqRef("str.from_code", (INT.cast(code),), STRING)
