"""What rules cost: by hand on a line, and against a separate integer programme."""

import csv
from dataclasses import dataclass, replace
from random import Random

import pytest
from pypdf import PdfReader

from lipto_engine import Demand, LineRate, Link, Node, NoPlanError, Project, Rules, check, save
from lipto_engine.model import Rule
from lipto_engine.model.fingerprint import fingerprint, usable_plan
from lipto_engine.studies.costs.rule_sets import cost_study
from lipto_engine.studies.costs.solving import Cost, solve_costs
from lipto_engine.studies.costs.wording import CostTexts
from lipto_engine.studies.variants import Variant
from tests.engine.optimise.oracle import optimum
from tests.engine.optimise.small_projects import ruled_project

AUTO = Variant("auto", work_limit=5)


@pytest.fixture
def ruled(line):
    """90 Gb/s at 80% fill need two lightpaths each way, of 10 W and 3 W for the regenerator."""
    return replace(
        line,
        power_unit="W",
        duplex=True,
        rules=Rules(max_fill=0.8),
        rates=(LineRate("100G", 100, 10, 300, regenerator_power=3),),
        demands=(Demand("A", "C", 90),),
    )


@dataclass
class Oracle:
    """Stands in for a variant. It finds the optimum, and proves a share of it."""

    proven_share: object = lambda: 1
    method, bypass, searches = "rounding", True, False

    def refusal(self, project):
        return None

    def solve(self, project, seed, **_):
        if (best := optimum(project)) is None:
            raise NoPlanError("No plan exists.")
        plan = best.plan
        bound = plan.power * self.proven_share()
        return replace(plan, lower_bound=bound, status="feasible", fingerprint=fingerprint(project))


def by_key(project, variant, subject="rules", **more):
    return {row.key: row for row in solve_costs(cost_study(project, subject), variant, **more)}


def test_the_command_gives_each_rules_cost(ruled, tmp_path, command):
    save(replace(ruled, rules=Rules(max_fill=0.8, max_hops=1)), tmp_path / "p.lipto")
    outs = ["--out", tmp_path / "c.csv", "--out", tmp_path / "c.pdf"]

    status, output, errors = command("costs", tmp_path / "p.lipto", "--work-limit", 5, *outs)

    with (tmp_path / "c.csv").open(encoding="utf-8-sig") as stream:
        found = {row["lifted"]: (row["power"], row["cost"]) for row in csv.DictReader(stream)}
    assert found == {
        "none": ("52", ""),
        "duplex": ("26", "26"),
        "max_fill": ("26", "26"),
        "max_hops": ("52", "0"),
        "all": ("13", "39"),
        "regenerators": ("", ""),  # 400 km in one hop, on a reach of 300
    }
    assert status == 0
    assert "The rules cost 39 W of the plan's 52 W" in output
    assert "Without regenerators: 1 demand cannot be carried" in errors
    chart = PdfReader(tmp_path / "c.pdf").pages[0].extract_text()
    assert all(text in chart for text in ("+39 W (+300%)", "no plan without them"))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "has no design rules"),
        (["--out", "c.txt"], "does not say what to write"),
        (["--time-limit", "0"], "The time limit is 0"),
        (["--work-limit", "0"], "The work limit is 0"),
    ],
)
def test_bad_usage_is_named(line_file, command, words, message):
    status, _, errors = command("costs", line_file, *words)
    assert (status, message in errors) == (2, True)


def test_regenerators_save_and_a_bound_serves_the_stricter_rows(ruled):
    shares = iter([0, 0, 0, 1, 0])  # only the solve with all limits lifted proves anything
    rows = by_key(ruled, Oracle(lambda: next(shares)))

    # Without regenerators, each of the four lightpaths becomes two of 10 W.
    assert [row.plan.power for row in rows.values()] == [52, 26, 26, 13, 80]
    assert [row.plan.lower_bound for row in rows.values()] == [13] * 5
    assert rows["duplex"].cost == Cost(26, 0, 52 - 13, 26)
    assert rows["regenerators"].cost == Cost(-28, 13 - 80, 0, 80)
    texts = CostTexts(cost_study(ruled, "rules"), list(rows.values()))
    assert texts.headline() == "The rules cost between 0 and 39 W"


