"""Fibre cuts as tables and sentences."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from lipto_engine.exporters.tables.table import Table, TableColumn, Tone, bar, number
from lipto_engine.model import Plan, Project
from lipto_engine.model.wording import count_text, number_text

if TYPE_CHECKING:  # it loads numpy, which the window's start should not wait for
    from lipto_engine.analysis.cuts import FibreCut

_HARM = [number("Hit (Gb/s)", 1), number("Rerouted (Gb/s)", 1), number("Lost (Gb/s)", 1)]


def cut_table(project: Project, cuts: Sequence["FibreCut"]) -> Table:
    most = max((cut.hit_gbps for cut in cuts), default=0)
    rows = []
    for cut in cuts:
        link = project.links[cut.link]
        parts: list[tuple[float, Tone]] = [(cut.hit_gbps, "medium")]
        if cut.rerouted_gbps is not None:
            parts = [(cut.hit_gbps - cut.rerouted_gbps, "danger"), (cut.rerouted_gbps, "pale")]
        harm = cut.hit_gbps, cut.rerouted_gbps, cut.lost_gbps
        rows.append((link.a, link.b, link.km, cut.lightpaths, cut.demands, *harm, bar(parts, most)))
    columns = [
        TableColumn("Between"),
        TableColumn("and"),
        number("km", sheet_only=not _parallel(project)),
    ]
    columns += [number("Lightpaths down"), number("Demands hit"), *_HARM, TableColumn("", "strip")]
    legend: list[tuple[str, Tone]] = [("lost", "danger"), ("rerouted", "pale")]
    if any(cut.rerouted_gbps is None for cut in cuts):
        legend.append(("hit; rerouting not worked out", "medium"))
    note = (
        "Each link is cut alone, in both directions. Routers move the traffic that is hit onto the"
        " spare capacity of the surviving lightpaths; other traffic stays where it is."
    )
    return Table("Fibre cuts", columns, rows, note=note, legend=legend)


def demand_hit_table(cut: "FibreCut") -> Table:
    rows = [
        (hit.source, hit.target, hit.hit_gbps, hit.rerouted_gbps, hit.lost_gbps) for hit in cut.hits
    ]
    hit, rerouted, lost = _HARM
    columns = [
        TableColumn("From"),
        TableColumn("To"),
        hit,
        replace(rerouted, sheet_only=True),
        lost,
    ]
    return Table("Demands hit", columns, rows)


def down_table(plan: Plan, cut: "FibreCut") -> Table:
    paths = (plan.lightpaths[index] for index in cut.down)
    rows = [(path.rate, path.count, path.route) for path in paths]
    return Table(
        "Lightpaths down",
        [TableColumn("Rate"), number("Count"), TableColumn("Route", "route")],
        rows,
    )


def cut_sentence(project: Project, cut: "FibreCut") -> str:
    link = project.links[cut.link]
    parallel = frozenset((link.a, link.b)) in _parallel(project)
    name = f"{link.a} – {link.b}" + f" ({number_text(link.km)} km)" * parallel
    if not cut.lightpaths:
        return f"Cutting {name} does no harm: no lightpath uses it."
    text = (
        f"Cutting {name} takes down {count_text(cut.lightpaths, 'lightpath')} and hits"
        f" {number_text(cut.hit_gbps, 1)} Gb/s."
    )
    if cut.lost_gbps is not None and cut.hit_gbps:
        share = cut.lost_gbps / sum(demand.gbps for demand in project.demands)
        text += (
            f" Routers can reroute {number_text(cut.hit_gbps - cut.lost_gbps, 1)} Gb/s;"
            f" {number_text(cut.lost_gbps, 1)} Gb/s, {number_text(100 * share, 1)}% of all"
            " traffic, is lost."
            if cut.lost_gbps
            else " Routers can reroute all of it."
        )
    return text + " Its parallel link is dark, and is not counted on." * parallel


def loss_text(cut: "FibreCut") -> str:
    """A few words for the map's legend."""
    hit = f"{number_text(cut.hit_gbps, 1)} Gb/s hit"
    return hit if cut.lost_gbps is None else f"{hit}, {number_text(cut.lost_gbps, 1)} Gb/s lost"


def ranking_sentence(cuts: Sequence["FibreCut"]) -> str:
    losing = sum(bool(cut.lost_gbps) for cut in cuts)
    if waiting := sum(cut.rerouted_gbps is None for cut in cuts):
        return f"Rerouting is not worked out for {waiting:,} of {count_text(len(cuts), 'cut')}."
    if not losing:
        return "No single cut loses traffic, once the routers have rerouted."
    return f"{losing:,} of {count_text(len(cuts), 'single cut')} would lose traffic."


def _parallel(project: Project) -> set[frozenset[str]]:
    counts = Counter(frozenset((link.a, link.b)) for link in project.links)
    return {ends for ends, count in counts.items() if count > 1}
