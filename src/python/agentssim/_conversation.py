"""A running `serve` or `regulate`, and the JSON lines that it speaks."""

from __future__ import annotations

import base64
import contextlib
import json
import os
import signal
import subprocess
import weakref
from typing import IO, Any, cast

import numpy as np

from . import _tool
from ._arguments import Array, Workspace
from ._errors import Error, error_for
from ._results import Result

PROTOCOL = 1

# Only a hang takes this long to write a report.
_SECONDS_TO_END = 300

_processes: weakref.WeakSet[subprocess.Popen[bytes]] = weakref.WeakSet()


class Conversation:
    """The process ends when this is closed or collected, and by itself when Python dies."""

    def __init__(self, arguments: list[str], workspace: Workspace, show_messages: bool = False) -> None:
        self._workspace = workspace
        self._owner = os.getpid()
        self._messages = workspace.scratch / "messages.txt"
        with self._messages.open("wb") as messages:
            # In a session of its own, Ctrl+C reaches Python alone, which may well carry on.
            self._process = subprocess.Popen(
                [*_tool.command(), *arguments, *workspace.flags], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=None if show_messages else messages, start_new_session=True)
        _processes.add(self._process)
        self._input, self._output = _pipes(self._process)
        self._end = weakref.finalize(self, _end, self._process, self._owner, workspace, not workspace.is_temporary)
        self.greeting = self._turn(b"")
        if self.greeting.get("protocol") != PROTOCOL:
            self._end()
            raise Error("The tool and this package speak different protocols. Install both from the same release.")
        _tool.pass_on_warnings(self._said())

    def ask(self, request: dict[str, Any]) -> dict[str, Any]:
        if not self._end.alive:
            raise Error("This run has ended. Make a new Market or Regulator.")
        return self._turn(json.dumps(request).encode() + b"\n")

    def close(self) -> None:
        """Waits until the folder is written. Closing twice does nothing."""
        if self._stop() and self._process.returncode != 0:
            raise _tool.failure(self._process.returncode, self._said())

    def result(self) -> Result:
        if self._end.alive or not (self._workspace.results / "summary.json").exists():
            raise Error("There is a result only after close(), and only if some round was played.")
        return Result(self._workspace)

    def _turn(self, line: bytes) -> dict[str, Any]:
        try:
            with contextlib.suppress(BrokenPipeError):
                self._input.write(line)
                self._input.flush()
            answer = self._output.readline()
        except BaseException:
            # After Ctrl+C in the middle of a turn, the next answer might be this one's.
            self._end()
            raise
        if not answer.startswith(b'{"') or not answer.endswith(b"\n"):
            self._stop()
            raise _tool.failure(self._process.returncode, self._said())
        reply: dict[str, Any] = json.loads(answer)
        if "error" not in reply:
            return reply
        if "exit_code" in reply:
            self._stop()
        raise error_for(reply.get("exit_code", 2), reply["error"])

    def _stop(self) -> bool:
        if self._end.detach() is None:
            return False
        return _end(self._process, self._owner, self._workspace, True)

    def _said(self) -> str:
        return self._messages.read_text(encoding="utf-8", errors="replace")


def packed(values: Array) -> str:
    """Numbers as text would take most of a large round's time."""
    return base64.b64encode(values.astype("<f8", copy=False).tobytes()).decode()


def unpacked(text: str) -> Array:
    return np.frombuffer(base64.b64decode(text), dtype="<f8").astype(np.float64)


def _pipes(process: subprocess.Popen[bytes]) -> tuple[IO[bytes], IO[bytes]]:
    return cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)


def _end(process: subprocess.Popen[bytes], owner: int, workspace: Workspace, finish: bool) -> bool:
    """Holding the workspace keeps its folder until the process is gone. A forked copy of the owner ends nothing."""
    if os.getpid() != owner:
        return False
    try:
        for pipe in _pipes(process):
            with contextlib.suppress(OSError):
                pipe.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(_SECONDS_TO_END if finish else 0)
    finally:
        if process.poll() is None:
            if hasattr(os, "killpg"):
                os.killpg(process.pid, signal.SIGKILL)
            else:
                process.kill()
            process.wait()
    return True


def _let_go_of_pipes() -> None:
    """A forked worker that held them would keep the tool running after its owner had died."""
    with open(os.devnull, "r+b") as nothing:
        for process in _processes:
            for pipe in _pipes(process):
                if not pipe.closed:
                    os.dup2(nothing.fileno(), pipe.fileno(), inheritable=False)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_let_go_of_pipes)
