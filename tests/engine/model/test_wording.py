from dataclasses import replace

import pytest

from lipto_engine import load_plan
from lipto_engine.model.wording import number_text, proof_text
from tests.fixtures import PLAN_V1


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0"), (100, "100"), (12345.6, "12,345.6"), (0.001234, "0.00123")]
)
def test_numbers(value, text):
    assert number_text(value) == text


@pytest.mark.parametrize(
    ("power", "bound", "status", "text"),
    [
        (100, 100, "optimal", "proven optimal"),
        (100, 90, "feasible", "at most 10% could still be saved"),
        (100, 89.99, "feasible", "at most 10.1% could still be saved"),
        (100.001, 100, "feasible", "at most 0.1% could still be saved"),
        (100, 0, "feasible", "no bound on the optimum is proven"),
    ],
)
def test_a_proof_is_never_rounded_in_the_plans_favour(power, bound, status, text):
    plan = replace(load_plan(PLAN_V1), power=power, lower_bound=bound, status=status)
    assert proof_text(plan) == text


def test_a_bound_with_no_fingerprint_is_only_stated():
    plan = replace(load_plan(PLAN_V1), power=100, lower_bound=80, fingerprint=None)
    assert proof_text(plan) == "at most 20% could still be saved (stated, not proven)"
    assert plan.excess == 0.25
    optimal = replace(plan, lower_bound=100, status="optimal")
    assert proof_text(optimal) == "stated to be optimal, not proven"
