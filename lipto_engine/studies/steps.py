"""What a stepwise sweep shows: each step's additions and fullest links, and where it runs out."""

from lipto_engine.exporters.tables.table import Row, Table, TableColumn, number
from lipto_engine.model.wording import names_text, number_text, unit_text
from lipto_engine.network.fibre_counts import limited_links
from lipto_engine.network.shortages import place_names
from lipto_engine.studies.outcomes import Outcome
from lipto_engine.studies.statistics import Results
from lipto_engine.studies.sweep import Sweep, SweepRun


def finished_steps(results: Results) -> list[tuple[SweepRun, Outcome]]:
    """The steps that were tried, one series after another. The table has a row for each."""
    sweep = results.sweep
    runs = sorted(sweep.all_runs(), key=lambda run: (sweep.variants.index(run.variant), run.seed))
    found = ((run, results.outcomes.get(run)) for run in runs)
    return [(run, outcome) for run, outcome in found if outcome and outcome.status != "unreached"]


def growth_table(results: Results) -> Table:
    sweep = results.sweep
    rows: list[Row] = [
        (
            *(run.variant.label, run.seed, run.value, _verdict(outcome)),
            *(
                outcome.power,
                outcome.lightpaths,
                outcome.added,
                _places(outcome, sweep.project.duplex),
            ),
        )
        for run, outcome in finished_steps(results)
    ]
    columns = [TableColumn("Variant"), number("Seed"), TableColumn("Traffic ×", "number", None)]
    columns += [TableColumn("Result"), number(f"Power ({unit_text(sweep.project.power_unit)})", 1)]
    columns += [number("Lightpaths"), number("Added"), TableColumn("Fullest, or run out")]
    table = Table("Steps", columns, rows)
    table = table.keeping([len(sweep.variants) > 1, sweep.runs > 1, *[True] * 6])
    return table.without_empty("Fullest, or run out")


def _verdict(outcome: Outcome) -> str:
    if outcome.status != "unroutable":
        return "carried" if outcome.solved else outcome.status
    return "no plan exists" if outcome.proven else "no plan found"


def _places(outcome: Outcome, duplex: bool) -> str:
    names = place_names(outcome.short_links, outcome.short_pairs, duplex)
    return names_text(names, 5) or outcome.fullest


def first_shortage(results: Results) -> tuple[SweepRun, Outcome] | None:
    """The lowest step at which some series has no plan."""
    short = [step for step in finished_steps(results) if step[1].status == "unroutable"]
    return min(short, key=lambda step: step[0].value, default=None)


def growth_verdict(results: Results) -> str:
    """Where the network runs out first, or how far it is known to hold."""
    sweep = results.sweep
    if shortage := first_shortage(results):
        run, outcome = shortage
        whose = f" for {run.variant.label}, seed {run.seed}," * (
            sweep.run_count > len(sweep.values)
        )
        verb = "runs out" if outcome.proven else "seems to run out"
        text = f"The network {verb}{whose} at {_times(run.value)}"
        if (before := sweep.step_before(run)) and _adds_lightpaths(sweep):
            text += f", if it keeps the lightpaths of {number_text(before.value, 4)} ×"
        return f"{text}. {outcome.message}"
    carried = [run.value for run, outcome in finished_steps(results) if outcome.solved]
    if not carried:
        return ""
    text = f"The network carries {_times(max(carried))}."
    if _adds_lightpaths(sweep) and not limited_links(sweep.project):
        text += " No link has a count of fibres, so none can run out."
    return text


def _adds_lightpaths(sweep: Sweep) -> bool:
    return sweep.project.rules.installed != "only"


def _times(factor: float) -> str:
    return f"{number_text(factor, 4)} × the traffic"
