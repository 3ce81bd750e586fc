"""Turns Python's values into the tool's flags and input files."""

from __future__ import annotations

import json
import os
import shutil
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Array = NDArray[np.float64]
AnyPath = Union[str, "os.PathLike[str]"]
Scenario = Union[AnyPath, Mapping[str, Any]]
Limits = tuple[Optional[ArrayLike], Optional[ArrayLike]]

_PATH_KEYS = ("file", "npy", "agents")

# Longer lists go by file, since a command line has a limit.
_MOST_LISTED = 200


class Workspace:
    """A temporary folder for a command's input, and for its results unless they go to `out`. It goes with this object."""

    def __init__(self, out: AnyPath | None, force: bool) -> None:
        self.scratch = Path(tempfile.mkdtemp(prefix="agentssim-"))
        weakref.finalize(self, _remove, self.scratch, os.getpid())
        self.is_temporary = out is None
        self.results = self.scratch / "results" if out is None else Path(out).absolute()
        self.flags = [f"--out={self.results}", *flags(force=force)]

    def scenario(self, scenario: Scenario | None, overrides: Mapping[str, Any] | None) -> list[str]:
        sets = [f"--set={key}={_json(value, key)}" for key, value in (overrides or {}).items()]
        if scenario is None:
            return sets
        if not isinstance(scenario, Mapping):
            return [os.path.abspath(scenario), *sets]
        file = self.scratch / "scenario.json"
        file.write_text(_json(scenario), encoding="utf-8")
        return [str(file), *sets]

    def values(self, name: str, values: ArrayLike | None) -> list[str]:
        """The flag for a number for each agent, or one for all."""
        if values is None:
            return []
        listed = vector(name, values)
        if len(listed) <= _MOST_LISTED:
            return [f"--{name}={','.join(map(repr, listed.tolist()))}"]
        np.save(self.scratch / f"{name}.npy", listed)
        return [f"--{name}={self.scratch / name}.npy"]

    def limits(self, name: str, limits: Limits | None) -> list[str]:
        if limits is None:
            return []
        try:
            low, high = limits
        except (TypeError, ValueError):
            raise InputError(f"{name} must be a pair (min, max), each a number or one for every agent.") from None
        if np.isscalar(low) and np.isscalar(high):
            return self.values(name, np.array([low, high]))
        return self.values(f"{name}-min", low) + self.values(f"{name}-max", high)


def flags(**options: object) -> list[str]:
    """noise_bound=0.1 is --noise-bound=0.1, and taxes=True is --taxes."""
    listed = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            listed.append(flag)
        elif isinstance(value, (tuple, list, np.ndarray)):
            listed.append(f"{flag}={','.join(map(str, value))}")
        elif value is not None and value is not False:
            listed.append(f"{flag}={value}")
    return listed


def numbers(name: str, values: ArrayLike) -> Array:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be an array of numbers: {error}") from None


def vector(name: str, values: ArrayLike) -> Array:
    array = np.atleast_1d(numbers(name, values))
    if array.ndim > 1:
        raise InputError(f"{name} must hold one number for each agent, but has the shape {array.shape}.")
    return array


def _json(value: Any, key: str = "") -> str:
    try:
        return json.dumps(_plain(value, key.rpartition(".")[2]), ensure_ascii=False)
    except TypeError as error:
        raise InputError(f"A scenario holds only numbers, text, lists and dicts: {error}") from None


# A dict has no folder of its own, so its paths count from the current one.
def _plain(value: Any, key: str) -> Any:
    if isinstance(value, Mapping):
        return {name: _plain(inner, name) for name, inner in value.items()}
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, (list, tuple, range)):
        return [_plain(inner, "") for inner in value]
    if isinstance(value, os.PathLike) or (isinstance(value, str) and key in _PATH_KEYS):
        return os.path.abspath(value)
    return value


def _remove(folder: Path, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)
