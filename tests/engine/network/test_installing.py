"""Setting the installed lightpaths."""

from collections import Counter
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from lipto_engine.model import Lightpath, Link, Node, Project
from lipto_engine.network.installed import install

LINE = Project(
    nodes=tuple(map(Node, "ABC")), links=(Link("A", "B", 100), Link("B", "C", 100)), duplex=True
)


def test_installing_adds_the_missing_twin_in_the_same_slots_and_leaves_the_rule():
    path = Lightpath(("A", "B", "C"), "10G", regenerators=("B",), first_slots=((3, 7),))

    project = install(LINE, [path])

    twin = Lightpath(("C", "B", "A"), "10G", regenerators=("B",), first_slots=((7, 3),))
    assert (project.installed, project.rules.installed) == ((path, twin), "ignore")
    assert install(project, project.installed) is project
    assert install(replace(LINE, duplex=False), [path]).installed == (path,)


@given(st.lists(st.tuples(st.sampled_from(["AB", "BA", "ABC", "CBA"]), st.integers(1, 3))))
def test_both_directions_get_the_larger_of_their_counts(entries):
    wanted, got = Counter(), Counter()
    for route, count in entries:
        wanted[route] += count
    for path in install(LINE, [Lightpath(tuple(r), "10G", n) for r, n in entries]).installed:
        got["".join(path.route)] += path.count

    assert got == wanted | Counter({route[::-1]: count for route, count in wanted.items()})