def test_the_other_rows_show_the_way_out_of_rules_that_cannot_be_met(ruled):
    project = replace(ruled, demands=(Demand("A", "C", 90, max_ms=1),))  # the fibre takes 2 ms
    study = cost_study(project, "rules")
    rows = solve_costs(study, AUTO)

    assert {row.key: row.plan.power for row in rows if row.plan} == {"max_ms": 52, "all": 13}
    assert CostTexts(study, rows).headline() == "No plan was found with all of the rules"


def test_only_a_proven_bound_with_bypass_is_taken_from_the_projects_plan(ruled):
    own = Oracle().solve(ruled, 0)
    unbypassed = Variant("rounding", bypass=False).solve(ruled, 0)
    assert unbypassed.lower_bound > 0
    for plan, bound in ((own, 52), (replace(own, fingerprint=None), 0), (unbypassed, 0)):
        assert by_key(ruled, Oracle(lambda: 0), own_plan=plan)["own"].plan.lower_bound == bound


def test_a_router_that_makes_protection_possible_is_not_taken_for_a_freedom():
    # The detour is beyond reach, so a cut of A - B is excused. With a router at S it is not.
    project = Project(
        rules=Rules(protection="reroute"),
        rates=(LineRate("100G", 100, 10, 300),),
        nodes=(Node("A"), Node("B"), Node("S", router=False)),
        links=(Link("A", "B", 100), Link("A", "S", 200), Link("S", "B", 200)),
        demands=(Demand("A", "B", 50),),
    )
    rows = by_key(project, Oracle())
    assert (rows["own"].plan.lower_bound, rows["optical_sites"].cost) == (
        10,
        Cost(-20, -20, -20, 30),
    )


def test_protection_is_set_against_none():
    # On a triangle, a second lightpath goes the other way round.
    project = Project(
        rules=Rules(protection="reroute", node_failures=True),
        rates=(LineRate("100G", 100, 10),),
        nodes=tuple(map(Node, "ABC")),
        links=(Link("A", "B", 1), Link("B", "C", 1), Link("C", "A", 1)),
        demands=(Demand("A", "B", 50),),
    )
    shares = iter([1, 1, 0, 0])
    none, *others = by_key(project, Oracle(lambda: next(shares)), "protection").values()

    assert (none.plan.power, none.cost, none.worst_failure.amount) == (10, None, "100%")
    assert others[-1].worst_failure.amount == "nothing"
    assert [(row.key, row.cost) for row in others] == [
        (key, Cost(10, 10, 10, 10)) for key in ("reroute", "nodes", "spare")
    ]


@pytest.mark.parametrize("seed", range(4))
def test_each_true_cost_lies_in_its_range(seed):
    random = Random(seed)
    rules = [Rule.MAX_FILL, Rule.MAX_HOPS, Rule.MAX_EXTRA_MS, Rule.MAX_MS, Rule.REGENERATORS]
    project = ruled_project(random, random.sample(rules, 3), size=3)
    study = cost_study(project, "rules")
    best = [(found := optimum(each.project)) and found.high for each in study.rule_sets]

    rows = solve_costs(study, Oracle(lambda: random.choice([0, 0.9, 1])))

    for rule_set, row, least_power in zip(study.rule_sets, rows, best, strict=True):
        if row.plan:
            assert check(rule_set.project, row.plan) == []
            assert usable_plan(rule_set.project, row.plan) == row.plan
            assert row.plan.lower_bound <= least_power * (1 + 1e-6)
        if row.cost:
            assert row.cost.least - 1e-4 <= best[0] - least_power <= row.cost.most + 1e-4
    assert any(row.cost for row in rows)


def test_stop_leaves_the_later_rows_unsolved(ruled):
    news = []
    rows = by_key(ruled, AUTO, progress=news.append, stop=lambda: bool(news))
    assert [key for key, row in rows.items() if row.outcome] == ["own"]


def test_a_range_is_rounded_outward(ruled):
    study = cost_study(ruled, "rules")
    texts = CostTexts(study, solve_costs(study, Variant("rounding")))
    assert texts.proven(Cost(0, -1.001, 2.001, 1)) == "−1.01 to +2.01 W"
