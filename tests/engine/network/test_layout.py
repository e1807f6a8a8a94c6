import math
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine.model import Link, Node, Project
from lipto_engine.network.layout import positions


def test_a_ring_of_equal_links_is_laid_out_as_a_regular_polygon():
    names = "ACEBDF"
    links = [Link(names[n - 1], names[n], 100) for n in range(6)]
    drawn = positions(Project(nodes=[Node(name) for name in sorted(names)], links=links))

    sides = [math.dist(drawn[link.a], drawn[link.b]) for link in links]
    across = [math.dist(drawn[names[n]], drawn[names[n + 3]]) for n in range(3)]
    assert sides == pytest.approx([sides[0]] * 6, rel=0.05)
    assert across == pytest.approx([2 * sides[0]] * 3, rel=0.05)


def test_an_unplaced_node_lands_amid_its_neighbours_across_the_180th_meridian():
    nodes = Node("W", lon=170, lat=0), Node("E", lon=-176, lat=0), Node("M")
    drawn = positions(Project(nodes=nodes, links=(Link("W", "M", 700), Link("M", "E", 700))))

    assert drawn["M"] == pytest.approx((177, 0), abs=0.01)


@given(
    st.lists(st.booleans(), min_size=1, max_size=12),
    st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11), st.sampled_from([0, 1, 80, 1e6]))),
)
def test_placed_nodes_stay_and_the_others_get_places_of_their_own(placed, edges):
    nodes = [Node(str(n), *((n, n * n) if known else ())) for n, known in enumerate(placed)]
    links = [Link(str(a), str(b), km) for a, b, km in edges if a != b and max(a, b) < len(nodes)]

    drawn = positions(Project(nodes=nodes, links=links))

    assert all(drawn[node.name] == (node.x, node.y) for node in nodes if node.x is not None)
    assert all(math.dist(a, b) > 0.1 for a, b in combinations(drawn.values(), 2))


def test_a_node_on_a_link_of_almost_no_length_still_gets_its_own_place():
    project = Project(nodes=(Node("A", 5, 5), Node("B")), links=(Link("A", "B", 1e-300),))
    assert len(set(positions(project).values())) == 2
