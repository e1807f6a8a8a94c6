import random
from collections import Counter
from itertools import pairwise
from math import ceil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lipto_engine.analysis.wavelengths import assign_wavelengths, wavelengths_text, with_grid
from lipto_engine.errors import InputError
from lipto_engine.model import Equipment, LineRate
from lipto_engine.optimise.spectrum import colouring
from tests.engine.analysis.plans import random_solved, solved, square, with_rules

RING = [("AB", 80), ("BC", 400), ("CA", 400)]
ROUND_THE_RING = [("ABC", "10G", 1), ("BCA", "10G", 1), ("CAB", "10G", 1)]


def assigned(project, grid):
    """The assignment, checked against the definition."""
    result = assign_wavelengths(with_grid(project, grid), project.plan)
    widths = {rate.name: rate.slots for rate in project.rates}
    on_slot, load = Counter(), Counter()
    for path, entry in zip(project.plan.lightpaths, result.slots, strict=True):
        stretches = iter(entry)
        for start, end in pairwise(path.route):
            if start in (path.route[0], *path.regenerators):
                taken = next(stretches)
                assert all(1 <= slot <= grid and count > 0 for slot, count in taken.items())
                assert adjacent_runs(taken, widths[path.rate]) == path.count
            load[start, end] += path.count * widths[path.rate]
            on_slot.update({((start, end), slot): n for slot, n in taken.items()})
    assert all(n <= result.links[way].assigned for (way, _), n in on_slot.items())
    assert {way: each.counted for way, each in result.links.items()} == {
        way: ceil(count / grid) for way, count in load.items()
    }
    assert result.least <= result.used
    return result


@given(random_solved(), st.integers(1, 12))
def test_no_two_lightpaths_clash(project, grid):
    assigned(project, grid)


def adjacent_runs(taken, width):
    """How many runs of ``width`` adjacent slots make up ``taken``, with nothing left over."""
    left, runs = Counter(taken), 0
    for first in sorted(taken):
        runs += (count := left[first])
        left.subtract(dict.fromkeys(range(first, first + width), count))
    assert not any(left.values())
    return runs


@settings(max_examples=15)
@given(random_solved(wide=True), st.integers(3, 14))
def test_wide_lightpaths_take_adjacent_slots_on_each_stretch(project, grid):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(colouring, "MOVES", 300)
        assigned(project, grid)


def test_a_regenerator_frees_a_lightpath_to_change_wavelength():
    rates = (LineRate("10G", 10, 1, regenerator_power=1),)
    paths = [(*ROUND_THE_RING[0], {"regenerators": ("B",)}), *ROUND_THE_RING[1:]]

    result = assigned(solved(RING, paths, [], rates=rates), 2)

    assert (result.used, result.short_links) == (2, [])
    assert result.slots[0][0] != result.slots[0][1]


def test_a_plans_own_slots_are_shown_as_they_are():
    rates, grid = (LineRate("10G", 10, 1, slots=2),), Equipment(wavelengths_per_fibre=8)
    paths = [("AB", "10G", 2, {"first_slots": ((7,), (3,))})]
    project = solved([("AB", 1, {"fibres": 1})], paths, [], rates=rates, equipment=grid)

    assert wavelengths_text(assigned(project, 8).slots[0][0]) == "3–4, 7–8"


def test_a_rate_wider_than_the_grid_is_named():
    with pytest.raises(InputError, match="'20G' takes 2 slots of a grid of 1"):
        assigned(with_rules(), 1)


@given(random_solved(duplex=True), st.integers(1, 12))
def test_twins_share_a_wavelength(project, grid):
    lit = Counter()
    for path, (taken,) in zip(project.plan.lightpaths, assigned(project, grid).slots, strict=True):
        lit.update({(path.route, path.rate, wavelength): n for wavelength, n in taken.items()})

    assert all(lit[route[::-1], rate, w] == count for (route, rate, w), count in lit.items())


def test_three_lightpaths_that_all_meet_need_three_wavelengths_at_a_load_of_two():
    result = assigned(solved(RING, ROUND_THE_RING, []), 8)

    assert (result.used, result.least, result.short_links) == (3, 2, [])
    assert "3 of 8" in result.sentences("W")[0]
    assert "no fewer will do" not in result.sentences("W")[0]


def test_on_two_wavelengths_they_need_another_fibre_which_is_named_and_priced():
    project = solved(RING, ROUND_THE_RING, [], equipment=Equipment(0, 10, 80, 2))

    result = assigned(project, 2)

    assert result.short_links == [("A", "B")]  # the cheapest: 2 amplifiers, against 6
    assert result.extra_power == 20
    assert "1 fibre more than the power model counts: on A → B" in result.sentences("W")[1]


@pytest.mark.parametrize("seed", range(5))
def test_a_line_filled_to_the_brim_fits(seed):
    # Each of 10 wavelengths is cut into random pieces, so a perfect assignment exists.
    chance, line, paths = random.Random(seed), "ABCDEFGHIJKL", []
    for _ in range(10):
        ends = [0, *sorted(chance.sample(range(1, 11), 3)), 11]
        paths += [(line[a : b + 1], "10G", 1) for a, b in pairwise(ends)]
    project = solved([(a + b, 10) for a, b in pairwise(line)], paths, [])

    assert assigned(project, 10).short_links == []
    assert assigned(project, 40).used == 10


def test_a_billion_lightpaths_are_assigned_in_bulk():
    paths = [("ABC", "10G", 10**9), ("AB", "10G", 79), ("BC", "10G", 1)]

    result = assigned(solved(RING, paths, []), 80)

    assert (result.links["A", "B"].assigned, result.short_links) == (10**9 // 80 + 1, [])


def test_a_vast_grid_is_fine_until_a_link_would_fill_it():
    assert assigned(square(), 10**9).used == 2
    with pytest.raises(InputError, match="over 1,000 wavelengths"):
        assigned(solved(RING, [("AB", "10G", 10**8)], []), 10**9)


def test_without_a_grid_nothing_is_assigned():
    with pytest.raises(InputError, match="no wavelength grid"):
        assign_wavelengths(square(), square().plan)


def test_wavelengths_read_as_ranges():
    assert wavelengths_text({1: 1, 2: 1, 3: 1, 7: 1, 8: 2, 9: 2}) == "1–3, 7, 8–9 ×2"
