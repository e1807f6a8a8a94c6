"""The memory of the bounds on lit fibres."""

from typing import Annotated, NamedTuple

from lipto_engine.optimise.native.fibre_state import FibreLink, FibreNode, RateFigures
from lipto_engine.optimise.native.layout import Array
from lipto_engine.optimise.native.records import Flag, Index, Struct


class LitFibreControl(Struct):
    amplifiers: float  # the least that they draw, given `LitFibreState.choice`
    relaxation: float  # over the links that are not dark
    typical: float  # what lighting a link draws
    work: int
    most_work: int  # of one dual ascent; stopping early only weakens it
    first_bypassed: Index
    split: Index  # the link to decide next, or -1
    duplex: Flag


class LitFibreState(NamedTuple):
    control: Annotated[Array, LitFibreControl.dtype, 1]
    links: Annotated[Array, FibreLink.dtype, 1]
    sites: Annotated[Array, FibreNode.dtype, 1]
    choice: Annotated[Array, "i1", 1]  # [link]
    wanted: Annotated[Array, "?", 2]  # [source, target]
    partners: Annotated[Array, "i4", 2]  # [targets | sources, node]: how many it has
    is_root: Annotated[Array, "?", 1]  # [node]: one of each group that the demands tie together
    left: Annotated[Array, "f8", 1]  # [link]: the power that no set has been charged yet
    moats: Annotated[Array, "i1", 2]  # [along | against the fibres, node]
    inside: Annotated[Array, "?", 1]  # [node]: scratch
    members: Annotated[Array, "i4", 1]  # scratch
    # The rest is empty, except in the tree of fibres.
    figures: Annotated[Array, RateFigures.dtype, 1]
    ends: Annotated[Array, "i4", 2]  # [tail | head, arc]
    power: Annotated[Array, "f8", 3]  # [on any links | on those not dark, arc, rate]
    traffic: Annotated[Array, "f8", 2]  # [source, target]: Gb/s
    routes: Annotated[Array, "f8", 3]  # [least km | fewest links, node, node]
    per_gbps: Annotated[Array, "f8", 2]  # [router, router]: the relaxation's power
    onward: Annotated[Array, "f8", 1]  # [node]: scratch


UNDECIDED, LIT, DARK = range(3)  # of `LitFibreState.choice`
DONE, GROWING, WAITING = range(3)  # of `LitFibreState.moats`
KM, LINKS = range(2)
