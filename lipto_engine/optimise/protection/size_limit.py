"""The largest project that LIPTO protects. Each failure has flows of its own, which take memory."""

from lipto_engine.errors import InputError
from lipto_engine.model import Project

MOST_NODES = 150
MOST_FAILURE_FLOWS = 2_000_000  # failures × pairs with traffic


def too_large_to_protect(project: Project) -> InputError | None:
    if project.rules.protection == "none":
        return None
    nodes = len({name for link in project.links for name in (link.a, link.b)})
    if nodes > MOST_NODES:
        return InputError(
            f"protection takes up to {MOST_NODES} linked nodes, and there are {nodes:,}",
            "Protect the core of the network as a project of its own, or set protection to none",
        )
    failures = len(project.link_lengths()) // 2 + nodes * project.rules.node_failures
    failures += len({risk for link in project.links for risk in link.risks})
    pairs = len(project.traffic())
    if failures * pairs > MOST_FAILURE_FLOWS:
        return InputError(
            f"protection takes up to {MOST_FAILURE_FLOWS:,} failures × demands, and there are"
            f" {failures:,} × {pairs:,}",
            "Merge the demands of small sites into their hubs', or set protection to none",
        )
    return None
