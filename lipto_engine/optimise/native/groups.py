"""The entries that share a state type form a group, which is compiled as one object file."""

import hashlib
import importlib
import inspect
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from lipto_engine.optimise.native.entries import ENTRIES

_ROOT = Path(__file__).parents[3]
_COMPILER = ("layout", "machine", "translation")
# Parsing the sources in full would slow the start of every solve.
_IMPORT = re.compile(rb"^ *(?:from|import) (lipto_engine[\w.]*)(?: import (\([^)]*|.*))?", re.M)


@dataclass(frozen=True)
class KernelGroup:
    state_type: type
    entries: tuple[Callable[[Any], None], ...]

    @property
    def name(self) -> str:
        return self.state_type.__name__

    @cached_property
    def digest(self) -> str:
        """Changes with any source that can change this group's code, and with no other."""
        digest = hashlib.sha256(" ".join(entry.__name__ for entry in self.entries).encode())
        modules = imported_sources(entry.__module__ for entry in self.entries)
        for path in sorted(modules | {Path(__file__).with_stem(name) for name in _COMPILER}):
            digest.update(_read(path))
        return digest.hexdigest()


@cache
def kernel_groups() -> dict[type, KernelGroup]:
    """By state type, in the order of ``ENTRIES``, which is the order of compilation."""
    entries: dict[type, list[Callable[[Any], None]]] = {}
    for name, module in ENTRIES.items():
        entry = getattr(importlib.import_module(f"lipto_engine.optimise.kernels.{module}"), name)
        state_type = inspect.get_annotations(entry, eval_str=True)["state"]
        entries.setdefault(state_type, []).append(entry)
    return {kind: KernelGroup(kind, tuple(each)) for kind, each in entries.items()}


def imported_sources(modules: Iterable[str]) -> set[Path]:
    """The files of these modules, and of all in the engine that they import, at any depth."""
    found: set[Path] = set()
    waiting = [path for path in map(_source, modules) if path]
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += filter(None, map(_source, _imports(path)))
    return found


def _imports(path: Path) -> Iterator[str]:
    for module, names in _IMPORT.findall(_read(path)):
        yield module.decode()
        if Path(_source(module.decode()) or "").stem == "__init__":  # then a name may be a module
            yield from (f"{module.decode()}.{name.decode()}" for name in re.findall(rb"\w+", names))


@cache
def _source(module: str) -> Path | None:
    stem = _ROOT.joinpath(*module.split("."))
    return next(
        (path for path in (stem / "__init__.py", stem.with_suffix(".py")) if path.exists()), None
    )


@cache
def _read(path: Path) -> bytes:
    return path.read_bytes()
