"""The change against today, and how full the fibres are."""

from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine.analysis.fibre_use import fibre_use, fibre_use_text
from lipto_engine.analysis.savings import missing_kinds
from lipto_engine.analysis.upgrade import count_of, power_of, upgrade_to
from lipto_engine.model import Equipment, Lightpath, LineRate
from lipto_engine.model.checker import check
from lipto_engine.model.fingerprint import usable_plan
from lipto_engine.network.installing import install_plan
from tests.engine.analysis.plans import solved

RATES = (LineRate("N", 10, 1, slots=2), LineRate("W", 40, 3, power_per_km=0.01, slots=3))
AMPLIFIED = Equipment(0.5, 2, 80, 4)
LINKS = [("AB", 100), ("BC", 200)]
ENTRIES = st.lists(
    st.tuples(st.sampled_from(["AB", "BA", "ABC", "CB"]), st.sampled_from("NW"), st.integers(1, 4)),
    max_size=6,
)


def tally(entries):
    return Counter(each for *kind, count in entries for each in [tuple(kind)] * count)


@given(ENTRIES, ENTRIES)
def test_the_figures_lead_from_todays_power_to_the_plans(before, after):
    today = solved(LINKS, before, [], rates=RATES, equipment=AMPLIFIED).plan
    project = solved(LINKS, after, [], rates=RATES, equipment=AMPLIFIED)
    plan = project.plan

    upgrade = upgrade_to(replace(project, installed=today.lightpaths), plan)

    old, new = tally(before), tally(after)
    counts = [count_of(each) for each in (upgrade.kept, upgrade.added, upgrade.switched_off)]
    assert counts == [(old & new).total(), (new - old).total(), (old - new).total()]
    assert upgrade.today_power == pytest.approx(today.power)
    change = power_of(upgrade.added) - power_of(upgrade.switched_off) + upgrade.amplifier_power
    assert change == pytest.approx(plan.power - today.power, abs=1e-9)
    amplifiers = sum((need.planned - need.today) * need.amplifiers for need in upgrade.links)
    assert 2 * amplifiers == pytest.approx(upgrade.amplifier_power, abs=1e-9)


def limited(firsts, fibres=1, grid=10):
    links = [("AB", 100, {"fibres": fibres}), ("BC", 200)]
    paths = [("AB", "N", len(firsts), {"first_slots": tuple((first,) for first in firsts)})]
    project = solved(links, paths, [], rates=RATES, equipment=Equipment(wavelengths_per_fibre=grid))
    return project, project.plan


def test_as_few_as_possible_are_retuned():
    project, plan = limited([1, 3, 5, 7])
    # Slot 3 stays, the one with no record may be in slot 1, and 9 must move. That leaves one new.
    today = Lightpath(("A", "B"), "N", 2, first_slots=((9,), (3,))), Lightpath(("A", "B"), "N")

    upgrade = upgrade_to(replace(project, installed=today), plan)

    assert upgrade.counts_text() == "3 kept (1 of them retuned), 1 added, 0 switched off"
    assert [(each.was, each.path.first_slots) for each in upgrade.retuned] == [(((9,),), ((5,),))]
    assert [each.path.first_slots for each in upgrade.unrecorded] == [((1,),)]
    assert [each.path.first_slots for each in upgrade.added] == [((7,),)]
    assert upgrade.sites == (("A", "port", "N", 3, 4), ("B", "port", "N", 3, 4))
    assert upgrade.power_change_text("W") == "+1 W (+33.3%) against 3 W today"


@pytest.mark.parametrize(
    ("firsts", "fibres", "gap", "text"),
    [
        ([1, 3, 5, 7], 1, 2, "No link is full; the fullest is A – B, at 80%"),
        ([2, 5, 8], 1, 1, "1 of 1 link is full: A – B"),  # 4 slots are free, but none adjacent
        ([2, 5, 8, 2], 2, 7, "No link is full; the fullest is A – B, at 40%"),
    ],
)
def test_a_link_is_full_when_the_narrowest_rate_has_no_gap(firsts, fibres, gap, text):
    (use,) = uses = fibre_use(*limited(firsts, fibres))

    assert (use.slots, use.limit, use.widest_gap) == ((2 * len(firsts), 0), 10 * fibres, gap)
    assert fibre_use_text(uses) == text


def test_an_installed_plan_stays_current_and_has_no_baseline_without_bypass():
    project = solved(LINKS, [("ABC", "10G", 2)], [("AC", 5)])
    plan = project.plan

    today = install_plan(project, plan)

    assert (today.installed, today.rules.installed) == (plan.lightpaths, "keep")
    assert usable_plan(today, today.plan).lower_bound == 2
    assert check(today, replace(plan, power=1, lightpaths=(Lightpath(tuple("ABC"), "10G"),)))
    assert missing_kinds(project, plan) == ["no bypass", "pruning"]
    assert missing_kinds(today, today.plan) == []
