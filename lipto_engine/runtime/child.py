"""Child processes that exchange pickled messages with their parent, and never outlive it.

``multiprocessing`` is not used: its spawned children run the caller's script again, which would
break any script that calls ``solve`` without a ``__main__`` guard.
"""

import importlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

CHILD_FLAG = "--child-process"  # how a bundle's executable is told to be a child


class Ended:
    """The last message from every child: its process is gone."""


class Child:
    """A process that runs ``target``, given as "module:function", with a ``Parent`` as argument.

    What it sends arrives on ``inbox`` as ``(child, message)``; children may share one inbox.
    """

    def __init__(self, target: str, inbox: "queue.Queue[tuple[Child, Any]] | None" = None) -> None:
        self.inbox: queue.Queue[tuple[Child, Any]] = queue.Queue() if inbox is None else inbox
        self._outbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._process = start_process(target, subprocess.PIPE)
        threading.Thread(target=self._read, daemon=True).start()
        threading.Thread(target=self._write, daemon=True).start()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, message: Any) -> None:
        """Queue a message. This never blocks, even if the child is stuck or gone."""
        self._outbox.put(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))

    def kill(self) -> None:
        """End the process now. Its own children end as soon as they see it gone."""
        self._process.kill()
        self._process.wait()

    def _read(self) -> None:
        assert self._process.stdout
        with self._process.stdout as stream, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.inbox.put((self, pickle.load(stream)))
        self._outbox.put(b"")
        self.inbox.put((self, Ended()))

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as stream:
            while data := self._outbox.get():
                stream.write(data)
                stream.flush()


class Parent:
    """A child's line to its parent. The child exits as soon as that line closes."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self.inbox: queue.Queue[Any] = queue.Queue()
        self._outgoing = outgoing
        self._sending = threading.Lock()
        threading.Thread(target=self._read, args=(incoming,), daemon=True).start()

    def send(self, message: Any) -> None:
        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        try:
            with self._sending:
                self._outgoing.write(data)
                self._outgoing.flush()
        except OSError:
            os._exit(0)

    def _read(self, incoming: IO[bytes]) -> None:
        try:
            while True:
                self.inbox.put(pickle.load(incoming))
        finally:
            os._exit(0)


def start_process(target: str, streams: int) -> "subprocess.Popen[bytes]":
    """Start a process for ``target``. With ``DEVNULL`` streams it runs alone, to its own end."""
    if getattr(sys, "frozen", False):
        # The console executable: a windowed one has no standard streams on Windows.
        command = [str(Path(sys.executable).with_stem("lipto")), CHILD_FLAG]
    else:
        root = str(Path(__file__).resolve().parents[2])
        code = f"import sys; sys.path.append({root!r}); import {__name__} as c; c.run(sys.argv[1:])"
        command = [sys.executable, "-P", "-c", code]
    tied = streams == subprocess.PIPE
    return subprocess.Popen(
        [*command, target, "tied" if tied else "alone"],
        stdin=streams,
        stdout=streams,
        stderr=None if tied else streams,
        # One process a core is the plan, so no library should start threads of its own.
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
        start_new_session=True,  # Ctrl+C is for the parent, which keeps the best plan
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def run(arguments: list[str]) -> None:
    """The whole life of a child process."""
    target, mode = arguments
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    line = []
    if mode == "tied":
        incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        # A library that prints must not write into the messages. And on Windows, NumPy's import
        # hangs if descriptor 0 is a pipe on which a thread is waiting.
        null = os.open(os.devnull, os.O_RDWR)
        os.dup2(null, 0)
        os.dup2(null, 1)
        line = [Parent(incoming, outgoing)]
    module, function = target.split(":")
    try:
        getattr(importlib.import_module(module), function)(*line)
    except Exception:
        sys.excepthook(*sys.exc_info())
        os._exit(1)
    os._exit(0)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
