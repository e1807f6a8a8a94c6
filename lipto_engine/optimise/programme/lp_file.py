"""The integer programme as text in LP format."""

import json
import tempfile
from pathlib import Path

from lipto_engine.errors import InputError
from lipto_engine.model import Project
from lipto_engine.network.blockers import require_routable
from lipto_engine.optimise.problem.candidates import Candidates, InstalledCandidates
from lipto_engine.optimise.problem.network import network_of
from lipto_engine.optimise.programme.columns import MOST_VARIABLES, list_columns, too_large
from lipto_engine.optimise.programme.formulation import strong
from lipto_engine.optimise.programme.supply import TooLargeError, limit_installed, limit_slots
from lipto_engine.optimise.protection.diverse_routes import DiverseRoutes
from lipto_engine.optimise.protection.scenarios import scenarios_of
from lipto_engine.optimise.protection.spare import SpareBundles
from lipto_engine.optimise.routing.first_routing import first_routing
from lipto_engine.optimise.supply.shortage import Shortages

_KEY = """\
Minimum-power lightpaths, written by LIPTO.
y<k>_<i>_<j>_<r>: lightpaths from node i to node j at rate r (and their twins, if duplex)
x_<c>_<s>_<i>_<j>: Gb/s of commodity c, from source s, on the lightpaths from i to j
f_<i>_<j>: fibres lit from i to j"""
_KEY_TO_LIMITS = """\
p_<d>_<k>: Gb/s of demand d on the k-th of its paths within the limits on hops and delay
x_<c>_<s>_<i>_<j>_<h>: as x, on the h-th hop
b<k>: 1 if an arc has a lightpath of some length, which rules some paths out"""
_KEY_TO_FAILURES = """\
xf<n>_...: as x, during the n-th failure
s<k>_<i>_<j>_<r>: as y, on standby"""
_KEY_TO_SLOTS = "z_<k>_<s>: stretches of the k-th kind, by their links and width, from slot s on"
_SLOTS_COUNTED = "Each link's slots are counted, not assigned: a solution may need more fibres."


def programme_text(project: Project, bypass: bool) -> str:
    require_routable(project)
    network, names = network_of(project, bypass)
    if not len(network.size):
        raise InputError("with no traffic there is no integer programme", "Add a demand")
    candidates = Candidates(network)
    smaller = "Export a smaller network, or one with fewer sources"
    offered = InstalledCandidates(network) if network.installed.use == "only" else candidates
    if cause := too_large(offered.problem):
        raise InputError(cause, smaller)
    first_routing(project, names, candidates)
    scenarios = scenarios_of(network)
    if network.protection == "spare":  # which says so if it is impossible
        SpareBundles(candidates.problem, scenarios, names)
    shortages = Shortages(network, names)
    shortages.require_room_for_kept()
    if network.limits_supply:
        shortages.prove(scenarios, lambda: False)
    if not (columns := list_columns(offered, every_site=network.fibres is not None)).complete:
        routes = DiverseRoutes(network, scenarios)
        arcs = zip(candidates.problem.tail.tolist(), candidates.problem.head.tolist(), strict=True)
        diverse = (route for ends in arcs for route in routes.pool(ends).routes)
        options = (network.option_on(r, n) for r in diverse for n in range(len(network.rates)))
        columns = list_columns(candidates, filter(None, options), real_km=True)
    programme = strong(offered.problem, columns, scenarios, most_paths=MOST_VARIABLES)
    if programme.relaxes:
        raise InputError(
            "the delay limits allow too many paths to list in an integer programme",
            "Set max_hops, or export a smaller network",
        )
    notes = _KEY.splitlines()
    limit_installed(programme)
    if network.fibres is not None:
        try:
            limit_slots(programme, assigned=True)
            notes.append(_KEY_TO_SLOTS)
        except TooLargeError:
            notes.append(_SLOTS_COUNTED)
    notes += _KEY_TO_LIMITS.splitlines() if network.limits_paths else []
    notes += _KEY_TO_FAILURES.splitlines() if network.failures else []
    if network.fill < 1:
        notes.append(f"In normal running, each rate counts at {network.fill:g} of its capacity.")
    if not columns.complete:
        notes.append("Only each pair's likeliest routes are listed: other routes may draw less.")
    # As JSON, a name is one line of ASCII, and so stays within its comment.
    notes += [f"node {number} = {json.dumps(name[:60])}" for number, name in enumerate(names)]
    notes += [f"rate {n} = {json.dumps(rate.name[:60])}" for n, rate in enumerate(network.rates)]
    for variable, column in dict(zip(programme.lit, columns.listed, strict=True)).items():
        if len(column.option.route) > 2:
            sites = "".join(f", regenerated at {node}" for node in column.option.regenerators)
            notes.append(f"{variable.name}: route {' '.join(map(str, column.option.route))}{sites}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "programme.lp")
        programme.model.writeLP(str(path))
        return "".join(f"\\ {note}\n" for note in notes) + path.read_text()
