"""``lipto analyse``"""

import argparse
import itertools
from collections.abc import Iterator
from dataclasses import replace

from lipto_engine.analysis.failures import Impact, failed_links, rank_failures
from lipto_engine.analysis.failures.analyser import FailureAnalyser
from lipto_engine.analysis.failures.worst import worst_of
from lipto_engine.analysis.findings import Findings
from lipto_engine.analysis.power import carrying_links
from lipto_engine.analysis.signal.quality import SignalQuality, signal_quality
from lipto_engine.analysis.signal.reach import derive_reaches
from lipto_engine.analysis.signal.simulator import require_gnpy
from lipto_engine.analysis.wavelengths import grid_binds, with_grid
from lipto_engine.cli.plans import add_plan_arguments, is_refused
from lipto_engine.cli.terminal import StatusLine, interrupt
from lipto_engine.errors import InputError
from lipto_engine.exporters.tables import failures, plan, plant, service, signal
from lipto_engine.exporters.tables.rules import rules_text
from lipto_engine.exporters.tables.table import Table
from lipto_engine.exporters.tables.terminal import table_text
from lipto_engine.model import Failure, Project
from lipto_engine.model.fingerprint import usable_plan
from lipto_engine.model.limits import require_whole, shown
from lipto_engine.model.project import unknown_node
from lipto_engine.storage.plan_file import load_plan
from lipto_engine.storage.project_file import load, save

_PARTS = {
    "power": "power by kind of equipment and by rate",
    "rules": "the rules, and the fullest pair, the most hops and the longest delay",
    "bill": "ports and regenerators by node and rate; fibres and amplifiers by link",
    "wavelengths": "the wavelengths on each link",
    "cuts": "every failure, ranked by harm; Ctrl+C keeps those done",
}
_ALIASES = {"cuts": ["--failures"]}

_FULLEST_LISTED = 10

Block = Table | str | None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_plan_arguments(parser)
    parts = parser.add_argument_group("what to show (default: all of these)")
    for name, summary in _PARTS.items():
        parts.add_argument(f"--{name}", *_ALIASES.get(name, []), action="store_true", help=summary)
    one = parser.add_argument_group("one failure in detail").add_mutually_exclusive_group()
    one.add_argument("--cut", nargs=2, metavar="NODE", help="of the link between two nodes")
    one.add_argument("--risk", metavar="NAME", help="of a shared risk")
    one.add_argument("--node", metavar="NODE", help="of a node")
    gnpy = parser.add_argument_group("from GNPy, which is optional")
    gnpy.add_argument("--signal", action="store_true", help="each lightpath's GSNR, and its margin")
    gnpy.add_argument(
        "--reach",
        action="store_true",
        help="each rate's reach, derived from its required OSNR; this needs no plan",
    )
    gnpy.add_argument("--out", metavar="PROJECT", help="save the project with those reaches")
    parser.add_argument(
        "--node-failures", action="store_true", help="rank the loss of each node as well"
    )
    parser.add_argument(
        "--grid", type=int, metavar="N", help="wavelengths per fibre (default: the project's)"
    )


def run(options: argparse.Namespace) -> int:
    if options.out and not options.reach:
        raise InputError("--out saves derived reaches, and nothing else", "Give --reach with it")
    if options.signal or options.reach:
        require_gnpy()
    project = load(options.project)
    failure = _chosen_failure(project, options)
    options.cuts |= options.node_failures
    asked = bool(failure or options.signal or any(getattr(options, name) for name in _PARTS))
    parts = []
    if asked or not options.reach:
        if (findings := _findings(project, options)) is None:
            return 1
        parts.append(_blocks(findings, options, failure, everything=not asked))
    if options.reach:
        parts.append(_reach_blocks(project, options.out))
    for number, block in enumerate(block for part in parts for block in part if block):
        if isinstance(block, Table):
            block = f"{block.title}\n{table_text(block)}"
        print(f"\n{block}" if number else block, flush=True)
    return 0


def _findings(project: Project, options: argparse.Namespace) -> Findings | None:
    """None if the plan is invalid."""
    result = load_plan(options.plan) if options.plan else project.plan
    if result is None:
        remedy = "Give --plan, or solve it with --out FILE.lipto"
        raise InputError("the project holds no plan to analyse", remedy, options.project)
    if is_refused(project, result, options.plan or options.project):
        return None
    findings = Findings(
        project if options.grid is None else _regridded(project, options.grid), result
    )
    if options.wavelengths:
        findings.require_assignment("Give --grid N, or set wavelengths_per_fibre in the project")
    return findings


