"""A running solver with its checker, and the names that the two know."""

from __future__ import annotations

import os
from dataclasses import dataclass

from . import _native
from ._errors import ProbantError
from ._programs import CHECKER
from ._script import Script


@dataclass(frozen=True)
class Settings:
    """What cannot change while a link lasts."""

    seed: int = 0
    tracks_labels: bool = False
    minimizes: bool = False


class Link:
    """Its checker ends when it is dropped. After `fork` it is of no use, but does the parent no harm."""

    def __init__(self, settings: Settings, script: Script | None = None) -> None:
        self.dialogue = _native.Dialogue(CHECKER, settings.seed, settings.tracks_labels, settings.minimizes)
        self.settings = settings
        self.script = Script() if script is None else script
        self.queries = 0
        self.is_interrupted = False  # for good
        self._process = os.getpid()

    def is_ours(self) -> bool:
        return self._process == os.getpid()

    def run(self, command: str = "") -> str:
        """Runs it after the commands that wait, and returns the replies."""
        replies, error = self.dialogue.execute(self.script.take() + command)
        if error:
            raise ProbantError(error)
        return replies

    def check(self, assumptions: list[str]) -> tuple[str, str]:
        """The verified answer, or `unknown` and the reason."""
        self.queries += 1
        self.run(query_command(assumptions))
        return self.dialogue.answer()


def query_command(assumptions: list[str]) -> str:
    return f"(check-sat-assuming ({' '.join(assumptions)}))\n" if assumptions else "(check-sat)\n"
