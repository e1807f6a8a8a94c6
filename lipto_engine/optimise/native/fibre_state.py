"""The fibre network as the kernels see it: its links, their failures, and what the rates draw."""

from lipto_engine.optimise.native.records import Flag, Index, Struct


class RateFigures(Struct):
    normal_gbps: float
    full_gbps: float
    reach_km: float
    slots: float
    transceivers: float  # these four are its `model.power.unit_powers`
    km: float
    switches: float
    regenerators: float
    regenerates: Flag


class FibreLink(Struct):
    """One direction of a link. Its failures are ``link_failures[first_failure:end_failure]``."""

    km: float
    fibre_power: float
    slots: float  # in use
    most_slots: float  # of all its fibres
    price: float  # of each slot; it rises while there are too few
    toll: float  # scratch: what the failures that it is part of would lose
    tail: Index
    head: Index
    back: Index  # the other direction
    first_failure: Index
    end_failure: Index


class FibreNode(Struct):
    """A node of the fibre network. Its links are ``links[first_link:end_link]``."""

    cost: float
    first_link: Index
    end_link: Index
    via: Index
    settled: Flag
