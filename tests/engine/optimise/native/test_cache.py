"""When kernels are compiled again, and when their files are removed."""

import ast
import os
import time
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

import pytest

from lipto_engine.errors import SolverError
from lipto_engine.optimise.native import cache, compiler, groups, library

GROUPS = list(groups.kernel_groups().values())


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_writable_folder", lambda: tmp_path)
    return tmp_path


@pytest.fixture
def started(folder, monkeypatch):
    """Stand-ins for the compilers' processes, on a machine with two cores."""
    processes = []

    def start(*_):
        process = SimpleNamespace(status=None, poll=lambda: process.status)
        processes.append(process)
        return process

    monkeypatch.setattr(library, "start_process", start)
    monkeypatch.setattr(library, "usable_cores", lambda: 2)
    monkeypatch.setattr(library, "_compilers", [])
    return processes


def parsed_imports(module, found):
    """As ``imported_sources``, but with Python's own parser and finder."""
    spec = find_spec(module)
    if spec and module.startswith("lipto_engine") and Path(spec.origin).resolve() not in found:
        found.add(Path(spec.origin).resolve())
        for node in ast.walk(ast.parse(Path(spec.origin).read_bytes())):
            if isinstance(node, ast.Import):
                for alias in node.names:
                    parsed_imports(alias.name, found)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, "a relative import is not followed"
                parsed_imports(node.module, found)
                if node.module.startswith("lipto") and find_spec(node.module).parent == node.module:
                    for alias in node.names:
                        parsed_imports(f"{node.module}.{alias.name}", found)
    return found


def sources(group):
    return groups.imported_sources(entry.__module__ for entry in group.entries)


@pytest.mark.parametrize(
    "module", [*{g.entries[0].__module__: 0 for g in GROUPS}, library.__name__]
)
def test_every_import_is_followed(module):
    found = {path.resolve() for path in groups.imported_sources([module])}
    assert found == parsed_imports(module, set())


def test_an_edit_changes_the_digests_of_just_the_groups_that_import_it(monkeypatch):
    before, read = [group.digest for group in GROUPS], groups._read

    def changed_by(edited):
        monkeypatch.setattr(groups, "_read", lambda path: read(path) + b"#" * (path == edited))
        return [replace(group).digest != old for group, old in zip(GROUPS, before, strict=True)]

    own = min(sources(GROUPS[-1]).difference(*map(sources, GROUPS[:-1])))
    assert changed_by(own) == [False] * (len(GROUPS) - 1) + [True]
    assert all(changed_by(Path(groups.__file__).with_name("translation.py")))
    assert not any(changed_by(Path(library.__file__)))


def test_checked_code_is_kept_apart(monkeypatch):
    one = cache.object_file(GROUPS[0])
    monkeypatch.setattr(cache, "CHECK_BOUNDS", not cache.CHECK_BOUNDS)
    assert cache.object_file(GROUPS[0]) != one


def test_one_group_can_be_ready_before_the_others(started):
    first, last = GROUPS[0].state_type, GROUPS[-1].state_type
    library.object_path(first).touch()

    assert library.ready(first)
    assert started == []
    assert not (library.ready(last) or library.ready() or library.object_path().exists())
    assert len(started) == 2

    for group in GROUPS:
        library.object_path(group.state_type).touch()
    assert library.ready()


def test_compilation_has_failed_once_every_compiler_has_ended(started):
    assert not library.ready()
    started[0].status = 1
    assert not library.ready()
    started[1].status = 1
    with pytest.raises(SolverError, match="lipto prepare"):
        library.ready()


def test_a_compiler_passes_over_a_group_that_another_has_taken(folder, monkeypatch):
    taken = compiler.FileLock(cache.bitcode_file(GROUPS[0]).with_suffix(".lock"))
    order = []

    def translated(group):
        order.append(group)
        if group == GROUPS[-1]:
            taken.release()  # as if the other process had died
        return b""

    monkeypatch.setattr(compiler, "bitcode_of", translated)
    monkeypatch.setattr(compiler.machine, "object_code", lambda *_: b"code")
    taken.acquire()
    compiler.compile_once()

    assert order == [*GROUPS[1:], GROUPS[0]]
    assert library.object_path().read_bytes() == b"code"


def test_only_other_versions_files_that_were_unused_for_weeks_are_removed(folder):
    def aged(name, days):
        (folder / name).touch()
        os.utime(folder / name, (time.time() - days * 86_400,) * 2)
        return name

    kept = {
        aged(cache.object_file(GROUPS[0]).name, 400),
        aged("kernels-State-1.x86-64.o", 29),
        aged("kernels-State-2.x86-64.o", 400),
        aged("kernels-notes.txt", 400),
        aged("other.o", 400),
    }
    for name in ("kernels-0123.o", "kernels-0123.lock", "kernels-State-3.bc"):
        aged(name, 31)

    cache.note_use(folder / "kernels-State-2.x86-64.o")
    cache.remove_unused()

    assert {path.name for path in folder.iterdir()} == kept
