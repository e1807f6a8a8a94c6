"""Measure the optimiser on a folder of projects, beside the paper's methods."""

import argparse
import csv
import json
import platform
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatch
from importlib.metadata import version
from pathlib import Path

import psutil

from benchmarks import manual, networks, recorded, scenarios, tables
from benchmarks.figures import Known
from benchmarks.protocol import Protocol
from benchmarks.tables import PARTS
from lipto_engine import InputError, LiptoError, Project, __version__, load
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.runtime.child import usable_cores
from lipto_engine.storage.atomic import write_text

NOT_TIMED = ("tiny-demands",)  # a test of the proofs, solved at once


def main() -> None:
    options = _parser().parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    folder = options.folder or options.out / "networks"
    if not options.folder:
        networks.rebuild(folder)
    protocol = _protocol(folder, options)
    saved = options.out / "results.json"
    results = json.loads(saved.read_bytes()) if saved.exists() else {}
    if options.parts:
        subprocess.run(
            [sys.executable, "-m", "lipto_gui", "prepare"], stdout=sys.stderr, check=True
        )
    measured = _machine(protocol)
    start = time.monotonic()
    for part in options.parts:
        fresh = results.get(part, {}) if options.keep or options.resume else {}
        earlier = dict(fresh) if options.resume else {}
        for name, result in getattr(replace(protocol, earlier=earlier), part)():
            fresh[name] = {"measured": measured} | result
            results[part] = fresh
            write_text(saved, json.dumps(results))
            note = f"{time.monotonic() - start:5.0f} s  {part}  {name}  {result.get('failed', '')}"
            print(note, file=sys.stderr)
    results["baselines"] = recorded.baselines(results.get("auto", {})) | results.get(
        "baselines", {}
    )
    known: dict[str, Known] = {}
    for place in (Path(__file__).parent, folder, folder / "hard", folder / "rules"):
        known |= _best_known(place)
    sections = tables.sections(results, known)
    report = "".join(f"## {name.capitalize()}\n\n{text}\n\n" for name, text in sections.items())
    write_text(options.out / "results.md", report)
    print(report, end="")
    if options.update_manual:
        manual.refresh(tables.showing(sections, options.parts or PARTS))


def _protocol(folder: Path, options: argparse.Namespace) -> Protocol:
    """The headline's networks are always there, so that a clone can give the same headline."""
    if options.seeds < 1 or not options.time_scale > 0:
        raise InputError("--seeds or --time-scale is not above 0", "Give a positive number")
    plain, hard = networks.plain(), networks.hard()
    sets = {
        "projects": plain | _projects(folder),
        "hard_projects": hard | _projects(folder / "hard"),
        "rule_projects": _projects(folder / "rules"),
        "scenarios": scenarios.projects(),
    }
    chosen = {kind: _chosen(projects, options.networks) for kind, projects in sets.items()}
    small = any(fnmatch(scenarios.SMALL, pattern) for pattern in options.networks)
    if not folder.is_dir() or not (small or any(chosen.values())):
        raise InputError("no project matches", "Check the folder and --networks", str(folder))
    return Protocol(
        chosen["projects"],
        options.seeds,
        options.time_scale,
        chosen["rule_projects"],
        chosen["hard_projects"],
        chosen["scenarios"],
        small_projects=scenarios.small_projects() if small else (),
        rebuilt=frozenset(map(fingerprint, (plain | hard).values())),
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python3 start.py benchmark", description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, help="of .lipto files, to add to the rebuilt set")
    add("--networks", nargs="+", default=["*"], metavar="NAME", help="only these; * is a wildcard")
    add("--parts", nargs="*", choices=PARTS, default=PARTS, help="only these")
    add("--seeds", type=int, default=3, help="runs of auto on each network (default 3)")
    add("--time-scale", type=float, default=1, metavar="X", help="multiply every time limit")
    add("--out", type=Path, default=Path("lipto-output/benchmark"), metavar="FOLDER")
    add("--keep", action="store_true", help="keep a part's networks that are not run again")
    add("--resume", action="store_true", help="as --keep, and run only what is missing")
    add("--update-manual", action="store_true", help="rewrite the tables of the parts run")
    return parser


def _projects(folder: Path) -> dict[str, Project]:
    paths = sorted(folder.glob("*.lipto"))
    return {path.stem: load(path) for path in paths if path.stem not in NOT_TIMED}


def _chosen(projects: dict[str, Project], patterns: list[str]) -> dict[str, Project]:
    projects = {n: p for n, p in projects.items() if any(fnmatch(n, each) for each in patterns)}
    return dict(sorted(projects.items(), key=lambda item: len(item[1].nodes)))


def _best_known(folder: Path) -> dict[str, Known]:
    if not (folder / "reference.csv").exists():
        return {}
    with (folder / "reference.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    return {
        row["network"]: Known(float(row["best_power"]), float(row.get("best_bound") or 0))
        for row in rows
        if row.get("best_power")
    }


def _machine(protocol: Protocol) -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError, IndexError):
        model = Path("/proc/cpuinfo").read_text().split("model name")[1]
        processor = model.splitlines()[0].strip("\t :")
    scaled = "" if protocol.time_scale == 1 else f", with every limit × {protocol.time_scale:g}"
    return (
        f"LIPTO {__version__} of {time.strftime('%Y-%m-%d')}, on"
        f" {usable_cores()} cores of {processor} with"
        f" {psutil.virtual_memory().total / 2**30:.0f} GiB, {platform.system()},"
        f" Python {platform.python_version()}, HiGHS {version('highspy')} and"
        f" numba {version('numba')}{scaled}"
    )


if __name__ == "__main__":
    try:
        main()
    except LiptoError as error:
        sys.exit(str(error))
