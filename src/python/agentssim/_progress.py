"""Shows how far the tool has come."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable
from typing import Any, Union

Progress = Union[bool, Callable[[str], object]]


class ProgressLine:
    """One line that is redrawn in a terminal or a notebook. A log gets a new line each time."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._width = 0
        self._notebook_output: Any = None

    def show(self, text: str) -> None:
        if callable(self._progress):
            self._progress(text)
        elif not self._progress or sys.stderr is None:
            return
        elif type(sys.stderr).__module__.startswith("ipykernel"):
            self._show_in_notebook(text)
        elif sys.stderr.isatty():
            print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = max(self._width, len(text))
        else:
            print(text, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._notebook_output is not None:
            self._notebook_output.update({"text/plain": ""}, raw=True)
            self._notebook_output = None
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
            self._width = 0

    def _show_in_notebook(self, text: str) -> None:
        """Standard error would leave a red box there, and a saved notebook would keep every line."""
        if self._notebook_output is None:
            display = importlib.import_module("IPython.display").display
            self._notebook_output = display({"text/plain": text}, raw=True, display_id=True)
        else:
            self._notebook_output.update({"text/plain": text}, raw=True)
