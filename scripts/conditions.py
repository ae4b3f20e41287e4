"""Finds the conditions in C++ source, and says how each is to be mutated.

This is no parser. It matches brackets and splits at operators, which is enough for the checker's plain style, and the
compiler refuses whatever it gets wrong.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

Change = Literal["true", "false", "inverted"]

TOKEN = re.compile(
    r"""(?P<blank>//[^\n]*|/\*.*?\*/|^\#[^\n]*|\s)|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])+'|\w+|&&|\|\||[=!<>|&^+-]=|.""",
    re.DOTALL | re.MULTILINE,
)
REFUSALS = {"refuse", "refuse_number", "throw", "fail"}


@dataclass(frozen=True)
class Site:
    start: int
    end: int
    change: Change
    refuses: bool  # whether a refusal follows directly from the condition


class Code:
    """A range of tokens is a `range` of their positions."""

    def __init__(self, text: str) -> None:
        self.matches = [match for match in TOKEN.finditer(text) if match["blank"] is None]
        self.words = [match[0] for match in self.matches]
        self.closing: dict[int, int] = {}
        opened = []
        for at, word in enumerate(self.words):
            if word in ("(", "[", "{"):
                opened.append(at)
            elif word in (")", "]", "}"):
                self.closing[opened.pop()] = at

    def split(self, tokens: range, *separators: str) -> list[range]:
        """The parts between the separators that are in no brackets."""
        parts = []
        start = at = tokens.start
        while at < tokens.stop:
            if self.words[at] in separators:
                parts.append(range(start, at))
                start = at + 1
            at = self.closing.get(at, at) + 1
        return parts + [range(start, tokens.stop)]

    def inside(self, bracket: int) -> range:
        return range(bracket + 1, self.closing[bracket])

    def operands(self, tokens: range, operator: str) -> Iterator[range]:
        """The operands of each use of `&&` or `||` that the expression is made of."""
        if self.words[tokens.start] == "(" and self.closing[tokens.start] == tokens.stop - 1:
            yield from self.operands(self.inside(tokens.start), operator)
            return
        for separators in (("?", ","), ("||",), ("&&",)):
            parts = self.split(tokens, *separators)
            if len(parts) == 1:
                continue
            for part in parts if len(separators) == 1 else []:
                if operator in separators:
                    yield part
                yield from self.operands(part, operator)
            return

    def site(self, tokens: range, change: Change, refuses: bool) -> Site:
        return Site(self.matches[tokens.start].start(), self.matches[tokens.stop - 1].end(), change, refuses)

    def guard(self, condition: range, passing: Change) -> Iterator[Site]:
        """A condition that refuses unless it has the value `passing`: inverted, disabled, and disabled in part."""
        yield self.site(condition, "inverted", True)
        yield self.site(condition, passing, True)
        for operand in self.operands(condition, "&&" if passing == "true" else "||"):
            yield self.site(operand, passing, True)

    def weakened(self, condition: range) -> Iterator[Site]:
        return (self.site(operand, "true", False) for operand in self.operands(condition, "&&"))

    def branch(self, bracket: int, is_rule: bool) -> Iterator[Site]:
        condition = self.split(self.inside(bracket), ";")[-1]
        if len(self.split(condition, "=")) > 1:  # a declaration
            return
        after = self.closing[bracket] + 1
        if self.words[after + (self.words[after] == "{")] in REFUSALS:
            yield from self.guard(condition, "false")
        elif is_rule:
            yield self.site(condition, "inverted", False)
            yield from self.weakened(condition)

    def sites(self, is_rule: bool) -> Iterator[Site]:
        """In the code of a rule, every condition counts; elsewhere only those that refuse."""
        for at, word in enumerate(self.words[:-2]):
            if word == "require" and self.words[at - 1] != "void":
                yield from self.guard(self.split(self.inside(at + 1), ",")[0], "true")
            elif word == "if":
                yield from self.branch(at + 1, is_rule)
            elif is_rule and (word == "return" or (word == "=" and self.words[at - 2] == "bool")):
                value = self.split(range(at + 1, len(self.words)), ";")[0]
                yield from self.weakened(value) if value else ()
