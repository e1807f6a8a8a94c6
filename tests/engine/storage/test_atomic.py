"""A save that fails or is killed leaves the old file whole."""

import errno
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from lipto_engine.errors import OutputError
from lipto_engine.storage import atomic
from lipto_engine.storage.atomic import atomic_write, require_writable, write_text

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes and links")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "work.lipto"
    path.write_text("old")
    return path


def assert_untouched(old):
    assert old.read_text() == "old"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize("failure", [ValueError, KeyboardInterrupt])
def test_a_writer_that_fails_half_way(old, failure):
    with pytest.raises(failure), atomic_write(old) as stream:
        stream.write(b"half")
        raise failure
    assert_untouched(old)


def test_a_full_disk(old, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OutputError, match=r"work\.lipto.*Free some space"):
        write_text(old, "new")
    assert_untouched(old)


def test_a_read_only_file_is_not_replaced(old, monkeypatch):
    # Modes do not bind root, who runs the tests in CI.
    monkeypatch.setattr(os, "access", lambda path, _: path.name != old.name)
    with pytest.raises(OutputError, match="permission denied"):
        write_text(old, "new")
    assert_untouched(old)


def test_a_killed_writer(old):
    script = (
        "import os, sys; from lipto_engine.storage.atomic import atomic_write\n"
        "with atomic_write(sys.argv[1]) as stream:\n"
        "    stream.write(b'half'); stream.flush(); os._exit(9)"
    )
    assert subprocess.call([sys.executable, "-c", script, old]) == 9
    assert old.read_text() == "old"


@pytest.mark.parametrize(
    ("name", "remedy"),
    [("absent/x", "Create the folder"), (".", "name of a file"), ("x" * 300, "Choose")],
)
def test_an_impossible_path_gets_a_remedy(old, name, remedy):
    with pytest.raises(OutputError, match=remedy):
        write_text(old.parent / name, "new")
    assert_untouched(old)


@posix_only
def test_a_save_goes_through_a_link_and_keeps_the_mode(old):
    old.chmod(0o600)
    link = old.with_name("link")
    link.symlink_to(old)

    write_text(link, "new")

    assert (link.is_symlink(), old.read_text(), old.stat().st_mode & 0o777) == (True, "new", 0o600)


def age(path, seconds):
    os.utime(path, (time.time() - seconds,) * 2)


@posix_only
def test_a_save_removes_a_killed_writers_draft_and_never_a_live_one(old):
    script = (
        "import sys; from lipto_engine.storage.atomic import atomic_write\n"
        "with atomic_write(sys.argv[1]) as stream:\n"
        "    stream.write(b'half'); stream.flush(); print(flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, old], **pipes) as writer:
        writer.stdout.readline()
        [draft] = old.parent.glob(".lipto-*")
        age(draft, 10**6)
        write_text(old, "old")
        assert draft.exists()
        age(draft, 0)
        writer.kill()

    write_text(old, "old")

    assert_untouched(old)


def test_a_draft_with_no_lock_goes_only_after_a_day(old):
    ages = {".lipto-0123456789ab.tmp": 90_000, ".lipto-ba9876543210.tmp": 3600}
    for name, seconds in (ages | {".lipto-notes.tmp": 90_000}).items():
        old.with_name(name).write_text("half")
        age(old.with_name(name), seconds)

    write_text(old, "new")

    left = {path.name for path in old.parent.glob(".lipto-*")}
    assert left == {".lipto-ba9876543210.tmp", ".lipto-notes.tmp"}


def test_two_saves_can_be_under_way_in_one_folder(old):
    with atomic_write(old) as stream:
        stream.write(b"outer")
        stream.flush()
        write_text(old.with_name("other"), "inner")
    assert old.read_text() == "outer"


@pytest.fixture
def held(monkeypatch):
    """As on Windows, where a rename is denied so many times while another program has the file."""

    def hold(times):
        rename, denials = Path.replace, iter(range(times))

        def replace(draft, target):
            if next(denials, None) is not None:
                raise PermissionError(errno.EACCES, "Access is denied")
            return rename(draft, target)

        monkeypatch.setattr(atomic, "_WINDOWS", True)
        monkeypatch.setattr(time, "sleep", lambda _: None)
        monkeypatch.setattr(Path, "replace", replace)

    return hold


def test_a_save_waits_for_a_scanner(old, held):
    held(3)
    write_text(old, "new")
    assert old.read_text() == "new"


def test_a_file_that_stays_open_elsewhere_is_named_as_the_cause(old, held):
    held(100)
    with pytest.raises(OutputError, match=r"another program.*Close it there"):
        write_text(old, "new")
    assert_untouched(old)


def test_the_early_check_really_writes_and_leaves_no_trace(old, monkeypatch):
    require_writable(old)
    assert_untouched(old)

    def denied(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", denied)  # while os.access still says yes
        with pytest.raises(OutputError, match="permission denied"):
            require_writable(old.with_name("new"))
