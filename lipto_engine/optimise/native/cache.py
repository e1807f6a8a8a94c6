"""Where compiled kernels are kept: in the bundle, or else in the user's cache."""

import hashlib
import os
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import llvmlite
import llvmlite.binding as llvm

from lipto_engine.optimise.native.groups import KernelGroup, kernel_groups
from lipto_engine.optimise.native.machine import this_processor
from lipto_engine.runtime.folders import cache_folder

BUNDLED = getattr(sys, "frozen", False)
# Read once, so that a process does not mix the two kinds of code. A bundle holds only one.
CHECK_BOUNDS = os.environ.get("LIPTO_CHECK_BOUNDS", "0") not in ("", "0") and not BUNDLED
UNUSED_DAYS = 30

_DAY_SECONDS = 86_400


def object_file(group: KernelGroup, processor: str | None = None) -> Path:
    processor = processor or this_processor()
    if BUNDLED:
        return Path(__file__).with_name(bundled_name(group, processor))
    return bitcode_file(group).with_suffix(f".{processor}.o")


def bundled_name(group: KernelGroup, processor: str) -> str:
    return f"{group.name}.{processor}.o"


def bitcode_file(group: KernelGroup) -> Path:
    """What numba made. It is kept since it takes most of the time, and suits every processor."""
    versions = f"{group.digest} {llvmlite.__version__} {llvm.get_process_triple()} {CHECK_BOUNDS}"
    digest = hashlib.sha256(versions.encode()).hexdigest()
    return _writable_folder() / f"kernels-{group.name}-{digest[:16]}.bc"


def note_use(path: Path) -> None:
    """Access times are often not kept, so the time of change stands for the last use."""
    with suppress(OSError):
        if not BUNDLED and time.time() - path.stat().st_mtime > _DAY_SECONDS:
            path.touch()


def remove_unused() -> None:
    """Remove what other versions compiled and have not used for weeks."""
    current = {bitcode_file(group).stem for group in kernel_groups().values()}
    for path in _writable_folder().glob("kernels-*"):
        if path.suffix in (".o", ".bc", ".lock") and path.name.partition(".")[0] not in current:
            with suppress(OSError):
                if time.time() - path.stat().st_mtime > UNUSED_DAYS * _DAY_SECONDS:
                    path.unlink()


@cache
def _writable_folder() -> Path:
    with suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache_folder()).close()  # os.access says little on Windows
        return cache_folder()
    # A private folder, since code is run from it. The compilers' processes inherit the setting.
    os.environ["LIPTO_CACHE"] = tempfile.mkdtemp(prefix="lipto-")
    return cache_folder()
