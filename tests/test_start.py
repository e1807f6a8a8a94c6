"""The start script's decisions. The programs that it would run are recorded, not run."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

import start

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="about Linux's packages")


@pytest.fixture
def commands(tmp_path, monkeypatch):
    ran = []
    shutil.copy(start.ROOT / "pyproject.toml", tmp_path)
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(start, "can_load", lambda _: True)
    monkeypatch.setattr(start, "run", lambda *words: ran.append(" ".join(map(str, words))))
    monkeypatch.setattr(subprocess, "call", lambda words, **_: ran.append(str(words)) or 0)
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    return ran


def test_with_no_display_it_solves_and_exports(commands, capsys):
    start.main([])

    assert "no display" in capsys.readouterr().err
    ran = [command.split()[1] for command in commands if command.startswith("lipto")]
    assert ran == ["solve", "export", "export"]
    assert "prepare" in commands[-4]
    assert "--baselines" in commands[-1]
    assert commands[-1].endswith(".pdf")


def test_with_a_display_it_opens_a_copy_of_the_example(commands, monkeypatch, tmp_path):
    monkeypatch.setenv("DISPLAY", ":0")
    start.main([])

    copy = tmp_path / "lipto-output" / "cost239.lipto"
    assert commands[-1] == f"lipto {copy}"
    assert copy.read_bytes() == start.EXAMPLE.read_bytes()


def test_it_installs_again_only_for_a_new_extra_or_new_dependencies(commands, tmp_path):
    def installs(*extras):
        commands.clear()
        start.install(*extras)
        return any("pip install" in command for command in commands)

    assert [installs(), installs(), installs("dev"), installs("dev")] == [True, False, True, False]
    (tmp_path / "pyproject.toml").write_text("changed")
    assert [installs(), installs("dev")] == [True, True]


@pytest.mark.parametrize(
    ("installer", "user", "advice"),
    [
        ("apt-get", 0, None),
        ("apt-get", 1000, "sudo apt-get update && sudo apt-get install"),
        ("dnf", 0, "sudo dnf install"),
    ],
)
def test_a_missing_library_is_installed_or_its_command_printed(
    commands, monkeypatch, capsys, installer, user, advice
):
    monkeypatch.setattr(start, "can_load", lambda library: library != "libEGL.so.1")
    monkeypatch.setattr(shutil, "which", lambda name: name == installer)
    monkeypatch.setattr(os, "geteuid", lambda: user)

    installed = start.install_qt_libraries(x11=True)

    if advice:
        assert (installed, commands) == (False, [])
        assert advice in capsys.readouterr().err
    else:
        assert installed
        assert "libegl1" in commands[-1]


def test_every_dependency_has_a_lowest_version_to_pin():
    assert all(re.fullmatch(r"[\w-]+==[\d.]+", pin) for pin in start.lowest_versions())


def test_the_lowest_versions_keep_their_conditions(commands, tmp_path):
    listed = ["a>=1.2,<2", "b>=3,<4; python_version >= '3.12'"]
    (tmp_path / "pyproject.toml").write_text(f"[project]\ndependencies = {json.dumps(listed)}")
    assert start.lowest_versions() == ["a==1.2", "b==3; python_version >= '3.12'"]
