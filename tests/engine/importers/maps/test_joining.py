"""Where lines meet sites and each other. Lengths are given in degrees along the equator."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lipto_engine.network.geography import KM_PER_DEGREE, great_circle_km

AB = {"A": (0, 0), "B": (2, 0)}
ABC = {"A": (0, 0), "B": (1, 0), "C": (2, 0)}


def degrees(result):
    return sorted((*sorted((a, b)), round(km / KM_PER_DEGREE, 3)) for a, b, km in result.links)


def test_a_length_follows_the_line(read, geojson):
    result = read(geojson({"A": (0, 0), "B": (1, 1)}, [[(0, 0), (1, 0), (1, 1)]]))
    assert (degrees(result), result.origins, result.warnings) == ([("A", "B", 2)], ["stated"], "")


def test_a_gap_to_a_site_is_closed_counted_and_reported(read, geojson):
    result = read(geojson(AB, [[(0.005, 0), (1.95, 0), {"name": "west"}]]))
    assert degrees(result) == [("A", "B", 2)]
    assert "west to B (5.56 km), west to A (0.556 km)" in result.warnings


def test_a_line_that_ends_far_from_any_site_gets_a_node(read, geojson):
    text = geojson(AB, [[(0, 0), (1.5, 0)]])
    assert degrees(result := read(text)) == [("A", "End 1", 1.5)]
    assert "--join-km" in result.warnings
    assert degrees(read(text, join_km=60)) == [("A", "B", 2)]


def test_a_line_is_split_at_a_site_that_it_passes(read, geojson):
    result = read(geojson(ABC, [[(0, 0), (2, 0), {"km": 300}]]))
    assert result.links == [("A", "B", 150), ("B", "C", 150)]
    assert "split at the sites" in result.warnings


def test_a_line_only_near_a_site_that_has_its_own_fibre_passes_by(read, geojson):
    sites = {"A": (0, 0), "B": (1, 0.008), "C": (2, 0), "D": (1, 1)}
    result = read(geojson(sites, [[(0, 0), (2, 0)], [(1, 0.008), (1, 1)]]))
    assert degrees(result) == [("A", "C", 2), ("B", "D", 0.992)]


def test_a_ring_drawn_as_one_line(read, geojson):
    sites = {"A": (0, 0), "B": (1, 0), "C": (1, 1)}
    result = read(geojson(sites, [[(0.5, 0), (1, 0), (1, 1), (0, 1), (0, 0), (0.5, 0)]]))
    assert degrees(result) == [("A", "B", 1), ("A", "C", 2), ("B", "C", 1)]


@pytest.mark.parametrize(
    "lines",
    [
        [[(0, 0), (0.5, 0)], [(1.2, 0), (0.5, 0)], [(1.2, 0), (2, 0)]],
        [[[(1.2, 0), (2, 0)], [(0, 0), (1.2, 0)]]],
        [[(0, 0), (1, 0)], [(1.004, 0), (2, 0)]],
        [[(0, 0), (1.002, 0)], [(1, 0), (2, 0)]],
    ],
)
def test_segments_that_continue_each_other_are_one_link(read, geojson, lines):
    [(a, b, length)] = degrees(read(geojson(AB, lines)))
    assert (a, b, length) == ("A", "B", pytest.approx(2, abs=0.005))


@pytest.mark.parametrize(
    "trunk", [[[(0, 0), (2, 0)]], [[(0, 0), (0.5, 0)], [(0.5, 0), (2, 0)]]], ids=["side", "ends"]
)
def test_a_branch_gets_a_junction(read, geojson, trunk):
    result = read(geojson(AB | {"C": (0.5, 1)}, [*trunk, [(0.5, 1), (0.5, 0)]]))
    junction = "Junction 1"
    assert degrees(result) == [("A", junction, 0.5), ("B", junction, 1.5), ("C", junction, 1)]


def test_lines_that_only_cross_do_not_meet(read, geojson):
    sites = AB | {"C": (1, 1), "D": (1, -1)}
    result = read(geojson(sites, [[(0, 0), (1, 0), (2, 0)], [(1, 1), (1, 0), (1, -1)]]))
    assert degrees(result) == [("A", "B", 2), ("C", "D", 2)]
    assert "2 pieces" in result.warnings


def test_a_short_spur_reaches_its_site(read, geojson):
    sites = {"A": (0, 0), "B": (9, 0), "C": (4, 0.03)}
    result = read(geojson(sites, [[(0, 0), (9, 0)], [(4, 0), (4, 0.03)]]))
    junction = "Junction 1"
    assert degrees(result) == [("A", junction, 4), ("B", junction, 5), ("C", junction, 0.03)]


def test_with_no_points_the_ends_are_sites_named_by_their_lines(read, geojson):
    lines = [
        [(1, 0), (0, 0), {"name": "Ash - Birch"}],  # drawn from its far end
        [(1, 0), (3, 0), {"name": "Birch to Cedar"}],
        [(3, 0), (3.5, 0), {"name": "spur"}],
        [(3.5, 0), (4, 0), {"name": "spur"}],
    ]
    result = read(geojson(lines=lines))
    assert degrees(result) == [("Ash", "Birch", 1), ("Birch", "Cedar", 2), ("Cedar", "Site 1", 1)]


def test_lines_that_name_their_ends_are_not_split(read, geojson):
    lines = [[(0, 0), (2, 0), {"From": "a", "To": "C"}], [(0, 0), (1, 0), {"From": "?", "To": ""}]]
    assert degrees(read(geojson(ABC, lines))) == [("A", "B", 1), ("A", "C", 2)]


def test_named_ends_are_placed_however_the_lines_were_drawn(read, geojson):
    lines = [[(1, 0), (5, 0), {"from": "A", "to": "B"}], [(1, 0), (3, 0), {"from": "B", "to": "C"}]]
    nodes = read(geojson(lines=lines)).project.nodes
    assert [(node.name, node.lon) for node in nodes] == [("A", 5), ("B", 1), ("C", 3)]


def test_across_the_180th_meridian(read, geojson):
    sites = {"A": (179, 0), "B": (-179.5, 0), "C": (-179, 0)}
    result = read(geojson(sites, [[[(179, 0), (180, 0)], [(-180, 0), (-179, 0)]]]))
    assert degrees(result) == [("A", "B", 1.5), ("B", "C", 0.5)]


def test_lines_join_the_nodes_of_a_table(read, geojson):
    result = read(geojson(lines=[[(0, 0), (2, 0)]]), nodes="name,lon,lat\nA,0,0\nB,2,0\n")
    assert degrees(result) == [("A", "B", 2)]


@settings(max_examples=15)
@given(st.randoms(use_true_random=False), st.integers(3, 7))
def test_a_network_survives_being_cut_up_and_shuffled(read, geojson, random, count):
    sites = {f"S{n}": (10 + n, 50 + n * n / 9) for n in range(count)}
    pairs = [*pairwise(sites), ("S0", f"S{count - 1}")]
    lines = []
    for a, b in pairs:
        (x, y), (far_x, far_y) = sites[a], sites[b]
        shares = [
            0,
            *sorted(n / 500 for n in random.sample(range(1, 500), random.randint(0, 9))),
            1,
        ]
        places = [(x + share * (far_x - x), y + share * (far_y - y)) for share in shares]
        lines += [random.sample(pair, 2) for pair in pairwise(places)]
    random.shuffle(lines)
    found = {frozenset((a, b)): km for a, b, km in read(geojson(sites, lines)).links}
    straight = {
        frozenset(pair): great_circle_km(*sites[pair[0]], *sites[pair[1]]) for pair in pairs
    }
    assert found == pytest.approx(straight, rel=0.003)
