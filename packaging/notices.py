"""Gathering the licence of everything that went into the bundle."""

import re
import shutil
import subprocess
import sysconfig
from collections.abc import Iterable
from importlib.metadata import Distribution, distributions
from pathlib import Path

_NOTICE = re.compile(r"licen[cs]e|copying|notice|copyright", re.IGNORECASE)
_HERE = Path(__file__).resolve().parent


def gather(sources: Iterable[str], folder: Path) -> None:
    """Fill ``folder`` with the licences that cover ``sources``, the files that were bundled."""
    bundled = {Path(source) for source in sources}
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(_HERE / "licences", folder)
    shutil.copytree(_HERE.parent / "resources" / "licences", folder / "data")
    _copy(_HERE.parent / "LICENSE", folder / "LIPTO.txt")
    library = Path(sysconfig.get_path("stdlib"))
    for licence in (library / "LICENSE.txt", library.parent / "LICENSE.txt"):
        if licence.exists():
            _copy(licence, folder / "python" / "Python" / "LICENSE.txt")
    for package in distributions():
        files = {Path(str(package.locate_file(file))) for file in package.files or ()}
        if files & bundled and package.name != "lipto":
            _copy_package(package, folder / "python" / f"{package.name}-{package.version}")
        bundled -= files
    for name in _debian_packages(path for path in bundled if ".so" in path.suffixes):
        notice = Path("/usr/share/doc", name, "copyright")
        if notice.exists():
            _copy(notice, folder / "system" / f"{name}.txt")


def _copy_package(package: Distribution, folder: Path) -> None:
    notices = [
        file
        for file in package.files or ()
        if (_NOTICE.search(file.name) or file.parts[1:2] == ("licenses",))
        and file.suffix not in (".py", ".pyc", ".pyi")
    ]
    for file in notices:
        # Flat names, as nested ones would pass Windows' limit on a path.
        _copy(
            Path(str(package.locate_file(file))),
            folder / "-".join(file.parts[1:][-3:] or file.parts),
        )
    if not notices:  # the metadata then names the licence and the authors
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "METADATA.txt").write_text(package.read_text("METADATA") or "", encoding="utf-8")


def _debian_packages(libraries: Iterable[Path]) -> set[str]:
    if not shutil.which("dpkg-query"):
        return set()
    # A package may list a file under /lib or /usr/lib. Patterns would find both, but are slow.
    names = [str(path.resolve()).removeprefix("/usr") for path in libraries]
    paths = [prefix + name for name in names for prefix in ("", "/usr")]
    found = subprocess.run(["dpkg-query", "--search", *paths], capture_output=True, text=True)
    return {line.partition(":")[0] for line in found.stdout.splitlines()}


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
