"""Removes the temporary folders of a Python that had no chance to: one that was killed, or a worker of a pool.

Run as a script, this is a small process that is told of each folder through a pipe, and acts once that pipe has closed.
"""

from __future__ import annotations

import contextlib
import json
import os
import shutil
import subprocess
import sys
import threading
import time

# On Windows the tool may still hold its files for a while.
_ATTEMPTS = 60

_lock = threading.Lock()
_pipe: int | None = None
_process: subprocess.Popen[bytes] | None = None


def watch(folder: str) -> None:
    with _lock:
        if _pipe is None:
            _start()
    _tell(folder, is_there=True)


def forget(folder: str) -> None:
    _tell(folder, is_there=False)


def descriptors() -> list[int]:
    """A process that holds these keeps the janitor waiting, so that no folder is removed while the tool writes to it."""
    return [_pipe] if _pipe is not None and os.name == "posix" else []


def _start() -> None:
    """Without a janitor, as in a program that only embeds Python, a folder still goes with its object."""
    global _pipe, _process
    if not os.path.basename(sys.executable or "").lower().startswith(("python", "pypy")):
        return
    listening, telling = os.pipe()
    folder, script = os.path.split(__file__)
    with contextlib.suppress(OSError):
        _process = subprocess.Popen(
            [sys.executable, "-I", "-S", script], cwd=folder, stdin=listening, stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL, start_new_session=True, creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
        if os.name != "posix" or _process.wait() == 0:
            _pipe = telling
    os.close(listening)
    if _pipe is None:
        os.close(telling)


def _tell(folder: str, is_there: bool) -> None:
    # One short write needs no lock, which a finalizer could not safely take.
    if _pipe is not None:
        with contextlib.suppress(OSError):
            os.write(_pipe, json.dumps([folder, is_there]).encode() + b"\n")


def _start_afresh() -> None:
    """A forked process needs a janitor of its own, and must not keep its parent's waiting."""
    global _lock, _pipe
    if _pipe is not None:
        os.close(_pipe)
    _lock = threading.Lock()
    _pipe = None


def _main() -> None:
    # It has to outlive its owner, who then has no child to wait for.
    if os.name == "posix" and os.fork():
        os._exit(0)
    os.chdir(os.path.abspath(os.sep))
    folders = set()
    for line in sys.stdin.buffer:
        folder, is_there = json.loads(line)
        if is_there:
            folders.add(folder)
        else:
            folders.discard(folder)
    for _ in range(_ATTEMPTS):
        for folder in folders:
            shutil.rmtree(folder, ignore_errors=True)
        folders = set(filter(os.path.exists, folders))
        if not folders:
            return
        time.sleep(1)


if __name__ == "__main__":
    _main()
elif hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)
