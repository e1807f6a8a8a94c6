"""The files that ship with LIPTO."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent

# File stem and title of each example, simplest first.
EXAMPLES = {
    "ring3": "3-node ring",
    "eight-node": "8-node stand-in",
    "cost239": "COST 239",
    "cost239-zr": "COST 239, OpenZR+",
    "cost239-day": "COST 239, a made-up day",
    "nsfnet": "NSFNET",
}


def resource_path(*parts: str) -> Path:
    """A file under ``resources``, which a wheel or a bundle keeps inside this package."""
    installed = _PACKAGE / "_resources"
    return (installed if installed.is_dir() else _PACKAGE.parent / "resources").joinpath(*parts)


def example_path(stem: str) -> Path:
    return resource_path("examples", f"{stem}.lipto")
