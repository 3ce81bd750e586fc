"""A running `serve` or `regulate`, and the JSON lines that it speaks."""

from __future__ import annotations

import base64
import json
import os
import select
import threading
import time
from typing import IO, Any, NoReturn, cast

import numpy as np

from ._errors import Error, error_for
from ._progress import Progress
from ._results import Result
from ._tool import SECONDS_BETWEEN_LOOKS, Tool
from ._values import Array
from ._workspace import Workspace

PROTOCOL = 1


class Conversation(Tool):
    """One turn at a time. Whoever asks holds `turn` until it has also taken in the answer."""

    def __init__(self, arguments: list[str], workspace: Workspace, progress: Progress) -> None:
        super().__init__([*arguments, *workspace.flags], workspace, progress)
        self._lock = threading.RLock()
        self._output = cast(IO[bytes], self._process.stdout)
        self.greeting = self._exchange(None)
        if self.greeting.get("protocol") != PROTOCOL:
            self._end()
            raise Error("The tool and this package speak different protocols. Install both from the same release.")
        self.pass_on_warnings()

    @property
    def turn(self) -> threading.RLock:
        if os.getpid() != self._owner:
            raise Error("This Market or Regulator belongs to another process. Make one in each worker.")
        return self._lock

    def ask(self, request: dict[str, Any]) -> dict[str, Any]:
        if not self._end.alive:
            raise Error("This run has ended. Make a new Market or Regulator.")
        return self._exchange(request)

    def pass_on_warnings(self) -> None:
        """Comes last in a turn, since a warning may be raised as an error."""
        self._listen()
        self._unshown_note = None

    def notes(self) -> list[str]:
        """All that the tool has said to people, but for its warnings."""
        lines = self._messages.read_text(encoding="utf-8", errors="replace").splitlines()
        return [line for line in lines if not line.startswith("warning: ")]

    def close(self) -> None:
        """Waits until the folder is written. Closing twice does nothing, and nor does closing a forked copy."""
        if os.getpid() != self._owner:
            return
        with self._lock:
            if not self._stop():
                return
            self._listen()
            if self._process.returncode != 0:
                raise self.failure()

    def result(self) -> Result:
        if self._end.alive or not (self._workspace.results / "summary.json").exists():
            raise Error("There is a result only after close(), and only if some round was played.")
        return Result(self._workspace)

    def __reduce__(self) -> NoReturn:
        raise TypeError("A Market or Regulator is a running process, and cannot be pickled or copied. Make one in each worker.")

    def _exchange(self, request: dict[str, Any] | None) -> dict[str, Any]:
        try:
            if request is not None:
                self._send(request)
            answer = self._read_answer()
        except BaseException:
            # After Ctrl+C in the middle of a turn, the next answer might be this one's.
            self._end()
            raise
        finally:
            self._progress.clear()
        if not answer.startswith(b'{"') or not answer.endswith(b"\n"):
            self._stop()
            raise self.failure()
        reply: dict[str, Any] = json.loads(answer)
        if "error" not in reply:
            return reply
        if "exit_code" in reply:
            self._stop()
            self._listen()
        raise error_for(reply.get("exit_code", 2), self._workspace.tidy(reply["error"]))

    def _read_answer(self) -> bytes:
        # Windows cannot wait on a pipe for a limited time, so there a long turn shows no progress.
        if hasattr(select, "poll"):
            began = time.monotonic()
            waiting = select.poll()
            waiting.register(self._output, select.POLLIN)
            while not waiting.poll(1000 * SECONDS_BETWEEN_LOOKS):
                self._show_progress(began)
        return self._output.readline()


def packed(values: Array) -> str:
    """Numbers as text would take most of a large round's time."""
    return base64.b64encode(values.astype("<f8", copy=False).tobytes()).decode()


def unpacked(text: str) -> Array:
    return np.frombuffer(base64.b64decode(text), dtype="<f8").astype(np.float64)
