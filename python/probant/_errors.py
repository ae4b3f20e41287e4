"""The exceptions of the package."""


class ProbantError(Exception):
    """A wrong use, such as a term of the wrong sort. It is also called `Z3Exception`."""

    @property
    def value(self) -> str:
        """The message."""
        return str(self)


class UnsupportedError(ProbantError, NotImplementedError):
    """A feature of z3py that this package does not have."""


class UnsupportedAttribute(UnsupportedError, AttributeError):
    """The same for a method, so that `hasattr` still works."""


def unsupported(what: str) -> UnsupportedError:
    return UnsupportedError(f"{what} is not supported by probant")


def missing_attribute(owner: object, name: str, absent: str) -> AttributeError:
    """`absent` lists the methods that z3py has there, with spaces between them."""
    if name in absent.split():
        return UnsupportedAttribute(f"{type(owner).__name__}.{name} is not supported by probant")
    return AttributeError(f"{type(owner).__name__!r} object has no attribute {name!r}")
