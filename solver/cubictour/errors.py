"""The exceptions that the library raises. Each message is a sentence fit to show to a user."""

import inspect
import warnings


class CubicTourError(Exception):
    """Base of all our errors."""


class InputError(CubicTourError, ValueError):
    """A file, graph or argument cannot be used."""


class MethodError(CubicTourError):
    """The method cannot answer: it does not offer the task, or the graph is beyond its degree or memory."""


class StoppedError(CubicTourError):
    """A time limit or a cancel ended work that has no partial result to return."""

    def __init__(self, message: str = "Stopped before the work was done.") -> None:
        super().__init__(message)


def warn(message: str) -> None:
    """Warn of a call that is legal but probably a slip, at the caller's own line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in (__package__, "contextlib"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UserWarning, stacklevel=level)
