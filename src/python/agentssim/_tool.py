"""Finds the tool, starts it, and ends it."""

from __future__ import annotations

import contextlib
import json
import os
import shutil
import signal
import subprocess
import time
import weakref
from pathlib import Path
from typing import IO, Any, cast

from . import _janitor
from ._errors import Error, error_for, warn
from ._progress import Progress, ProgressLine
from ._workspace import Workspace

# The whole command line. A user's values go through the pipe, where no shell parses them and no length is too long.
_PIPED = "--arguments-from-stdin"

# Only a hang takes this long to write a report.
_SECONDS_TO_END = 300

SECONDS_BETWEEN_LOOKS = 0.1

# Work that is done sooner stays silent.
_SECONDS_TO_PROGRESS = 2

_processes: weakref.WeakSet[subprocess.Popen[bytes]] = weakref.WeakSet()


def command() -> list[str]:
    named = os.path.expanduser(os.environ.get("AGENTSSIM", ""))
    if named.endswith(".dll") and os.path.isfile(named):
        return [_find("dotnet", "AGENTSSIM names a .dll, but dotnet is not on PATH. Install .NET 10."), named]
    if named:
        return [_find(named, f"AGENTSSIM is {named}, which is not a program. Set it to the path of agentssim.")]
    installed = shutil.which("agentssim") or str(Path.home() / ".dotnet" / "tools" / "agentssim")
    return [_find(installed, "agentssim is not on PATH. Install it with 'dotnet tool install', or set AGENTSSIM to its path.")]


def call(arguments: list[str], workspace: Workspace, progress: Progress) -> dict[str, Any]:
    """The command's result. A negative answer, such as a run that does not converge, is a result unless it holds an error."""
    answer = workspace.scratch / "answer.json"
    with answer.open("wb") as output:
        tool = Tool([*arguments, "--json"], workspace, progress, output)
    exit_code = tool.wait()
    try:
        result: dict[str, Any] = json.loads(answer.read_bytes())
    except ValueError:
        raise tool.failure() from None

    # An audit has an error too, which is its distance from the truth.
    if isinstance(result.get("error"), str):
        raise error_for(exit_code, workspace.tidy(result["error"]))
    return result


class Tool:
    """A running command. It ends when its input closes: when this is stopped or collected, and however Python dies."""

    def __init__(
        self, arguments: list[str], workspace: Workspace, progress: Progress, output: IO[bytes] | int = subprocess.PIPE,
    ) -> None:
        self._workspace = workspace
        self._owner = os.getpid()
        self._progress = ProgressLine(progress)

        # A file never fills up as a pipe does, and a warning is in it before the answer that follows is sent.
        self._messages = workspace.scratch / "messages.txt"
        self._bytes_heard = 0
        self._unshown_note: str | None = None
        with self._messages.open("wb") as messages:
            self._process = _start(output, messages)
        self._input = cast(IO[bytes], self._process.stdin)
        self._end = weakref.finalize(self, _end, self._process, self._owner, workspace, not workspace.is_temporary)
        self._send({"arguments": arguments, "end_with_input": True})

    def wait(self) -> int:
        """Shows progress until the command has ended. After Ctrl+C, a folder that is kept can be resumed."""
        began = time.monotonic()
        try:
            while self._process.poll() is None:
                self._show_progress(began)
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self._process.wait(SECONDS_BETWEEN_LOOKS)
        finally:
            self._end()
            self._progress.clear()
        self._listen()
        return self._process.returncode

    def failure(self) -> Error:
        """For a process that ended without a result."""
        exit_code = self._process.returncode
        said = self._workspace.tidy(self._messages.read_text(encoding="utf-8", errors="replace"))
        if _PIPED in said:
            return Error("The tool is older than this package. Install both from the same release.")
        _, found, message = said.rpartition("error: ")
        if found:
            return error_for(exit_code, message.strip())
        return Error(f"agentssim ended unexpectedly, with exit code {exit_code}. {said[-1000:]}".strip())

    def _send(self, request: dict[str, Any]) -> None:
        # A tool that has ended says why in its output. The broken pipe is a plain OSError on Windows.
        with contextlib.suppress(OSError):
            self._input.write(json.dumps(request).encode() + b"\n")
            self._input.flush()

    def _stop(self) -> bool:
        """Ends the run in order, and waits for its folder. False if it had ended before."""
        if self._end.detach() is None:
            return False
        return _end(self._process, self._owner, self._workspace, finish=True)

    def _show_progress(self, began: float) -> None:
        self._listen()
        if self._unshown_note is not None and time.monotonic() - began >= _SECONDS_TO_PROGRESS:
            self._progress.show(self._unshown_note)
            self._unshown_note = None

    def _listen(self) -> None:
        """Raises the warnings that the tool has given since the last call, and keeps the last of its other lines."""
        if os.stat(self._messages).st_size == self._bytes_heard:
            return
        with self._messages.open("rb") as file:
            file.seek(self._bytes_heard)
            whole_lines, line_break, _ = file.read().rpartition(b"\n")
        self._bytes_heard += len(whole_lines) + len(line_break)

        for line in whole_lines.splitlines():
            text = self._workspace.tidy(line.decode("utf-8", "replace"))
            if text.startswith(("error: ", "No design. ")):
                break
            if text.startswith("warning: "):
                self._progress.clear()
                warn(text.removeprefix("warning: "))
            else:
                self._unshown_note = text


def _find(program: str, otherwise: str) -> str:
    found = shutil.which(program)
    if found is None:
        raise Error(otherwise)
    return found


def _start(output: IO[bytes] | int, messages: IO[bytes]) -> subprocess.Popen[bytes]:
    # A killed process would leave its debugger's pipes behind in the temporary folder.
    environment = {"DOTNET_EnableDiagnostics": "0", **os.environ}
    try:
        # In a session or group of its own, Ctrl+C reaches Python alone, which may well carry on.
        process = subprocess.Popen(
            [*command(), _PIPED], stdin=subprocess.PIPE, stdout=output, stderr=messages, env=environment,
            pass_fds=_janitor.descriptors(), start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0))
    except OSError as error:
        raise Error(f"agentssim could not be started: {error}") from None
    _processes.add(process)
    return process


def _pipes(process: subprocess.Popen[bytes]) -> list[IO[bytes]]:
    return [pipe for pipe in (process.stdin, process.stdout) if pipe is not None]


def _end(process: subprocess.Popen[bytes], owner: int, workspace: Workspace, finish: bool) -> bool:
    """Holding the workspace keeps its folder until the process is gone. A forked copy of the owner ends nothing."""
    if os.getpid() != owner:
        return False
    try:
        if not finish:
            _kill(process)
        for pipe in _pipes(process):
            with contextlib.suppress(OSError):
                pipe.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(_SECONDS_TO_END)
    finally:
        _kill(process)
        process.wait()
    return True


def _kill(process: subprocess.Popen[bytes]) -> None:
    if process.poll() is not None:
        return
    if hasattr(os, "killpg"):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    else:
        process.kill()


def _let_go_of_pipes() -> None:
    """A forked worker that held them would keep the tool running after its owner had died."""
    with open(os.devnull, "r+b") as nothing:
        for process in _processes:
            for pipe in _pipes(process):
                if not pipe.closed:
                    os.dup2(nothing.fileno(), pipe.fileno(), inheritable=False)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_let_go_of_pipes)
