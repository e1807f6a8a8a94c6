#!/usr/bin/env python3
"""Run LIPTO from a checkout, in an environment of its own (.venv). Needs only Python 3.11.

python3 start.py             open the window with COST 239
python3 start.py test        run the tests; further arguments go to pytest
python3 start.py lint        check style, types and the layers of imports
python3 start.py lowest      solve with the lowest version of each library, or run the given tests
python3 start.py bundle      build the standalone application in dist/
python3 start.py benchmark   measure the optimiser; --help lists the choices
python3 start.py install     only install, with the given extras of pyproject.toml
python3 start.py ...         anything else goes to `lipto`: solve, export, a file to open
"""

from __future__ import annotations  # so that an old Python gets as far as being told so

import ctypes
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
TOOLS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
LOWEST_ENVIRONMENT = ROOT / "build" / "lowest"
LOWEST_TESTS = (
    "tests/engine/optimise/native/test_every_kernel.py",
    "tests/each_library.py",
    "tests/gui/window/test_window.py::test_esc_stops_a_solve_and_keeps_its_plan",
)
# A newer release with no wheel for this system, such as numba on an Intel Mac, needs a compiler.
PIP_INSTALL = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary")
EXAMPLE = ROOT / "resources" / "examples" / "cost239.lipto"

INSTALLERS = {
    "apt-get": ["apt-get", "install", "-y", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y"],
    "pacman": ["pacman", "-S", "--needed"],
}
# The libraries that Qt loads, each with its package for the installers above.
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
}
X11_LIBRARIES = {
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
}
FONTS = ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")
BINUTILS = ("binutils",) * 3


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"LIPTO needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    tasks: dict[str, Callable[[list[str]], None]] = {
        "test": test,
        "lint": lint,
        "lowest": lowest,
        "bundle": bundle,
        "benchmark": benchmark,
        "install": lambda extras: install(*extras),
    }
    if not arguments:
        show_example()
    elif arguments[0] in ("-h", "--help"):
        print(__doc__)
    elif arguments[0] in tasks:
        os.chdir(ROOT)
        tasks[arguments[0]](arguments[1:])
    else:
        install()
        run("lipto", *arguments)


def show_example() -> None:
    on_x11, on_wayland = os.environ.get("DISPLAY"), os.environ.get("WAYLAND_DISPLAY")
    has_display = bool(sys.platform != "linux" or on_x11 or on_wayland)
    if not install_qt_libraries(x11=not on_wayland) and has_display:
        sys.exit(1)
    install()
    subprocess.call([TOOLS / "lipto", "prepare"])  # if it fails, LIPTO works on and says so
    # A copy, so that saving does not change the example in the checkout.
    folder = ROOT / "lipto-output"
    folder.mkdir(exist_ok=True)
    project = folder / EXAMPLE.name
    if not project.exists():
        shutil.copyfile(EXAMPLE, project)
    if has_display:
        run("lipto", project)
        return
    say("There is no display, so LIPTO solves COST 239 here and writes the map and the report.")
    solved = folder / "cost239-solved.lipto"
    run("lipto", "solve", EXAMPLE, "--out", solved)
    run("lipto", "export", solved, "--out", folder / "cost239-map.png")
    run("lipto", "export", solved, "--baselines", "--out", folder / "cost239-report.pdf")


def test(arguments: list[str]) -> None:
    if not install_qt_libraries(x11=False):
        sys.exit(1)
    install("dev")
    run("lipto", "prepare")
    run("pytest", "--numprocesses=auto", "--maxprocesses=8", "--dist=worksteal", *arguments)


def lint(_: list[str]) -> None:
    install("dev")
    run("ruff", "check")
    run("ruff", "format", "--check")
    run("lint-imports")
    run("mypy")


def lowest(arguments: list[str]) -> None:
    if sys.version_info[:2] != (3, 11):
        sys.exit("Run this with Python 3.11: some of the lowest versions have no later wheels.")
    make_environment(LOWEST_ENVIRONMENT)
    python = LOWEST_ENVIRONMENT / TOOLS.name / "python"
    run(python, *PIP_INSTALL, "uv")  # it installs the rest in a quarter of pip's time
    for_tests = "hypothesis", "psutil", "pypdf", "pytest-qt"
    run(python, "-m", "uv", "pip", "install", "--quiet", *lowest_versions(), *for_tests)
    run(python, "-m", "lipto_gui", "prepare")
    if not install_qt_libraries(x11=False):
        sys.exit(1)
    run(python, "-m", "pytest", *(arguments or ["-q", *LOWEST_TESTS]))


