"""The one module that calls GNPy."""

import logging
import sys
from collections.abc import Sequence
from copy import deepcopy
from functools import cache
from importlib.util import find_spec
from itertools import pairwise
from typing import Any

from lipto_engine.analysis.signal.channels import Channel
from lipto_engine.analysis.signal.topology import Topology
from lipto_engine.errors import InputError, LiptoError
from lipto_engine.model import Project

_BY_HAND = "export the plan as .gnpy.json, and run gnpy-path-request on the two files"


def missing_gnpy() -> InputError | None:
    """Why GNPy cannot be asked, and how to get it; None if it is installed."""
    if getattr(sys, "frozen", False):
        return InputError(
            "signal quality needs GNPy, which this ready-made LIPTO leaves out",
            f'Install LIPTO on Python 3.11 or 3.12 with: pip install "lipto[gnpy]". Or {_BY_HAND}',
        )
    if find_spec("gnpy"):
        return None
    remedy = 'Install it with: pip install "lipto[gnpy]", or in a clone with: start.py install gnpy'
    if sys.version_info >= (3, 13):
        remedy = f"It runs on Python 3.11 and 3.12 only, so use one of those. {remedy}"
    return InputError("signal quality needs GNPy, which is not installed", remedy)


def require_gnpy() -> None:
    if error := missing_gnpy():
        raise error


class Simulator:
    """A network as GNPy designs it with its default equipment.

    Raises:
        InputError: GNPy is not installed, or a link is too long for it.
    """

    def __init__(self, project: Project) -> None:
        require_gnpy()
        from gnpy.core.exceptions import ConfigurationError
        from gnpy.tools.json_io import network_from_json
        from gnpy.tools.worker_utils import designed_network

        self._topology = Topology(project)
        try:
            network = network_from_json(self._topology.as_json(), _equipment())
            self._network, self._request, _ = designed_network(_equipment(), network)
        except ConfigurationError as error:
            raise LiptoError(f"GNPy could not design this network: {error}") from error
        self._elements = {element.uid: element for element in self._network}

    def gsnr_db(self, route: Sequence[str], channel: Channel) -> float:
        """In 0.1 nm, of the worst channel when such channels fill the band on every link."""
        from gnpy.topology.request import propagate

        request = deepcopy(self._request)
        request.baud_rate, request.spacing = channel.gbaud * 1e9, channel.spacing_ghz * 1e9
        path = deepcopy(self._path(route))  # a signal changes the amplifiers that it saturates
        propagate(path, request, _equipment())
        return float(min(path[-1].snr_01nm))

    def _path(self, route: Sequence[str]) -> list[Any]:
        topology, elements = self._topology, self._elements
        path = [elements[topology.transceiver(route[0])], elements[topology.roadm(route[0])]]
        for a, b in pairwise(route):
            line = [elements[topology.fibre(a, b)]]
            while (before := next(self._network.predecessors(line[0]))) is not path[-1]:
                line.insert(0, before)
            while line[-1].uid != topology.roadm(b):
                line.append(next(self._network.successors(line[-1])))
            path += line
        return [*path, elements[topology.transceiver(route[-1])]]


@cache
def _equipment() -> dict[str, Any]:
    from gnpy.tools.json_io import DEFAULT_EQPT_CONFIG, load_equipment

    logging.getLogger("gnpy").setLevel(logging.ERROR)  # it remarks on each default that it takes
    return load_equipment(DEFAULT_EQPT_CONFIG)
