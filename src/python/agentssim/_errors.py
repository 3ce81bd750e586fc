from __future__ import annotations

import inspect
import os
import warnings


class Error(RuntimeError):
    """The tool failed, or could not be started. The message is its own."""


class InputError(Error, ValueError):
    """The input was refused. A market or a regulator that raises this is as it was before the call."""


class DesignError(Error):
    """The input was valid, but there is no design: the log is too short, say, or the budget too small."""


class ToolWarning(UserWarning):
    """Something had to be assumed about the input, or the regulator noticed something in play."""


def error_for(exit_code: int, message: str) -> Error:
    return {1: DesignError, 2: InputError}.get(exit_code, Error)(message)


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    package = os.path.dirname(__file__)
    level = 1
    frame = inspect.currentframe()
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame = frame.f_back
        level += 1
    warnings.warn(message, ToolWarning, stacklevel=level)
