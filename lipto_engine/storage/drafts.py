"""The temporary file of a save, and the removal of those that a killed process left behind."""

import os
import re
import socket
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

if sys.platform != "win32":
    import fcntl

_NAME = re.compile(r"\.lipto-(?P<computer>[0-9a-f]{8})?[0-9a-f]{12}\.tmp")
_COMPUTER = f"{zlib.crc32(socket.gethostname().encode(errors='replace')):08x}"
_MINUTE, _DAY = 60, 86_400

_open_here: set[str] = set()  # on a network disk, a lock may not hold against its own process


@contextmanager
def new_draft(folder: Path) -> Iterator[tuple[Path, BinaryIO]]:
    """A new file in ``folder``, locked while it is open. It is removed unless it was renamed."""
    path = folder / f".lipto-{_COMPUTER}{os.urandom(6).hex()}.tmp"
    _open_here.add(path.name)
    try:
        with path.open("xb") as stream:
            if sys.platform != "win32":
                with suppress(OSError):
                    fcntl.flock(stream, fcntl.LOCK_EX)
            yield path, stream
    finally:
        with suppress(OSError):
            path.unlink()
        _open_here.discard(path.name)


def remove_abandoned(folder: Path) -> None:
    """Remove the drafts in ``folder`` that nothing is writing any more."""
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if (name := _NAME.fullmatch(entry.name)) and entry.name not in _open_here:
                with suppress(OSError):
                    if entry.is_file(follow_symlinks=False):
                        _remove_if_abandoned(Path(entry), name["computer"] == _COMPUTER)


def _remove_if_abandoned(path: Path, made_here: bool) -> None:
    status = path.stat()
    age = time.time() - status.st_mtime
    # Release 1 took no lock, and another computer's may not be visible: only age tells for those.
    if not made_here and age < _DAY:
        return
    if sys.platform == "win32":
        # An open file cannot be removed there, but a draft is closed just before its rename.
        if age > _MINUTE:
            path.unlink()
    elif status.st_size or age > _MINUTE:  # a new, empty draft may not be locked yet
        with path.open("rb") as stream:
            try:
                fcntl.flock(stream, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except OSError as error:  # it is being written, or the disk has no locks
                if isinstance(error, BlockingIOError) or age < _DAY:
                    return
            path.unlink()
