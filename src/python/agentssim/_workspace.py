"""Where a command's input and its results lie."""

from __future__ import annotations

import contextlib
import hashlib
import os
import shutil
import tempfile
import weakref
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

from . import _janitor
from ._arguments import AnyPath, flags, full_path


class Workspace:
    """A temporary folder for a command's input, and for its results unless they go to `out`. It goes with this object."""

    def __init__(self, out: AnyPath | None, force: bool = False, *, keeps_inputs: bool = False) -> None:
        self.is_temporary = out is None
        self.results = self.scratch / "results" if out is None else Path(full_path("out", out))
        self.flags = [f"--out={self.results}", *flags(force=bool(force))]
        self._keeps_inputs = keeps_inputs and out is not None
        self._keys_of_files: dict[str, str] = {}

    @cached_property
    def scratch(self) -> Path:
        folder = tempfile.mkdtemp(prefix="agentssim-")
        weakref.finalize(self, _remove, folder, os.getpid())
        _janitor.watch(folder)
        return Path(folder)

    def store(self, key: str, suffix: str, content: bytes) -> str:
        """An input file that is named after its content. So a sweep that keeps it can be carried on, and nothing is replaced."""
        folder = self.results / "inputs" if self._keeps_inputs else self.scratch
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / f"{key}-{hashlib.sha256(content).hexdigest()[:12]}{suffix}"
        with contextlib.suppress(FileExistsError), path.open("xb") as file:
            file.write(content)
        self._keys_of_files[str(path)] = key
        return str(path)

    def tidy(self, message: str) -> str:
        """The paths of temporary files mean nothing to the user."""
        for path, key in self._keys_of_files.items():
            message = message.replace(path, key)
        return message.replace(f"{self.scratch / 'scenario.json'}, line 1: ", "").replace(f"{self.scratch}{os.sep}", "")

    def __reduce__(self) -> tuple[Callable[..., Workspace], tuple[Any, ...]]:
        """A temporary folder will be gone by the time that the pickle is read, so its files travel with it."""
        if not self.is_temporary:
            return Workspace, (str(self.results),)
        files = [path for path in self.results.rglob("*") if path.is_file()]
        return _restored, ({path.relative_to(self.results).as_posix(): path.read_bytes() for path in files},)


def _restored(files: dict[str, bytes]) -> Workspace:
    workspace = Workspace(None)
    for name, content in files.items():
        path = workspace.results / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return workspace


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)
        if not os.path.exists(folder):
            _janitor.forget(folder)
