"""Finds the tool, and runs a command of it to its end."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import warnings
from pathlib import Path
from typing import Any

from ._errors import Error, error_for


def command() -> list[str]:
    named = os.environ.get("AGENTSSIM")
    if named and named.endswith(".dll") and os.path.isfile(named):
        return [_find("dotnet", "AGENTSSIM names a .dll, but dotnet is not on PATH. Install .NET 10."), named]
    if named:
        return [_find(named, f"AGENTSSIM is {named}, which is not a program. Set it to the path of agentssim.")]
    installed = shutil.which("agentssim") or str(Path.home() / ".dotnet" / "tools" / "agentssim")
    return [_find(installed, "agentssim is not on PATH. Install it with 'dotnet tool install', or set AGENTSSIM to its path.")]


def call(arguments: list[str]) -> dict[str, Any]:
    """The command's result. A negative answer, such as a run that does not converge, is a result unless it holds an error."""
    ended = subprocess.run(
        [*command(), *arguments, "--json"], stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
    pass_on_warnings(ended.stderr)
    try:
        result: dict[str, Any] = json.loads(ended.stdout)
    except ValueError:
        raise failure(ended.returncode, ended.stderr) from None
    if "error" in result:
        raise error_for(ended.returncode, result["error"])
    return result


def failure(exit_code: int, said: str) -> Error:
    """For a process that ended without a result."""
    _, found, message = said.rpartition("error: ")
    if found:
        return error_for(exit_code, message.strip())
    return Error(f"agentssim ended unexpectedly, with exit code {exit_code}. {said[-1000:]}".strip())


def pass_on_warnings(said: str) -> None:
    for line in said.splitlines():
        if line.startswith("warning: "):
            warnings.warn(line.removeprefix("warning: "), stacklevel=4)


def _find(program: str, otherwise: str) -> str:
    found = shutil.which(program)
    if found is None:
        raise Error(otherwise)
    return found
