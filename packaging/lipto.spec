"""PyInstaller's recipe for dist/lipto. `python3 start.py bundle` runs it."""

import gc
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF
from PyInstaller.depend.bindepend import get_imports

HERE = Path(CONF["specpath"])
ROOT = HERE.parent
sys.path[:0] = [str(HERE), str(ROOT)]

os.environ.pop("LIPTO_CHECK_BOUNDS", None)  # such code is for tests, and too slow to ship

import notices  # noqa: E402

from lipto_engine.optimise.native import cache, compiler, groups, machine  # noqa: E402
from lipto_engine.version import __version__  # noqa: E402

gc.set_threshold(1_000_000)  # else a quarter of the build goes on collecting syntax trees

ICON = str(ROOT / "resources" / "icons" / "lipto.png")

# Our libraries import these only for features that LIPTO does not use.
UNUSED_MODULES = [
    *("dask", "distributed", "tornado", "yaml", "psutil", "topohub", "pandas", "IPython"),
    *("pytest", "hypothesis", "mypy", "pygments", "rich", "setuptools", "pkg_resources"),
    *("tkinter", "readline", "curses", "sqlite3", "numpy.distutils"),
    *("PySide6.QtNetwork", "PySide6.QtDBus", "PySide6.QtOpenGL", "PIL._avif", "PIL._webp"),
    *("scipy.stats", "scipy.integrate", "scipy.interpolate", "scipy.ndimage", "scipy.signal"),
    *("scipy.io", "scipy.cluster"),
    # LIPTO's own: the search comes compiled, and GNPy is an extra.
    *("numba", "gnpy", "lipto_engine.optimise.native.translation"),
]
UNUSED_FILES = re.compile(
    r"PySide6/(Qt/)?(translations/|opengl32sw|plugins/("
    r"egldeviceintegrations|generic|xcbglintegrations|wayland-graphics|tls|networkinformation"
    r"|platformthemes/libqgtk3|platforminputcontexts/.*virtualkeyboard"
    r"|platforms/(lib)?q(eglfs|linuxfb|minimal|vkkhrdisplay|vnc|direct2d)"
    r"|imageformats/(?!(lib)?q(svg|ico)\.)))"
    r"|pulp/solverdir/|matplotlib/mpl-data/sample_data/"
)
# Stripping a library that a wheel's builder has patched can break it, so only these are stripped.
STRIPPED = re.compile(r"libpython|lib-dynload/|libllvmlite")


def own_modules():
    """All of them: commands and child processes are imported by name."""
    return [
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for package in ("lipto_engine", "lipto_gui")
        for path in (ROOT / package).rglob("*.py")
        if path.stem != "__main__"
    ]


def own_data():
    """What the wheel holds besides code."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    places = settings["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    return [
        (ROOT / source, target if (ROOT / source).is_dir() else Path(target).parent)
        for source, target in places.items()
    ]


def compiled_kernels():
    """Object files for each kind of processor on this platform; LIPTO chooses as it runs."""
    folder = Path(*cache.__name__.split(".")).parent
    return [
        (
            str(folder / cache.bundled_name(group, processor)),
            str(compiler.compile_group(group, processor)),
            "DATA",
        )
        for group in groups.kernel_groups().values()
        for processor in machine.processors()
    ]


def used(entries):
    return [entry for entry in entries if not UNUSED_FILES.match(Path(entry[0]).as_posix())]


def without_orphans(binaries):
    """Drop the libraries that only the dropped plug-ins load."""
    libraries = {
        Path(name).name: source
        for name, source, kind in binaries
        if kind == "BINARY" and re.match(r"PySide6/Qt/lib/|pillow\.libs/|lib(?!python)[^/]*$", name)
    }
    loaders = [source for name, source, _ in binaries if Path(name).name not in libraries]
    for loader in loaders:
        needed = {Path(name).name for name, _ in get_imports(loader)}
        loaders.extend(libraries.pop(name) for name in needed & libraries.keys())
    return [entry for entry in binaries if Path(entry[0]).name not in libraries]


def without_dangling_links(datas, binaries):
    kept = {entry[0] for entry in (*datas, *binaries)}
    return [
        entry for entry in datas if entry[2] != "SYMLINK" or "/" in entry[0] or entry[1] in kept
    ]


analysis = Analysis(
    [str(HERE / "entry.py")],
    pathex=[str(ROOT)],
    datas=own_data(),
    hiddenimports=sorted(set(own_modules()) - set(UNUSED_MODULES)),
    excludes=UNUSED_MODULES,
    hooksconfig={"matplotlib": {"backends": ["Agg", "SVG", "PDF", "QtAgg"]}},
)
# The object files are added after the analysis, which would take them for shared libraries.
binaries, datas = used(analysis.binaries), used(analysis.datas) + compiled_kernels()
if sys.platform == "linux":
    binaries = without_orphans(binaries)
    datas = without_dangling_links(datas, binaries)
# That hook would have every process build matplotlib's font cache again.
scripts = [script for script in analysis.scripts if script[0] != "pyi_rth_mplconfig"]
archive = PYZ(analysis.pure)


def executable(name, **options):
    icon = None if sys.platform == "linux" else ICON
    return EXE(archive, scripts, exclude_binaries=True, name=name, icon=icon, upx=False, **options)


executables = [executable("lipto", console=True)]
if sys.platform != "linux":  # a second one, which opens no console
    executables.append(executable("lipto-window", console=False, argv_emulation=True))

licences = Path(CONF["workpath"], "licences")
notices.gather([entry[1] for entry in (*analysis.pure, *scripts, *binaries, *datas)], licences)
collected = COLLECT(*executables, binaries, datas, name="lipto", upx=False)
folder = Path(collected.name)
shutil.copytree(licences, folder / "licences")

if sys.platform == "linux":
    shutil.copytree(HERE / "linux", folder / "desktop")
    shutil.copy(ROOT / "resources" / "icons" / "lipto.svg", folder / "desktop")
    large = [folder / "_internal" / name for name, _, _ in binaries if STRIPPED.search(name)]
    subprocess.run(["strip", "--strip-unneeded", *large], check=True)
elif sys.platform == "darwin":
    from PyInstaller.building.osx import BUNDLE

    project_type = "org.lipto.project"
    BUNDLE(
        collected,
        [
            (str(path.relative_to(licences.parent)), str(path), "DATA")
            for path in licences.rglob("*")
            if path.is_file()
        ],
        name="LIPTO.app",
        icon=ICON,
        version=__version__,
        bundle_identifier="org.lipto.LIPTO",
        info_plist={
            "CFBundleExecutable": "lipto-window",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {"CFBundleTypeRole": "Editor", "LSItemContentTypes": [project_type]}
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": project_type,
                    "UTTypeDescription": "LIPTO project",
                    "UTTypeConformsTo": ["public.json"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["lipto"]},
                }
            ],
        },
    )
