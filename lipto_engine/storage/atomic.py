"""Writing a file all at once or not at all."""

import errno
import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from lipto_engine.errors import OutputError
from lipto_engine.storage.drafts import new_draft, remove_abandoned

_WINDOWS = os.name == "nt"
_RETRY_SECONDS = (0.01, 0.03, 0.06, 0.1, 0.2, 0.3, 0.3)
_REMEDIES = {
    errno.ENOSPC: "Free some space, or choose another disk",
    errno.ENOENT: "Create the folder first, or choose another",
    errno.EISDIR: "Give the name of a file",
}


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Yield a stream whose bytes replace ``path`` only once the block has ended well.

    Raises:
        OutputError: the file cannot be written; an older one is left whole.
    """
    try:
        target = _checked_target(path)
        remove_abandoned(target.parent)
        with new_draft(target.parent) as (draft, stream):
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
            if _WINDOWS:  # it cannot rename an open file; elsewhere the lock lasts to the end
                stream.close()
            if target.exists():
                shutil.copymode(target, draft)
            _once_released(path, lambda: draft.replace(target))
    except OSError as error:
        raise _cannot_write(path, error.errno or errno.EIO) from error


def write_text(path: str | os.PathLike[str], text: str) -> None:
    with atomic_write(path) as stream:
        stream.write(text.encode(errors="replace"))  # a file name can bring half a character


def require_writable(path: str | os.PathLike[str]) -> None:
    """Raise ``OutputError`` now, before long work whose result could not be kept.

    It tries a real write beside the file, since ``os.access`` ignores Windows' access lists.
    """
    try:
        target = _checked_target(path)
        with new_draft(target.parent) as (_, stream):
            stream.write(b"\n")
            stream.flush()
        if target.is_file():
            _once_released(path, lambda: target.open("r+b").close())
    except OSError as error:
        raise _cannot_write(path, error.errno or errno.EIO) from error


def _checked_target(path: str | os.PathLike[str]) -> Path:
    target = Path(os.path.realpath(path))  # write through a symbolic link, not over it
    if target.is_dir():
        raise _cannot_write(path, errno.EISDIR)
    if not target.parent.is_dir():
        raise _cannot_write(path, errno.ENOENT)
    if target.exists() and not os.access(target, os.W_OK):  # a rename would replace it regardless
        raise _cannot_write(path, errno.EACCES)
    return target


def _once_released(path: str | os.PathLike[str], action: Callable[[], object]) -> None:
    """Windows denies access to a file that is open elsewhere. A virus scanner soon lets go."""
    for pause in (*_RETRY_SECONDS, None):
        try:
            action()
        except PermissionError as error:
            if not _WINDOWS:
                raise
            if pause is None:
                raise OutputError(
                    f"{path}: cannot be written (another program, such as a spreadsheet or a virus"
                    " scanner, has it open, or it is protected). Close it there, or choose another"
                    " name."
                ) from error
            time.sleep(pause)
        else:
            return


def _cannot_write(path: str | os.PathLike[str], code: int) -> OutputError:
    remedy = _REMEDIES.get(code, "Choose a file and folder that you may write to")
    return OutputError(f"{path}: cannot be written ({os.strerror(code).lower()}). {remedy}.")