def lowest_versions() -> list[str]:
    """Each dependency in pyproject.toml, pinned to the least version that it allows."""
    import tomllib

    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    return [
        re.sub(r">=([^,;]+)[^;]*", r"==\1", each, count=1)
        for each in settings["project"]["dependencies"]
    ]


def bundle(arguments: list[str]) -> None:
    needs_binutils = sys.platform == "linux" and not shutil.which("objdump")
    if not install_qt_libraries(x11=True) or (needs_binutils and not install_packages([BINUTILS])):
        sys.exit(1)
    install("bundle")
    run("pyinstaller", "--noconfirm", "--log-level=WARN", *arguments, "packaging/lipto.spec")
    say(f"The application is in {ROOT / 'dist'}.")


def benchmark(arguments: list[str]) -> None:
    install("benchmark")
    run("python", "-m", "benchmarks", *arguments)


def install(*extras: str) -> None:
    """Make the environment, and install what it lacks for these extras of pyproject.toml."""
    stamp = ENVIRONMENT / "lipto-installed.txt"
    digest = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    installed = stamp.read_text().split() if stamp.exists() else []
    if installed[:2] != [digest, sys.version.split()[0]]:
        installed = []
    if installed and set(extras) <= set(installed):
        return
    say("Installing the libraries for this in .venv. That happens once, and can take a minute.")
    if not installed:
        make_environment(ENVIRONMENT)
    target = f"{ROOT}[{','.join(extras)}]" if extras else ROOT
    run("python", *PIP_INSTALL, "-e", target)
    stamp.write_text(" ".join([digest, sys.version.split()[0], *installed[2:], *extras]))


def make_environment(folder: Path) -> None:
    try:
        import ensurepip  # noqa: F401
    except ImportError:  # Debian ships it apart from Python
        package = f"python3.{sys.version_info.minor}-venv"
        if not install_packages([(package, "python3-pip", "python-pip")]):
            sys.exit(1)
    if subprocess.call([sys.executable, "-m", "venv", folder]):
        sys.exit(f"No environment could be made in {folder}.")


def install_qt_libraries(x11: bool) -> bool:
    """Return whether Qt has all that it needs, on X11 too if ``x11``."""
    if sys.platform != "linux":
        return True
    libraries = QT_LIBRARIES | X11_LIBRARIES if x11 else QT_LIBRARIES
    missing = [packages for library, packages in libraries.items() if not can_load(library)]
    if Path("/usr/share").is_dir() and not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        missing.append(FONTS)
    return not missing or install_packages(missing)


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_packages(packages: list[tuple[str, str, str]]) -> bool:
    """Install system packages on Debian as root. Anywhere else, print the command."""
    installer = next((name for name in INSTALLERS if shutil.which(name)), "apt-get")
    column = list(INSTALLERS).index(installer)
    commands = [[*INSTALLERS[installer], *sorted({names[column] for names in packages})]]
    if installer == "apt-get":
        commands.insert(0, ["apt-get", "update"])
        if os.geteuid() == 0 and shutil.which(installer):
            say(f"Installing system packages: {shlex.join(commands[1])}")
            quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
            statuses = [subprocess.call([*command, "-qq"], env=quiet) for command in commands]
            if statuses[-1] == 0:  # one stale source fails the update, yet need not matter
                return True
    line = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
    say(f"Some system packages are missing. Install them with:\n\n    {line}\n")
    return False


def run(tool: str | Path, *arguments: str | Path) -> None:
    """Run a program of the environment, or one at a full path. End with its status if it fails."""
    process = subprocess.Popen([TOOLS / tool, *arguments])
    while process.returncode is None:
        try:
            process.wait()
        except KeyboardInterrupt:  # the program got it too, and may be saving its best plan
            continue
    if process.returncode:
        sys.exit(process.returncode)


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
