"""What the failure of a link, a shared risk or a node does to a plan.

Failures come one at a time. Every lightpath on a failed link goes down, both ways, and none is set
up anew. Routers share a pair's traffic over its working lightpaths by capacity, so losing a third
of that capacity hits a third of the traffic.
"""

from lipto_engine.analysis.failures.impact import DemandHit, Impact, by_harm
from lipto_engine.analysis.failures.ranking import examine_failures, rank_failures
from lipto_engine.analysis.failures.scenarios import failed_links, failure_name
from lipto_engine.analysis.failures.worst import WorstFailure, worst_failure

__all__ = [
    "DemandHit",
    "Impact",
    "WorstFailure",
    "by_harm",
    "examine_failures",
    "failed_links",
    "failure_name",
    "rank_failures",
    "worst_failure",
]
