"""The built bundle, tried as a user gets it: moved, read-only, and with no Python in reach.

Build it first. Linux only; needs Xvfb and xdotool.
"""

import json
import os
import platform
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

import lipto_engine as lipto

BUILT = Path(__file__).resolve().parents[1] / "dist" / "lipto"


class User:
    """Someone with an empty home. Root may write anywhere, so root plays "nobody"."""

    def __init__(self, place):
        self.bundle, self.home = place / "read only", place / "home"
        shutil.copytree(BUILT, self.bundle, symlinks=True)
        self.home.mkdir()
        self.home.chmod(0o777)
        subprocess.run(["chmod", "-R", "a+rX,a-w", self.bundle], check=True)
        shutil.copy(next(self.bundle.rglob("cost239.lipto")), self.home)
        self.options = {"user": "nobody" if os.geteuid() == 0 else None, "text": True}

    @contextmanager
    def start(self, *arguments, folder=".", **variables):
        environment = {"HOME": str(self.home), "PATH": "", "LANG": "C.UTF-8"} | variables
        with subprocess.Popen(
            [self.bundle / "lipto", *arguments],
            cwd=self.home / folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            **self.options,
        ) as process:
            try:
                yield process
            finally:
                process.kill()

    def run(self, *arguments, **options):
        with self.start(*arguments, **options) as process:
            output, errors = process.communicate(timeout=300)
        assert process.returncode == 0, errors
        assert "Traceback" not in errors
        return output

    def processes(self):
        program = str(self.bundle / "lipto")
        return [p for p in psutil.process_iter(["cmdline"]) if program in (p.info["cmdline"] or ())]


@pytest.fixture(scope="module")
def user():
    with tempfile.TemporaryDirectory() as place:
        Path(place).chmod(0o755)
        user = User(Path(place))
        user.run("solve", "cost239.lipto", "--work-limit", "3", "--out", "solved.lipto")
        yield user


@pytest.fixture
def display():
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield ":" + server.stdout.readline().strip()
        server.terminate()


def wait_for(condition):
    deadline = time.monotonic() + 90
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


def test_it_is_at_most_500_mb_and_holds_the_licences():
    assert sum(path.lstat().st_size for path in BUILT.rglob("*")) <= 500e6
    notices = " ".join(str(path.relative_to(BUILT)) for path in BUILT.glob("licences/**/*"))
    for name in (
        "LIPTO",
        "LGPL",
        "Python",
        "PySide6",
        "highspy",
        "llvmlite",
        "lucide",
        "system/libxcb",
    ):
        assert name in notices


def test_it_leaves_out_the_libraries_that_it_does_not_need():
    notices = [path.name.lower() for path in BUILT.glob("licences/python/*")]
    assert [name for name in notices if name.startswith(("numba", "gnpy", "pandas", "dask"))] == []


def test_the_first_solve_with_an_empty_cache_is_at_full_strength(user):
    project, empty = user.home / "cost239.lipto", user.home / "empty cache"

    def solve(*options):
        command = "solve", project, "--out", "-", *options
        with user.start(*command, folder="/", LIPTO_CACHE=str(empty)) as process:
            output, errors = process.communicate(timeout=300)
        assert "compil" not in errors.lower()
        return json.loads(output)["power"]

    solve("--time-limit", "1")  # with a time limit, a solve would not wait for a compiler, but warn
    searched = solve("--work-limit", "5")

    assert searched == lipto.solve(lipto.load(project), work_limit=5).power
    assert searched < solve("--method", "pruning")
    assert "ready" in user.run("prepare")
    assert list(user.home.rglob("kernels-*")) == []


@pytest.mark.skipif(platform.machine() != "x86_64", reason="about the levels of x86-64")
def test_the_code_for_older_processors_has_no_newer_instructions():
    def instructions(level):
        files = sorted(BUILT.rglob(f"*.{level}.o"))
        return subprocess.check_output(["objdump", "--disassemble", *files], text=True)

    # AVX instructions begin with v, and only AVX-512 has the mask registers k0 to k7.
    found = {
        level: ("\tv" in code, "%k1" in code)
        for level in ("x86-64", "x86-64-v3", "x86-64-v4")
        for code in [instructions(level)]
    }
    assert found == {
        "x86-64": (False, False),
        "x86-64-v3": (True, False),
        "x86-64-v4": (True, True),
    }


