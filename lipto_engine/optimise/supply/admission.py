"""Whether a design keeps to the installed lightpaths and fits on the fibres."""

from collections import Counter
from dataclasses import replace

from lipto_engine.optimise.problem.design import Design, working_counts
from lipto_engine.optimise.problem.network import Network, Pair


def admitted(network: Network, design: Design) -> tuple[Design | None, list[Pair]]:
    """The design with its slots; or None, and any links on which it found too few."""
    if network.installed.use != "ignore":
        lit, installed = working_counts(design.lightpaths), Counter(network.installed.counts)
        if installed - lit if network.installed.use == "keep" else lit - installed:
            return None, []
    if network.fibres is None or design.first_slots.keys() == design.lightpaths.keys():
        return design, []
    from lipto_engine.optimise.spectrum.assignment import assigned_slots

    slots, short = assigned_slots(network, design.lightpaths)
    return None if slots is None else replace(design, first_slots=slots), short
