"""Keeping start-up out of a study's results: a run must not spend its time limit on it."""

from functools import cache

from lipto_engine.optimise import DECLARED, prepare
from lipto_engine.storage.project_file import load
from lipto_engine.storage.resources import example_path
from lipto_engine.studies.variants import PUBLISHED, Variant


@cache
def warm_up_method(method: str, cores: int | None = None) -> None:
    """Compile the search if this method needs it, and solve the smallest example once."""
    if must_compile(method):
        prepare()
    if method != PUBLISHED:
        Variant(method).solve(load(example_path("ring3")), 0, cores=cores)


def must_compile(method: str) -> bool:
    if method == PUBLISHED or not DECLARED[method].anytime:
        return False
    from lipto_engine.optimise.native.library import object_path

    return not object_path().exists()
