version: str

class Dialogue:
    """An SMT-LIB dialogue whose answers and values are checked. With an empty `checker`, nothing is verified."""

    def __init__(self, checker: str, seed: int, tracks_labels: bool, minimizes: bool, /) -> None: ...
    def execute(self, commands: str, /) -> tuple[str, str]:
        """Returns the replies, and the cause of the last error. It releases the interpreter lock."""

    def set_limits(self, seconds: float, megabytes: int, steps: int, /) -> None: ...
    def answer(self) -> tuple[str, str]:
        """The last answer if it is verified, else `unknown`; and the reason for that."""

    def core(self) -> tuple[list[int], list[str], bool]:
        """The positions of its assumptions, the labels of its assertions, and whether it is certified minimal."""

    def interrupt(self) -> None:
        """Ends the running work and all later work, from any thread."""
