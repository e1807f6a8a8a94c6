"""Each field of the model is in the fingerprint or declared irrelevant, and truly so."""

from dataclasses import fields, replace

import pytest

from lipto_engine import Link, Node, Rules, check, load
from lipto_engine import model as models
from lipto_engine.model.fingerprint import carry_plan, fingerprint, usable_plan
from lipto_engine.model.items import Record
from lipto_engine.model.relevance import RELEVANCE, Role
from lipto_engine.storage.resources import example_path
from tests.fixtures import PROJECT_V2

SAVED = load(PROJECT_V2)
PLAN = SAVED.plan
G, B, P, H = "Gdańsk", "Berlin", "Praha", "Hut"
# Loose enough that any one field can change alone.
BASE = replace(
    SAVED,
    duplex=False,
    rules=replace(SAVED.rules, node_failures=False),
    rates=[replace(rate, reach_km=2000, regenerator_power=9) for rate in SAVED.rates],
    nodes=[Node("Relay", 0, 0, 0, 0), *SAVED.nodes],
    links=[*SAVED.links, Link("Relay", H, 5)],
    energy=models.EnergyFactors(),
)
PLACES = {
    models.Rules: "rules",
    models.Equipment: "equipment",
    models.EnergyFactors: "energy",
    models.LineRate: "rates",
    models.Node: "nodes",
    models.Link: "links",
    models.Demand: "demands",
    models.Lightpath: "installed",
    models.Period: "periods",
}
# For each field that does not hold a number, another value.
OTHER = {
    "name": "other",
    "currency": "zł",
    "power_unit": "relative",
    "canvas": "map",
    "plan": None,
    "outdated_plan": PLAN,
    "extra": {"note": 1},
    "periods": SAVED.periods[::-1],
    "energy": None,
    "protection": "spare",
    "installed": "only",
    "a": P,
    "b": P,
    "km_from": "estimate",
    "risks": ("dam",),
    "source": P,
    "target": P,
    "by_period": None,
    "route": (G, H, "Relay"),
    "rate": "100G",
    "regenerators": (),
    "first_slots": ((1, 1),),
}


def with_another(kind, name):
    part = BASE if kind is models.Project else getattr(BASE, PLACES[kind])
    record = part[0] if isinstance(part, tuple) else part
    old = getattr(record, name)
    if name in OTHER:
        new = OTHER[name]
    else:
        new = not old if isinstance(old, bool) else (old or 0) + (0.1 if name == "max_fill" else 1)
    record = replace(record, **{name: new})
    if kind is models.Project:
        return record
    return replace(
        BASE, **{PLACES[kind]: (record, *part[1:]) if isinstance(part, tuple) else record}
    )


def test_every_field_of_the_model_is_declared():
    records = {kind for kind in vars(models).values() if isinstance(kind, type)}
    of_plans = {models.Plan, models.Flow, models.Recovery, models.Baseline, models.Schedule}
    assert set(RELEVANCE) == {kind for kind in records if issubclass(kind, Record)} - of_plans
    for kind, roles in RELEVANCE.items():
        assert {field.name for field in fields(kind)} | {"id"} == set(roles), kind


FIELDS = [
    (kind, field.name)
    for kind, roles in RELEVANCE.items()
    for field in fields(kind)
    if roles.get(field.name) not in (Role.PARTS, Role.NAME)
]


@pytest.mark.parametrize(("kind", "name"), FIELDS)
def test_a_field_moves_the_fingerprint_unless_it_is_irrelevant(kind, name):
    edited = with_another(kind, name)
    irrelevant = RELEVANCE[kind][name] is Role.IRRELEVANT
    assert (fingerprint(edited) == fingerprint(BASE)) == irrelevant
    assert carry_plan(PLAN, BASE, edited) is (PLAN if irrelevant else None)


@pytest.mark.parametrize(
    ("stem", "of_release_1"),
    [
        ("cost239", "c0828d835e85dcbc"),
        ("eight-node", "61047434f2e97826"),
        ("nsfnet", "b87fec3fc12b5aae"),
        ("ring3", "66a94f0abf5364ca"),
    ],
)
def test_version_1_projects_keep_their_fingerprints(stem, of_release_1):
    assert fingerprint(load(example_path(stem))) == of_release_1


def test_the_fingerprint_in_version_2_files_still_matches():
    assert fingerprint(SAVED) == PLAN.fingerprint
    assert fingerprint(replace(SAVED, rules=replace(SAVED.rules, max_extra_ms=3.0))) == (
        PLAN.fingerprint
    )


def test_what_only_a_rule_reads_is_irrelevant_without_the_rule():
    free = replace(SAVED, rules=Rules())
    bare = replace(
        free,
        installed=(),
        links=[replace(link, risks=()) for link in free.links],
        demands=[replace(demand, protected=True) for demand in free.demands],
    )
    assert fingerprint(bare) == fingerprint(free)


def test_the_slots_of_a_finite_fibre_count_without_amplifiers():
    def with_slots(slots):
        return replace(SAVED, equipment=models.Equipment(wavelengths_per_fibre=slots))

    assert fingerprint(with_slots(4)) != fingerprint(with_slots(5))


def test_a_plan_follows_renamed_sites_rates_and_risks():
    nodes, rates = {H: "Alm", B: "Zehlendorf"}, {"400G": "ZR"}
    risks = {"S5 duct": "Elbe bridge", "Elbe bridge": "S5 duct"}

    def new(name):
        return nodes.get(name, name)

    edited = replace(
        SAVED,
        rates=[replace(rate, name=rates.get(rate.name, rate.name)) for rate in SAVED.rates],
        nodes=[replace(node, name=new(node.name)) for node in SAVED.nodes],
        links=[
            replace(k, a=new(k.a), b=new(k.b), risks=[risks[risk] for risk in k.risks])
            for k in SAVED.links
        ],
        demands=[replace(d, target=new(d.target)) for d in SAVED.demands],
        installed=[path.renamed(nodes, rates) for path in SAVED.installed],
    )

    plan = carry_plan(PLAN, SAVED, edited)

    assert check(edited, plan) == []
    assert usable_plan(edited, plan) is plan
    assert plan.recovery[0].failure.names == (G, "Zehlendorf")


def test_lifting_a_rule_costs_a_plan_its_bound_and_baselines():
    plan = usable_plan(replace(SAVED, rules=Rules()), PLAN)
    assert (plan.lower_bound, plan.baselines) == (0, ())


def test_a_stated_bound_never_gains_a_fingerprint():
    stated = replace(PLAN, fingerprint=None)
    renamed = replace(SAVED, rates=[replace(SAVED.rates[0], name="x"), SAVED.rates[1]])
    assert not usable_plan(SAVED, stated).bound_is_proven
    assert not carry_plan(stated, SAVED, renamed).bound_is_proven
