"""The traffic generators, scaling and mirroring."""

from collections import Counter
from itertools import permutations
from statistics import mean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine import Demand, InputError, Node, Project
from lipto_engine.model import Period
from lipto_engine.network import traffic


def project_of(*demands):
    return Project(nodes=[Node(name) for name in "ABCD"], demands=[Demand(*d) for d in demands])


@given(st.integers(2, 9), st.floats(0, 1), st.floats(0, 50), st.integers(0, 99))
def test_random_pairs_are_distinct_and_within_the_range(nodes, share, alpha, seed):
    names = list("ABCDEFGHI"[:nodes])
    count = round(share * nodes * (nodes - 1))

    demands = traffic.random_pairs(names, count, alpha, seed)

    pairs = {(d.source, d.target) for d in demands}
    assert len(demands) == len(pairs) == count
    assert pairs <= set(permutations(names, 2))
    assert all(0 <= d.gbps <= alpha * 10 for d in demands)
    assert demands == traffic.random_pairs(names, count, alpha, seed)


def test_random_pairs_are_uniform():
    # 3 of 12 pairs, 2,000 times: each is drawn 500 ± 19 times; the mean is 4 ± 0.03 Gb/s.
    demands = [d for seed in range(2000) for d in traffic.random_pairs("ABCD", 3, 0.8, seed)]

    drawn = Counter((d.source, d.target) for d in demands)
    assert len(drawn) == 12
    assert all(420 < times < 580 for times in drawn.values())
    assert mean(d.gbps for d in demands) == pytest.approx(4, abs=0.12)


def test_a_seed_keeps_its_pairs_at_every_alpha():
    light, heavy = (traffic.random_pairs("ABCDE", 8, alpha, 3) for alpha in (1, 5))

    assert [(d.source, d.target) for d in light] == [(d.source, d.target) for d in heavy]
    assert [5 * d.gbps for d in light] == pytest.approx([d.gbps for d in heavy], abs=0.03)


def test_all_pairs_of_one_value():
    demands = traffic.all_pairs("ABC", 2.125, 2.125)

    assert demands == tuple(Demand(a, b, 2.125) for a, b in permutations("ABC", 2))


def test_gravity_has_the_mean_and_is_a_product_of_weights():
    gbps = {(d.source, d.target): d.gbps for d in traffic.gravity("ABCD", 1000, seed=1)}

    assert mean(gbps.values()) == pytest.approx(1000, abs=0.01)
    assert gbps["A", "B"] == gbps["B", "A"] != gbps["A", "C"]
    assert gbps["A", "B"] * gbps["C", "D"] == pytest.approx(gbps["A", "C"] * gbps["B", "D"], 1e-3)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: traffic.random_pairs("ABC", 7, 1), "only 6 ordered pairs"),
        (lambda: traffic.random_pairs("ABC", 2, -1), "α is -1"),
        (lambda: traffic.gravity("A", 1), "two nodes"),
        (lambda: traffic.all_pairs("AB", 2, 1), "above the most"),
        (lambda: traffic.all_pairs([str(n) for n in range(2000)], 1, 1), "limit is 250,000"),
    ],
)
def test_an_impossible_request_says_why(make, message):
    with pytest.raises(InputError, match=f"(?i){message}"):
        make()


def test_scaling_keeps_ids_and_gives_round_numbers():
    project = project_of(("A", "B", 1.1), ("B", "C", 2))
    first = project.demands[0].id

    assert [d.gbps for d in traffic.scale(project, 3).demands] == [3.3, 6]
    assert [d.gbps for d in traffic.scale(project, 3, {first}).demands] == [3.3, 2]
    assert traffic.scale(project, 3).demands[0].id == first


def test_mirroring_takes_the_larger_direction():
    project = project_of(("A", "B", 1), ("A", "B", 2), ("B", "A", 1), ("C", "D", 5))

    mirrored = traffic.mirror(project)

    assert mirrored.traffic() == {("A", "B"): 3, ("B", "A"): 3, ("C", "D"): 5, ("D", "C"): 5}
    assert traffic.mirror(mirrored) == mirrored


def test_mirroring_chosen_demands_overwrites_their_return():
    project = project_of(("A", "B", 9), ("B", "A", 1), ("C", "D", 5))

    mirrored = traffic.mirror(project, {project.demands[1].id})

    assert mirrored.traffic() == {("A", "B"): 1, ("B", "A"): 1, ("C", "D"): 5}


def test_setting_a_pair_merges_its_entries():
    project = project_of(("A", "B", 1), ("C", "D", 5), ("A", "B", 2))

    edited = traffic.set_traffic(project, [("A", "B", 7), ("C", "D", None), ("D", "A", 0)])

    assert edited.demands == (Demand("A", "B", 7), Demand("D", "A", 0))


def test_scaling_reaches_every_period():
    project = Project(
        nodes=[Node("A"), Node("B")],
        periods=[Period("day", 12), Period("night", 12)],
        demands=[Demand("A", "B", 4, by_period=(4, 1))],
    )

    assert traffic.scale(project, 3).demands == (Demand("A", "B", 12, by_period=(12, 3)),)
