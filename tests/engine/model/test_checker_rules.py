"""The checker against the rules of version 2, and its independence."""

import importlib.util
import os
import random
import re
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

import lipto_engine
from lipto_engine import Demand, Flow, InputError, Lightpath, Link, Node, check, load
from lipto_engine.model import Failure, Recovery, checker
from lipto_engine.storage.plan_file import plan_from_json
from lipto_engine.storage.project_file import project_from_json
from tests.engine.model.ruled_plans import likely_plan, mutated, random_project
from tests.fixtures import PROJECT_V2

PROJECT = load(PROJECT_V2)
PLAN = PROJECT.plan
G, B, P, H = "Gdańsk", "Berlin", "Praha", "Hut"


def ruled(**rules):
    return replace(PROJECT, rules=replace(PROJECT.rules, **rules))


def edit(whole, part, index, **values):
    items = list(getattr(whole, part))
    items[index] = replace(items[index], **values)
    return replace(whole, **{part: tuple(items)})


def path(index, **values):
    return edit(PLAN, "lightpaths", index, **values)


def test_power_adds_regenerators_standby_lightpaths_and_wide_slots():
    lightpaths = 6 * (150 + 2 * 5) + 2 * (330 + 200 + 3 * 5)
    # Each direction of each link lights one fibre, with 5 amplifiers over 400 km and 4 over 300.
    assert PLAN.power == lightpaths + 2 * (5 + 5 + 4 + 4) * 20
    assert check(PROJECT, PLAN) == []
    # With 2 slots to a fibre, the 3 of 400G light a second one on both its links.
    narrow = replace(
        PROJECT,
        links=[replace(link, fibres=None) for link in PROJECT.links],
        equipment=replace(PROJECT.equipment, wavelengths_per_fibre=2),
    )
    assert check(narrow, replace(PLAN, power=PLAN.power + 2 * (5 + 4) * 20)) == []


DETOUR = replace(PLAN, flows=(PLAN.flows[0], Flow((G, B, G, P), 90)))
FAULTS = {
    "80 Gb/s ride 200 Gb/s of lightpaths, and max_fill allows 78": (ruled(max_fill=0.39), PLAN),
    "rides 3 lightpaths, and max_hops allows 2": (PROJECT, DETOUR),
    "takes 7.5 ms, and max_extra_ms allows 6.5": (PROJECT, DETOUR),
    "takes 2 ms, and max_ms allows 1.99": (edit(PROJECT, "demands", 1, max_ms=1.99), PLAN),
    "700 km is past the reach, 450 km": (PROJECT, path(2, regenerators=())),
    "regenerators must be at nodes inside": (PROJECT, path(2, regenerators=(G,))),
    "one at each": (PROJECT, path(2, regenerators=(H, H))),
    "the rate has no regenerators": (PROJECT, path(2, rate="100G")),
    "ends at Hut, which has no router": (PROJECT, path(0, route=(G, H))),
    "Pair Gdańsk > Berlin: 80 Gb/s ride 0": (PROJECT, path(0, standby=True)),
    "regenerated at Hut: the plan has 0 of the 1 installed": (PROJECT, path(2, route=(G, B))),
    "has 2 of the 0 installed, and may add none": (ruled(installed="only"), PLAN),
    "a slot for each lightpath on each stretch": (PROJECT, path(2, first_slots=((1,),))),
    "width of 3 from slot 3 does not fit": (PROJECT, path(2, first_slots=((1, 3),))),
    "in slot 2 need 2 of its 1 fibres": (PROJECT, path(0, first_slots=((2,), (2,)))),
    "link Berlin - Gdańsk fails: pair Gdańsk > Berlin: 60 Gb/s ride 0": (
        PROJECT,
        replace(PLAN, recovery=PLAN.recovery[1:]),
    ),
    "its flows carry 60 of 80": (edit(PROJECT, "demands", 1, protected=True), PLAN),
    "When node Hut fails": (PROJECT, replace(PLAN, recovery=PLAN.recovery[:-1])),
    "When risk dam fails": (edit(PROJECT, "links", 0, risks=["dam"]), PLAN),
    "spare protection does not allow": (ruled(protection="spare", node_failures=False), PLAN),
    "more than one recovery entry": (
        PROJECT,
        replace(PLAN, recovery=(Recovery(Failure("node", (H,)), ()), *PLAN.recovery)),
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_each_breach_of_a_rule_is_reported(fault):
    assert fault in "\n".join(check(*FAULTS[fault]))


def test_a_lightpath_without_bypass_may_pass_an_optical_site():
    assert check(PROJECT, replace(PLAN, bypass=False)) == []


@pytest.mark.parametrize(("km", "excused"), [(1000, False), (1000.1, True)])
def test_a_demand_is_excused_only_where_no_lightpath_could_serve_it(km, excused):
    # A spur, and a second link to it that the longest reach, 1,000 km, does or does not span.
    project = replace(
        PROJECT,
        nodes=[*PROJECT.nodes, Node("Spur")],
        links=[*PROJECT.links, Link(B, "Spur", 0), Link(P, "Spur", km)],
        demands=[*PROJECT.demands, Demand(B, "Spur", 10)],
    )
    spur = [Lightpath(ends, "100G", first_slots=((1,),)) for ends in [(B, "Spur"), ("Spur", B)]]
    plan = replace(
        PLAN,
        power=PLAN.power + 2 * (160 + 20),
        lightpaths=(*PLAN.lightpaths, *spur),
        flows=(*PLAN.flows, Flow((B, "Spur"), 10)),
    )
    lost = "When link Berlin - Spur fails: pair Berlin > Spur: 10 Gb/s ride 0 Gb/s of lightpaths."
    assert check(project, plan) == ([] if excused else [lost])


def test_the_checker_runs_none_of_the_code_that_the_optimisers_use():
    cases = [(replace(project), plan) for project, plan in FAULTS.values()]
    called = set()
    sys.setprofile(lambda frame, *_: called.add(Path(frame.f_code.co_filename)))
    try:
        for case in cases:
            check(*case)
    finally:
        sys.setprofile(None)

    engine = {file for file in called if Path(lipto_engine.__file__).parent in file.parents}
    assert engine == set(Path(checker.__file__).parent.glob("*.py")) - {
        Path(checker.periods.__file__)
    }


def test_it_agrees_with_a_separate_checker_on_random_plans(shared):
    spec = importlib.util.spec_from_file_location("other", shared / "tools" / "check_plan.py")
    spec.loader.exec_module(other := importlib.util.module_from_spec(spec))

    def failing(faults):
        return {re.sub(r" fails:.*", "", fault).lower() for fault in faults}

    verdicts = Counter()
    for seed in range(int(os.environ.get("LIPTO_CHECKER_EXAMPLES", "60"))):
        rng = random.Random(seed)
        first = random_project(rng)
        original = first, likely_plan(rng, first)
        for project, plan in [original, *(mutated(rng, *original) for _ in range(12))]:
            try:
                parsed = project_from_json(project)
            except InputError:
                continue
            plan["power"], _ = other.check(project, plan)
            _, expected = other.check(project, plan)

            faults = check(parsed, plan_from_json(plan))

            assert bool(faults) == bool(expected), (seed, faults, expected)
            assert not any("power is stated" in fault for fault in faults), seed
            only_failures = bool(expected) and all(f.startswith("when") for f in expected)
            assert not only_failures or failing(faults) == failing(expected), seed
            verdicts["failures" if only_failures else "invalid" if faults else "valid"] += 1
    assert min(verdicts[kind] for kind in ("valid", "invalid", "failures")) > 10, verdicts
