"""``lipto analyse``"""

import argparse
from collections.abc import Iterator

from lipto_engine.analysis.cuts import CutAnalyser, FibreCut, rank_cuts
from lipto_engine.analysis.findings import Findings
from lipto_engine.analysis.power import carrying_links
from lipto_engine.analysis.wavelengths import with_grid
from lipto_engine.cli.plans import add_plan_arguments, is_refused
from lipto_engine.cli.terminal import StatusLine, interrupt
from lipto_engine.errors import InputError
from lipto_engine.exporters.tables import cuts, plan, plant
from lipto_engine.exporters.tables.table import Table
from lipto_engine.exporters.tables.terminal import table_text
from lipto_engine.model import Project
from lipto_engine.model.limits import require_whole, shown
from lipto_engine.model.project import unknown_node
from lipto_engine.storage.plan_file import load_plan
from lipto_engine.storage.project_file import load

_PARTS = {
    "power": "power by kind of equipment and by rate",
    "bill": "ports by node and rate; fibres and amplifiers by link",
    "wavelengths": "the wavelengths on each link",
    "cuts": "every link's cut, ranked by harm; Ctrl+C keeps those done",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_plan_arguments(parser)
    parts = parser.add_argument_group("what to show (default: all but --cut)")
    for name, summary in _PARTS.items():
        parts.add_argument(f"--{name}", action="store_true", help=summary)
    parts.add_argument(
        "--cut", nargs=2, metavar="NODE", help="the cut of the link between two nodes, in detail"
    )
    parser.add_argument(
        "--grid", type=int, metavar="N", help="wavelengths per fibre (default: the project's)"
    )


def run(options: argparse.Namespace) -> int:
    project = load(options.project)
    result = load_plan(options.plan) if options.plan else project.plan
    if result is None:
        remedy = "Give --plan, or solve it with --out FILE.lipto"
        raise InputError("the project holds no plan to analyse", remedy, options.project)
    if is_refused(project, result, options.plan or options.project):
        return 1
    if options.grid is not None:
        project = _regridded(project, options.grid)
    findings = Findings(project, result)
    if options.wavelengths:
        findings.require_assignment("Give --grid N, or set wavelengths_per_fibre in the project")
    link = _link_between(project, *options.cut) if options.cut else None
    for number, block in enumerate(_blocks(findings, options, link)):
        if isinstance(block, Table):
            block = f"{block.title}\n{table_text(block)}"
        print(f"\n{block}" if number else block, flush=True)
    return 0


def _blocks(
    findings: Findings, options: argparse.Namespace, link: int | None
) -> Iterator[Table | str]:
    project, result = findings.project, findings.plan
    everything = link is None and not any(getattr(options, name) for name in _PARTS)
    if everything or options.power:
        yield plan.power_split_table(findings)
        yield plan.power_by_rate_table(findings)
    if everything or options.bill:
        yield plant.port_table(findings.figures)
        yield plant.fibre_table(project, findings.figures, findings.assignment)
    if everything or options.wavelengths:
        if findings.assignment:
            yield plant.wavelength_table(project, result, findings.assignment)
        yield "\n".join(findings.wavelength_sentences) or "Give --grid N to assign wavelengths."
    if everything or options.cuts:
        ranked = _ranked_cuts(findings)
        yield cuts.cut_table(project, ranked)
        yield cuts.ranking_sentence(ranked)
    if link is not None:
        analyser = CutAnalyser(project, result)
        cut = analyser.reroute(analyser.damage(link))
        yield cuts.cut_sentence(project, cut)
        tables = cuts.down_table(result, cut), cuts.demand_hit_table(cut)
        yield from (table for table in tables if table.rows)


def _regridded(project: Project, grid: int) -> Project:
    require_whole("the number for --grid", grid, 1)
    regridded = with_grid(project, grid)
    if project.equipment and project.equipment.amplifier_power and regridded != project:
        raise InputError(
            "--grid would change the amplifiers, whose power is part of this plan",
            "Change wavelengths_per_fibre in the project, and solve it again",
        )
    return regridded


def _link_between(project: Project, first: str, second: str) -> int:
    names = {node.name for node in project.nodes}
    for name in (first, second):
        if name not in names:
            raise unknown_node(name, names)
    carrying = carrying_links(project)
    if (link := carrying.get((first, second))) is None:
        neighbours = ", ".join(b for a, b in carrying if a == first) or "no node"
        raise InputError(
            f"no link joins {shown(first)} and {shown(second)}",
            f"{shown(first)} has links to {neighbours}",
        )
    return project.links.index(link)


def _ranked_cuts(findings: Findings) -> list[FibreCut]:
    """With a progress line on a terminal. Ctrl+C ends the rerouting, not the command."""
    project, done = findings.project, 0
    with interrupt() as interrupted, StatusLine() as status:

        def count(examined: list[FibreCut]) -> None:
            nonlocal done
            done += sum(cut.rerouted_gbps is not None for cut in examined)
            status.write(f"Rerouting cuts: {done:,} of {len(project.links):,}")

        return rank_cuts(project, findings.plan, interrupted.is_set, count)