def _blocks(
    findings: Findings, options: argparse.Namespace, failure: Failure | None, everything: bool
) -> Iterator[Block]:
    project, result = findings.project, findings.plan
    if everything or options.power:
        yield plan.power_split_table(findings)
        yield plan.power_by_rate_table(findings)
    if everything or options.rules:
        yield f"Rules\n{rules_text(project)}"
        yield service.service_table(findings)
    if everything or options.bill:
        yield plant.port_table(findings.figures)
        yield plant.regenerator_table(findings.figures)
        yield plant.fibre_table(project, findings.figures, findings.assignment)
    if everything or options.wavelengths:
        if findings.assignment:
            yield plant.wavelength_table(project, result, findings.assignment)
        yield plant.fibre_use_table(findings.fibre_use)
        yield "\n".join(findings.wavelength_sentences) or "Give --grid N to assign wavelengths."
    if everything or options.cuts:
        ranked = _ranked_failures(findings, options.node_failures)
        yield failures.failure_table(project, ranked)
        worst = worst_of(project, ranked)
        yield failures.ranking_sentence(ranked) + (
            f"\n{worst.sentence}" if worst and worst.most_gbps else ""
        )
    if failure:
        analyser = FailureAnalyser(project, result, nodes=True)
        impact = analyser.respond(analyser.damage(failure))
        yield failures.failure_sentence(project, impact)
        *details, loads = failures.detail_tables(result, impact)
        if len(loads.rows) > _FULLEST_LISTED:
            title = f"{loads.title}: the fullest {_FULLEST_LISTED} of {len(loads.rows):,} pairs"
            loads = replace(loads, title=title, rows=loads.rows[:_FULLEST_LISTED])
        yield from (table for table in (*details, loads) if table.rows and impact.lightpaths)
    if options.signal:
        qualities = _qualities(findings)
        yield signal.signal_table(project, result, qualities)
        yield signal.signal_sentence(result, qualities)


def _reach_blocks(project: Project, out: str | None) -> Iterator[Block]:
    reaches = derive_reaches(project)
    yield signal.reach_table(project, reaches)
    yield signal.reach_sentence(reaches)
    if not out:
        yield "Give --out FILE.lipto to save the project with these reaches."
        return
    derived = reaches.applied(project)
    kept = usable_plan(derived, derived.plan)
    save(replace(derived, plan=kept), out)
    yield f"Wrote {out}" + ". Its plan breaks the new reaches, so solve it again." * bool(
        project.plan and not kept
    )


def _regridded(project: Project, grid: int) -> Project:
    require_whole("the number for --grid", grid, 1)
    regridded = with_grid(project, grid)
    if grid_binds(project) and regridded != project:
        raise InputError(
            "--grid would change the amplifiers or the spectrum, which are part of this plan",
            "Change wavelengths_per_fibre in the project, and solve it again",
        )
    return regridded


def _chosen_failure(project: Project, options: argparse.Namespace) -> Failure | None:
    names = {node.name for node in project.nodes}
    for name in filter(None, [*(options.cut or ()), options.node]):
        if name not in names:
            raise unknown_node(name, names)
    known = failed_links(project, nodes=True)
    if options.cut:
        first, second = options.cut
        failure = Failure("link", tuple(sorted(options.cut)))
        neighbours = ", ".join(b for a, b in carrying_links(project) if a == first) or "no node"
        cause = f"no link joins {shown(first)} and {shown(second)}"
        remedy = f"{shown(first)} has links to {neighbours}"
    elif options.node is not None:
        failure = Failure("node", (options.node,))
        cause, remedy = f"no link ends at {shown(options.node)}", "Choose another node"
    elif options.risk is not None:
        failure = Failure("risk", (options.risk,))
        risks = ", ".join(each.names[0] for each in known if each.kind == "risk")
        cause = f"no link has the risk {shown(options.risk)}"
        remedy = f"The risks are {risks}" if risks else "The project names no risk"
    else:
        return None
    if failure not in known:
        raise InputError(cause, remedy)
    return failure


def _ranked_failures(findings: Findings, nodes: bool) -> list[Impact]:
    """With a progress line on a terminal. Ctrl+C ends the rerouting, not the command."""
    project, done = findings.project, 0
    total = len(failed_links(project, nodes))
    with interrupt() as interrupted, StatusLine() as status:

        def count(examined: list[Impact]) -> None:
            nonlocal done
            done += sum(impact.lost_gbps is not None for impact in examined)
            status.write(f"Rerouting failures: {done:,} of {total:,}")

        return rank_failures(project, findings.plan, interrupted.is_set, count, nodes=nodes)


def _qualities(findings: Findings) -> list[SignalQuality]:
    """Likewise."""
    done, total = itertools.count(1), len(findings.plan.lightpaths)
    with interrupt() as interrupted, StatusLine() as status:
        return signal_quality(
            findings.project,
            findings.plan,
            interrupted.is_set,
            lambda _: status.write(f"Asking GNPy: {next(done):,} of {total:,} routes"),
        )
