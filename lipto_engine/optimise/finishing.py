"""What every design gets before it is shown, whichever method made it: tidy flows."""

from dataclasses import replace

from lipto_engine.optimise.problem.design import Design, lit_arcs
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.routing.tidy import tidy, tidying_seconds


def finished(network: Network, design: Design, *, thorough: bool) -> Design:
    """The same lightpaths. Only the last plan of a run is worth a ``thorough`` finish."""
    lit, capacity = lit_arcs(network, design.lightpaths)
    return replace(design, routing=tidy(lit, capacity, design.routing, thorough=thorough))


def finishing_seconds(network: Network) -> float:
    return tidying_seconds(len(network.size))
