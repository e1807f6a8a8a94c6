from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lipto_engine.errors import InputError
from lipto_engine.model import Project, Rules
from lipto_engine.model.rule_edits import (
    fill_of_percent,
    has_operator_rules,
    percent_of_fill,
    with_operator_rules,
    with_rules,
    without_rules,
)
from lipto_engine.model.rule_wording import brief_rule_texts, without_keys

PROTECTED = Project(
    rules=Rules(protection="reroute", node_failures=True, installed="keep", extra={"by": "us"})
)


def test_the_preset_sets_its_four_rules_and_leaves_the_others():
    project = with_operator_rules(PROTECTED)

    assert project.rules == replace(PROTECTED.rules, max_fill=0.8, max_hops=3, max_extra_ms=3)
    assert brief_rule_texts(project) == [
        "duplex",
        "80%",
        "3 hops",
        "+3 ms",
        "reroute with nodes",
        "keep installed",
    ]
    assert has_operator_rules(project)
    assert not has_operator_rules(with_rules(project, max_hops=4))
    assert without_rules(project) == Project(rules=Rules(extra={"by": "us"}))


def test_a_reason_loses_the_keys_of_the_file_but_keeps_the_nodes_names():
    reason = "max_ms 1 > B: not max_extra_ms 0.5. max_hops 12 with max_ms 3. Sorry."

    assert without_keys(reason) == (
        "max_ms 1 > B: not 0.5 ms of extra delay. 12 hops with 3 ms of delay. Sorry."
    )


def test_node_failures_go_with_rerouting():
    assert not with_rules(PROTECTED, protection="spare").rules.node_failures


@given(st.integers(1, 9_999))
def test_a_percentage_comes_back_as_it_was_typed(hundredths):
    assert fill_of_percent(hundredths / 100) == hundredths / 10_000
    assert percent_of_fill(hundredths / 10_000) == hundredths / 100


@pytest.mark.parametrize("percent", [0, -5, 100.5, float("nan")])
def test_an_impossible_fill_is_refused(percent):
    with pytest.raises(InputError, match="up to 100"):
        fill_of_percent(percent)
