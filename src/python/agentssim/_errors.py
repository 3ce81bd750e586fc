from __future__ import annotations


class Error(RuntimeError):
    """The tool failed, or could not be started. The message is its own."""


class InputError(Error, ValueError):
    """The input was refused. A market or a regulator that raises this is as it was before the call."""


class DesignError(Error):
    """The input was valid, but there is no design: the log is too short, say, or the budget too small."""


def error_for(exit_code: int, message: str) -> Error:
    return {1: DesignError, 2: InputError}.get(exit_code, Error)(message)
