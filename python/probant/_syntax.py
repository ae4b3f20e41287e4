"""Splits SMT-LIB text into nested lists of tokens, and joins them again."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import TypeAlias

from ._errors import ProbantError

Tree: TypeAlias = "str | list[Tree]"

TOKEN = re.compile(r'[()]|\|[^|]*\||"[^"]*(?:""[^"]*)*"|;[^\n\r]*|[^\s()|";]+|\S')


def place_of(text: str, offset: int, origin: str) -> str:
    line = text.count("\n", 0, offset) + 1
    return f"{origin}:{line}:{offset - text.rfind(chr(10), 0, offset)}"


def read_lists(text: str, origin: str) -> Iterator[tuple[list[Tree], int, int]]:
    """Each list at the top, with where it starts and ends."""
    open_lists: list[list[Tree]] = []
    start = 0
    for match in TOKEN.finditer(text):
        token = match.group()
        if token == "(":
            start = start if open_lists else match.start()
            open_lists.append([])
        elif token[0] == ";":
            continue
        elif not open_lists:
            raise ProbantError(f"{place_of(text, match.start(), origin)}: expected a command, but found {token[:40]!r}")
        elif token != ")":
            open_lists[-1].append(token)
        elif len(open_lists) > 1:
            finished = open_lists.pop()
            open_lists[-1].append(finished)
        else:
            yield open_lists.pop(), start, match.end()
    if open_lists:
        raise ProbantError(f"{place_of(text, start, origin)}: the text ends inside this command")


def read_reply(text: str) -> list[Tree]:
    return next(read_lists(text, "the reply"))[0]


def unquote(symbol: Tree) -> str:
    return symbol.strip("|") if isinstance(symbol, str) else ""


def spell(root: Tree, replace: Callable[[list[Tree]], str | None] | None = None) -> str:
    """Where `replace` gives a text for a list, that stands for it."""
    parts: list[str] = []
    pending = [root]
    while pending:
        tree = pending.pop()
        text = tree if isinstance(tree, str) else replace(tree) if replace is not None else None
        if parts and parts[-1] != "(" and text != ")":
            parts.append(" ")
        parts.append("(" if text is None else text)
        if text is None:
            pending += [")", *reversed(tree)]
    return "".join(parts)
