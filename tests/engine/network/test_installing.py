"""Setting the installed lightpaths."""

from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine.errors import InputError, ShortageError
from lipto_engine.model import Demand, Lightpath, LineRate, Link, Node, Project, Rules
from lipto_engine.network.fibre_counts import set_fibres
from lipto_engine.network.installed import install
from lipto_engine.network.installing import add_installed, edit_installed, remove_installed
from lipto_engine.network.lightpath_routes import RouteFinder
from lipto_engine.network.problems import Severity, find_problems
from lipto_engine.network.shortages import shortage_remedies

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


def counts(project):
    found = Counter()
    for path in project.installed:
        found["".join(path.route), path.rate] += path.count
    return found


@given(
    st.lists(st.tuples(st.sampled_from(["AB", "BA", "ABC"]), st.integers(1, 3)), min_size=1),
    st.sampled_from([None, 1, 5]),
    st.sampled_from(["10G", "40G"]),
    st.data(),
)
def test_an_edit_of_one_direction_is_made_to_the_other(entries, count, rate, data):
    project = add_installed(LINE, [Lightpath(tuple(r), "10G", n) for r, n in entries])
    place = data.draw(st.integers(0, len(project.installed) - 1))
    old, expected = project.installed[place], counts(project)

    edited = edit_installed(project, {place: count and replace(old, count=count, rate=rate)})

    for route in ("".join(old.route), "".join(old.route[::-1])):
        expected[route, "10G"] -= old.count
        expected[route, rate] += count or 0
    assert counts(edited) == +expected


def test_the_first_lightpath_sets_the_rule_and_the_last_lifts_it():
    project = add_installed(LINE, [Lightpath(("A", "B"), "10G")])
    assert project.rules.installed == "keep"
    assert remove_installed(project, {0, 1}) == remove_installed(project, {1}) == LINE
    short = replace(LINE, rates=(LineRate("10G", 10, 1, 50),))
    assert add_installed(short, project.installed).rules.installed == "ignore"


def test_a_route_is_completed_and_regenerated_only_where_it_must_be():
    links = (*LINE.links, Link("C", "D", 100), Link("A", "D", 900))
    finder = RouteFinder(Project(nodes=tuple(map(Node, "ABCDE")), links=links))
    rate = LineRate("R", 10, 1, 200, regenerator_power=1)

    assert (finder.through("AD"), finder.through("ACD")) == (tuple("AD"), tuple("ABCD"))
    assert finder.lightpath(tuple("ABCD"), rate).regenerators == ("C",)
    assert finder.lightpath(tuple("AD"), rate) is None
    for stops, cause in (("ACB", "passes 'B' twice"), ("AE", "No fibre path"), ("EA", "No fibre")):
        with pytest.raises(InputError, match=cause):
            finder.through(stops)


def test_a_link_with_no_fibre_blocks_only_what_has_no_other_way():
    project = replace(LINE, demands=(Demand("A", "C", 5),))
    closed = set_fibres(project, {project.links[0].id}, 0)
    (problem,) = find_problems(closed)
    assert (problem.severity, closed.equipment.wavelengths_per_fibre) == (Severity.BLOCKER, 80)
    assert problem.text == "Link A – B (100 km) has 0 fibres, which leaves no way for 1 demand."
    assert [link.fibres for link in problem.remedies[0].apply(closed).links] == [1, None]

    ring = replace(closed, links=(*closed.links, Link("A", "C", 100)))
    assert [each.severity for each in find_problems(ring)] == [Severity.WARNING]
    (problem,) = find_problems(add_installed(ring, [Lightpath(("B", "A"), "10G")]))
    assert (problem.severity, "must be kept" in problem.text) == (Severity.BLOCKER, True)
    # Routes take the shorter of parallel links, so the count of the longer means nothing.
    assert not find_problems(replace(closed, links=(*closed.links, Link("B", "A", 50))))


def test_the_remedies_of_a_shortage_suit_the_rule():
    project = replace(set_fibres(LINE, None, 2), rules=Rules(installed="only"))
    error = ShortageError("short", "Add", True, links=(("C", "B"), ("B", "C")))

    allow, more = shortage_remedies(project, error)

    assert allow.apply(project).rules.installed == "keep"
    assert [link.fibres for link in more.apply(project).links] == [2, 3]
