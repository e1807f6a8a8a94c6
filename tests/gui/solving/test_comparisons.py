from lipto_engine import Project, Rules
from lipto_engine.model.plan import Baseline
from lipto_gui.solving.comparisons import trusted


def test_a_protected_baseline_needs_a_bound_near_it():
    near, far = (Baseline("no bypass", 100, 96),), (Baseline("no bypass", 100, 94),)
    protected = Project(rules=Rules(protection="reroute"))
    assert (trusted(protected, near), trusted(protected, far)) == (near, ())
    assert trusted(Project(), far) == far
