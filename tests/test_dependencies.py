"""pyproject.toml lists just the libraries that the source imports."""

import ast
import re
import sys
import tomllib
from functools import cache
from importlib.metadata import packages_distributions
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
OWN = {"lipto_engine", "lipto_gui"}


@cache
def imported_modules():
    found = set()
    for path in (path for package in OWN for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                found.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                found.update(f"{node.module}.{alias.name}" for alias in node.names)
    return found


def package_name(requirement):
    return re.match(r"[\w-]+", requirement)[0].lower().replace("_", "-")


def test_the_bundle_leaves_out_nothing_that_the_source_imports_but_the_extras():
    recipe = (ROOT / "packaging" / "lipto.spec").read_text(encoding="utf-8")
    unused = set(re.findall(r'"([\w.]+)"', re.search(r"UNUSED_MODULES = \[[^]]*", recipe)[0]))
    needless = {"distributed", "gnpy", "numba", "lipto_engine.optimise.native.translation"}

    imported = {
        name
        for name in unused
        for module in imported_modules()
        if f"{module}.".startswith(f"{name}.")
    }

    assert {"numba"} <= imported <= needless


def test_each_dependency_is_imported_and_each_import_declared():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    declared = set(map(package_name, settings["project"]["dependencies"]))
    modules = {name.partition(".")[0] for name in imported_modules()}
    # shiboken6 is a part of PySide6, and distributed and gnpy are optional extras.
    modules -= {*sys.stdlib_module_names, *OWN, "shiboken6", "distributed", "gnpy"}
    providers = packages_distributions()

    assert {package_name(providers[module][0]) for module in modules} == declared
