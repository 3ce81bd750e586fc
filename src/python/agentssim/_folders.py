"""What all results share: they read a folder that the tool wrote."""

from __future__ import annotations

import hashlib
import json
import shutil
from pathlib import Path
from typing import Any

from ._arguments import AnyPath, full_path
from ._errors import Error, InputError
from ._labels import numbered
from ._workspace import Workspace

# The newest version of each stored format that this package understands.
NEWEST_FORMAT = {"summary.json": 1, "design.json": 3, "sweep.json": 3, "audit.json": 1}


class Record(dict[str, Any]):
    """The fields of a JSON file, as keys and as attributes."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class InFolder:
    """Large files are read when they are first needed. By then `force` may have put another result in the folder."""

    def _open(self, workspace: Workspace, main_file: str) -> Record:
        self._workspace = workspace
        self._main_file = main_file
        content = _content(workspace.results / main_file)
        self._fingerprint = hashlib.sha256(content).digest()
        return _parsed(workspace.results / main_file, content)

    @property
    def folder(self) -> Path:
        """Without `out` it is temporary, and lasts as long as this object."""
        return (self._workspace.results / self._main_file).parent

    def save(self, folder: AnyPath) -> Path:
        """Copies the results to a new folder, which `load` and the tool's commands read."""
        destination = Path(full_path("folder", folder))
        self._require_unchanged()
        try:
            shutil.copytree(self.folder, destination)
        except FileExistsError:
            raise InputError(f"{destination} already exists. Name a new folder.") from None
        return destination

    def _require_unchanged(self) -> None:
        path = self._workspace.results / self._main_file
        if not path.is_file():
            raise Error(f"{self.folder} no longer holds this result. If the folder was moved, load() it from its new place.")
        if hashlib.sha256(path.read_bytes()).digest() != self._fingerprint:
            raise Error(f"{self.folder} has been given another result since this one was read. load() reads the new one.")


def read_record(path: Path) -> Record:
    return _parsed(path, _content(path))


def require_known_formats(folder: Path) -> None:
    for name, newest in NEWEST_FORMAT.items():
        if (folder / name).exists() and read_record(folder / name).format_version > newest:
            raise InputError(f"{folder / name} is from a newer release of AgentsSim. Install that release's package.")


def agents_in(folder: Path, count: int) -> list[str]:
    """The brief holds the names, unless the agents were only numbered."""
    brief = folder / "regulator" / "brief.json"
    names: list[str] | None = read_record(brief).get("names") if brief.exists() else None
    return names or numbered(count)


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def _parsed(path: Path, content: bytes) -> Record:
    try:
        record = json.loads(content, object_hook=Record)
    except ValueError as error:
        raise InputError(f"{path} is damaged: {error}. Restore it, or make it again.") from None
    if not isinstance(record, Record) or not isinstance(record.get("format_version"), int):
        raise InputError(f"{path} was not written by AgentsSim. Name a folder of its results.")
    return record
