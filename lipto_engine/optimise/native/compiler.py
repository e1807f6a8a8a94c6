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
    for group in kernel_groups().values():
        with suppress(Timeout):
            compile_group(group, machine.this_processor(), wait=False)
    for group in kernel_groups().values():
        compile_group(group, machine.this_processor())
    cache.remove_unused()


def compile_group(group: KernelGroup, processor: str, *, wait: bool = True) -> Path:
    """The group's object file, made now if it is missing."""
    path = cache.object_file(group, processor)
    with FileLock(cache.bitcode_file(group).with_suffix(".lock"), timeout=-1 if wait else 0):
        if not path.exists():
            names = [entry.__name__ for entry in group.entries]
            level = 1 if cache.CHECK_BOUNDS else 3
            _write(path, machine.object_code(bitcode_of(group), names, processor, level))
    return path


def bitcode_of(group: KernelGroup) -> bytes:
    path = cache.bitcode_file(group)
    if not path.exists():
        from lipto_engine.optimise.native.translation import translate

        usual = gc.get_threshold()
        gc.set_threshold(1_000_000)  # numba makes millions of objects, and keeps most of them
        try:
            _write(path, translate(group))
        finally:
            gc.set_threshold(*usual)
    return path.read_bytes()


def _write(path: Path, content: bytes) -> None:
    with atomic_write(path) as stream:
        stream.write(content)
