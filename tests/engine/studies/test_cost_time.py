from itertools import permutations

import pytest

from lipto_engine import Demand, Node, Project, Rules
from lipto_engine.studies.costs.solving import default_seconds


@pytest.mark.parametrize(
    ("size", "protection", "subject", "seconds"),
    [
        (6, "reroute", "rules", 5),
        (25, "none", "rules", 15),  # 600 pairs
        (25, "spare", "rules", 45),
        (25, "none", "protection", 45),
        (50, "reroute", "rules", 120),
    ],
)
def test_the_time_grows_with_the_project(size, protection, subject, seconds):
    names = [f"N{n}" for n in range(size)]
    project = Project(
        nodes=map(Node, names),
        demands=[Demand(a, b, 1) for a, b in permutations(names, 2)],
        rules=Rules(protection=protection),
    )
    assert default_seconds(project, subject) == seconds
