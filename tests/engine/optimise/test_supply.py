"""Plans on finite fibres and with installed lightpaths, in cases small enough to work by hand."""

import json
import runpy
from dataclasses import replace
from itertools import pairwise

import pytest

from lipto_engine import (
    Demand,
    Equipment,
    Lightpath,
    LineRate,
    Link,
    Node,
    Project,
    Rules,
    check,
    load,
    solve,
)
from lipto_engine.errors import ShortageError
from lipto_engine.storage.plan_file import plan_text
from lipto_engine.storage.resources import example_path

TEN = LineRate("10G", 10, 1)


def network(names, *demands, ring=False, slots=None, rates=(TEN,), **fields):
    fibres = None if slots is None else 1
    return Project(
        nodes=[Node(name) for name in names],
        links=[Link(a, b, 100, fibres=fibres) for a, b in pairwise(names + names[0] * ring)],
        rates=rates,
        demands=[Demand(*demand) for demand in demands],
        equipment=slots and Equipment(wavelengths_per_fibre=slots),
        **fields,
    )


def installed(use, *lightpaths):
    return {"installed": lightpaths, "rules": Rules(installed=use)}


def solved(project):
    plan = solve(project, work_limit=5)
    assert check(project, plan) == []
    assert plan.status == "optimal"
    return plan


def shortage(project):
    with pytest.raises(ShortageError) as raised:
        solve(project, work_limit=5)
    assert raised.value.proven
    return raised.value


def lit(plan):
    return {"".join(path.route): path.count for path in plan.lightpaths}


def test_lightpaths_go_round_a_full_link():
    plan = solved(network("ABC", ("A", "B", 30), ring=True, slots=2))
    assert (plan.power, lit(plan)["ACB"] >= 1) == (3, True)


def test_a_dearer_rate_is_used_where_it_saves_slots():
    rates = TEN, LineRate("40G", 40, 5)
    assert solved(network("AB", ("A", "B", 40), slots=4, rates=rates)).power == 4
    assert solved(network("AB", ("A", "B", 40), slots=3, rates=rates)).power == 5


def test_wide_lightpaths_get_adjacent_slots_that_do_not_overlap():
    plan = solved(network("AB", ("A", "B", 20), slots=6, rates=[replace(TEN, slots=3)]))
    assert sorted(plan.lightpaths[0].first_slots) == [(1,), (4,)]


def test_too_few_fibres_are_named_with_what_they_lack():
    error = shortage(network("ABC", ("A", "B", 5), ("B", "C", 30), slots=2))
    assert error.links == (("B", "C"),)
    assert "49.9% more" in str(error)


def test_a_link_that_kept_lightpaths_fill_is_named():
    kept = installed("keep", Lightpath(("A", "B", "C"), "10G", 2))
    project = network("ABC", ("A", "C", 30), slots=2, **kept)
    project = replace(project, links=[Link("A", "B", 100), project.links[1]])
    assert shortage(project).links == (("B", "C"),)


def test_kept_lightpaths_stay_in_their_slots_and_carry_what_they_can():
    kept = Lightpath(("A", "B", "C"), "10G", 1, first_slots=((3,),))
    project = network("ABC", ("A", "C", 4), ("A", "B", 4), slots=4, **installed("keep", kept))
    plan = solved(project)
    assert plan.power == 2
    assert kept in plan.lightpaths


def test_a_kept_lightpath_that_stood_by_is_put_to_work():
    kept = [Lightpath(tuple(route), "10G", 1, standby=True) for route in ("AB", "BC")]
    project = network("ABC", ("A", "C", 4), **installed("keep", *kept))
    assert solve(project, stop=lambda: True).power == 2


def test_fibres_that_never_run_out_do_not_weaken_the_bound():
    free = load(example_path("cost239"))
    links = [replace(link, fibres=50) for link in free.links]
    limited = replace(free, links=links, equipment=Equipment(wavelengths_per_fibre=80))
    bounds = [solve(each, work_limit=12).lower_bound for each in (free, limited)]
    assert bounds[1] > 0.98 * bounds[0]


def test_only_installed_lightpaths_are_lit_and_the_rest_sleep():
    stock = [Lightpath(tuple(route), "10G", 2) for route in ("AB", "BC", "ABC")]
    demands = ("A", "B", 4), ("B", "C", 4), ("A", "C", 4)
    assert lit(solved(network("ABC", *demands, **installed("only", *stock)))) == {"AB": 1, "BC": 1}


def test_too_few_installed_lightpaths_are_named():
    stock = installed("only", Lightpath(("A", "B"), "10G", 2), Lightpath(("B", "C"), "10G", 1))
    assert shortage(network("ABC", ("A", "C", 15), **stock)).pairs == (("B", "C"),)


def test_a_crowded_backbone_passes_the_independent_check(shared):
    path = shared / "networks" / "rules" / "nobel-germany-zr-fibres.lipto"
    plan = json.loads(plan_text(solve(load(path), work_limit=5)))
    independent = runpy.run_path(str(shared / "tools" / "check_plan.py"))["check"]
    assert independent(json.loads(path.read_text()), plan)[1] == []
