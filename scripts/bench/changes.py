"""Changes of an SMT-LIB script that keep its meaning, after Mariposa (Zhou et al., FMCAD 2023)."""

import random
import re
from collections import Counter
from collections.abc import Iterator

Command = list[str]  # its tokens

TOKEN = re.compile(r';[^\n]*|"(?:[^"]|"")*"|\|[^|]*\||[()]|[^\s()|";]+')
NAMING = {"declare-fun", "declare-const", "declare-sort", "define-fun", "define-const", "define-sort", "define-fun-rec"}


def parse(text: str) -> list[Command]:
    commands: list[Command] = []
    depth = 0
    for token in TOKEN.findall(text):
        if token.startswith(";"):
            continue
        if depth == 0:
            commands.append([])
        commands[-1].append(token)
        depth += (token == "(") - (token == ")")
    return commands


def show(commands: list[Command]) -> str:
    return "".join(" ".join(command) + "\n" for command in commands)


def kind(command: Command) -> str:
    return command[1] if len(command) > 2 else ""


def bare(token: str) -> str:
    return token.strip("|")


def rename(commands: list[Command], generator: random.Random) -> list[Command]:
    """Gives a random name to each function and sort that has a declaration or definition of its own."""
    old = sorted({bare(command[2]) for command in commands if kind(command) in NAMING})
    numbers = generator.sample(range(10**12), len(old))
    new = {name: f"s{number}" for name, number in zip(old, numbers)}

    def renamed(command: Command) -> Command:
        if kind(command).startswith("set-"):
            return command
        # What follows `_` is the name of an indexed operator.
        return [
            token if before == "_" or token in "()" else new.get(bare(token), token)
            for before, token in zip(["", *command], command)
        ]

    return [renamed(command) for command in commands]


def labels(command: Command) -> Iterator[str]:
    return (bare(token) for before, token in zip(command, command[1:]) if before == ":named")


def shuffle(commands: list[Command], generator: random.Random) -> list[Command]:
    """Puts the assertions behind the declarations among them, in a random order. None crosses any other command."""
    uses = Counter(bare(token) for command in commands for token in command)
    result: list[Command] = []
    assertions: list[Command] = []
    end: Command = []
    for command in [*commands, end]:
        if kind(command) == "assert" and all(uses[label] == 1 for label in labels(command)):
            assertions.append(command)
            continue
        if not kind(command).startswith(("declare-", "define-", "set-info")):
            generator.shuffle(assertions)
            result += assertions
            assertions = []
        result.append(command)
    return result[:-1]
