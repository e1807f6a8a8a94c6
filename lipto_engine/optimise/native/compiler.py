"""Filling the cache with object files. Several processes may do so at once, and share the work."""

import gc
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

from lipto_engine.optimise.native import cache, machine
from lipto_engine.optimise.native.groups import KernelGroup, kernel_groups
from lipto_engine.storage.atomic import atomic_write


def compile_once(_parent: object = None) -> None:
    """Compile each group that no other process has taken, then wait for those that others have."""
    gc.set_threshold(1_000_000)  # numba makes millions of objects, and keeps most of them
    for group in kernel_groups().values():
        with suppress(Timeout):
            compile_group(group, machine.this_processor(), wait=False)
    for group in kernel_groups().values():
        compile_group(group, machine.this_processor())
    cache.remove_unused()


def compile_group(group: KernelGroup, processor: str, *, wait: bool = True) -> Path:
    """The group's object file, made now if it is missing."""
    path, bitcode = cache.object_file(group, processor), cache.bitcode_file(group)
    with FileLock(bitcode.with_suffix(".lock"), timeout=-1 if wait else 0):
        if path.exists():
            return path
        if not bitcode.exists():
            from lipto_engine.optimise.native.translation import translate

            _write(bitcode, translate(group))
        names = [entry.__name__ for entry in group.entries]
        level = 1 if cache.CHECK_BOUNDS else 3
        _write(path, machine.object_code(bitcode.read_bytes(), names, processor, level))
    return path


def _write(path: Path, content: bytes) -> None:
    with atomic_write(path) as stream:
        stream.write(content)
