"""The fibre network, its failures and the rates, laid out for the kernels."""

from collections.abc import Sequence

import numpy as np

from lipto_engine.model import power
from lipto_engine.optimise.native import fibre_state as layout
from lipto_engine.optimise.native.layout import Array
from lipto_engine.optimise.problem.network import Network
from lipto_engine.optimise.protection.scenarios import Scenario


def rate_figures(network: Network) -> Array:
    rates = layout.RateFigures.zeros(len(network.rates))
    rates["normal_gbps"], rates["full_gbps"] = network.gbps, network.full_gbps
    rates["reach_km"], rates["slots"] = network.reach_km, [rate.slots for rate in network.rates]
    rates["regenerates"] = [rate.regenerator_power is not None for rate in network.rates]
    for figures, rate in zip(rates, network.rates, strict=True):
        for part, drawn in power.unit_powers(rate, network.equipment)._asdict().items():
            figures[part] = drawn
    return rates


def fibre_arrays(
    network: Network, scenarios: Sequence[Scenario], first: int
) -> tuple[Array, Array, Array]:
    """The links, the scenarios in which each is down, numbered from ``first``, and the sites."""
    tail, head = np.nonzero(np.isfinite(network.link_km))
    ends = list(zip(tail.tolist(), head.tolist(), strict=True))
    number = {link: index for index, link in enumerate(ends)}
    failures: list[list[int]] = [[] for _ in ends]
    for index, scenario in enumerate(scenarios, first):
        for link in scenario.down:
            failures[number[link]].append(index)
    links = layout.FibreLink.zeros(len(ends))
    links["tail"], links["head"], links["back"] = tail, head, [number[b, a] for a, b in ends]
    links["km"], links["fibre_power"] = network.link_km[tail, head], network.fibre_power[tail, head]
    fibres = np.inf if network.fibres is None else network.fibres[tail, head]
    links["most_slots"] = np.minimum(fibres * network.grid, 1e15)
    links["end_failure"] = np.cumsum([len(own) for own in failures])
    links["first_failure"][1:] = links["end_failure"][:-1]
    sites = layout.FibreNode.zeros(network.node_count)
    sites["first_link"] = np.searchsorted(tail, np.arange(network.node_count))
    sites["end_link"] = np.searchsorted(tail, np.arange(network.node_count), "right")
    return links, np.array([index for own in failures for index in own], np.int32), sites