def test_exact_proves_the_papers_example(user):
    ring = next(user.bundle.rglob("ring3.lipto"))
    plan = json.loads(user.run("solve", ring, "--method", "exact", "--out", "-"))
    assert (plan["power"], plan["status"]) == (2, "optimal")


def test_ctrl_c_keeps_the_best_plan_and_leaves_no_process(user):
    options = "--method", "exact", "--time-limit", "600", "--out", "kept.json"
    shutil.copy(next(user.bundle.rglob("cost239-zr.lipto")), user.home)  # its limits need HiGHS
    with user.start("solve", "cost239-zr.lipto", *options) as solve:
        wait_for(lambda: len(user.processes()) > 1)
        solve.send_signal(signal.SIGINT)
        assert solve.wait(60) == 0
    assert "valid" in user.run("check", "cost239-zr.lipto", "kept.json")
    wait_for(lambda: not user.processes())


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf", "html", "xlsx", "csv", "graphml", "lp"])
def test_export(user, suffix):
    user.run("export", "solved.lipto", "--out", f"export.{suffix}")
    assert (user.home / f"export.{suffix}").stat().st_size > 500


def test_import_of_a_workbook_and_a_table_in_a_legacy_code_page(user):
    table = "source;target;gbps\nZürich;Genève;1,5\nGenève;Zürich;2,5\n"
    (user.home / "demands.csv").write_bytes(table.encode("cp1252"))
    user.run("export", "solved.lipto", "--out", "book.xlsx")

    user.run("import", "book.xlsx", "--out", "book.lipto")
    user.run("import", "--demands", "demands.csv", "--out", "table.lipto")

    assert len(json.loads((user.home / "book.lipto").read_bytes())["links"]) == 26
    demands = json.loads((user.home / "table.lipto").read_bytes())["demands"]
    assert demands[0] == {"source": "Zürich", "target": "Genève", "gbps": 1.5}


def test_the_window_opens_solves_saves_and_quits(user, display):
    def xdotool(*arguments):
        command = ["xdotool", *arguments]
        environment = os.environ | {"DISPLAY": display}
        return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

    def saved_a_plan():
        xdotool("key", "ctrl+s")
        time.sleep(0.5)
        return "plan" in json.loads(project.read_bytes())

    project = user.home / "opened.lipto"
    project.write_bytes((user.home / "cost239.lipto").read_bytes())
    project.chmod(0o666)
    with user.start(project.name, DISPLAY=display) as window:
        found = wait_for(lambda: xdotool("search", "--onlyvisible", "--name", "opened.lipto"))
        xdotool("windowfocus", "--sync", found.split()[0], "sleep", "1", "key", "F5")
        wait_for(saved_a_plan)
        xdotool("key", "Escape", "sleep", "2", "key", "ctrl+s", "sleep", "1", "key", "ctrl+q")
        errors = window.communicate(timeout=60)[1]
    assert window.returncode == 0, errors
    assert "valid" in user.run("check", project)
    wait_for(lambda: not user.processes())


def test_the_desktop_entry_points_at_the_bundle_and_can_be_removed(user, tmp_path):
    script = user.bundle / "desktop" / "install.sh"
    environment = os.environ | {"XDG_DATA_HOME": str(tmp_path)}
    entry = tmp_path / "applications" / "lipto.desktop"

    subprocess.run([script], env=environment, check=True)
    assert f'Exec="{user.bundle}/lipto" gui %f' in entry.read_text()
    assert "*.lipto" in (tmp_path / "mime" / "packages" / "lipto.xml").read_text()

    subprocess.run([script, "--remove"], env=environment, check=True)
    assert not entry.exists()
