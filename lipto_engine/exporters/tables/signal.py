"""Signal quality and derived reaches, as tables and sentences."""

from collections.abc import Sequence

from lipto_engine.analysis.signal.quality import SignalQuality
from lipto_engine.analysis.signal.reach import Reaches
from lipto_engine.analysis.signal.topology import span_km
from lipto_engine.exporters.tables.table import Table, TableColumn, bar, number
from lipto_engine.model import Plan, Project
from lipto_engine.model.wording import count_text, number_text


def signal_table(project: Project, plan: Plan, qualities: Sequence[SignalQuality]) -> Table:
    widest = max((abs(each.margin_db or 0) for each in qualities), default=0)
    rows = [
        (
            *(path.rate, path.count, each.km, each.gsnr_db, each.required_db, each.margin_db),
            "falls short" if each.falls_short else "",
            bar([(abs(each.margin_db or 0), "danger" if each.falls_short else "pale")], widest),
            each.stretch if path.regenerators else (),
            path.route,
        )
        for each in qualities
        for path in [plan.lightpaths[each.index]]
    ]
    columns = [TableColumn("Rate"), number("Count"), number("km"), number("GSNR (dB)", 1)]
    columns += [
        number("Required (dB)", 1),
        number("Margin (dB)", 1),
        TableColumn("Verdict", alarming=True),
    ]
    columns += [TableColumn("", "strip"), TableColumn("Worst stretch", "route")]
    note = (
        "GSNR is the ratio of signal to noise, non-linear interference included, in 0.1 nm. GNPy"
        " gives it for the worst channel of a full band, with its default equipment and spans of"
        f" up to {number_text(span_km(project))} km. With regenerators, km and GSNR are those of"
        " the worst stretch."
    )
    table = Table("Signal quality", [*columns, TableColumn("Route", "route")], rows, note=note)
    return table.without_empty("Required (dB)", "Margin (dB)", "Verdict", "", "Worst stretch")


def signal_sentence(plan: Plan, qualities: Sequence[SignalQuality]) -> str:
    def count(chosen: Sequence[SignalQuality]) -> int:
        return sum(plan.lightpaths[each.index].count for each in chosen)

    if not qualities:
        return "No lightpath was checked." if plan.lightpaths else "The plan has no lightpaths."
    judged = [each for each in qualities if each.margin_db is not None]
    if not judged:
        text = (
            f"The lowest GSNR is {min(each.gsnr_db for each in qualities):.1f} dB."
            " Give the rates a required OSNR to see their margins."
        )
    else:
        least = min(each.margin_db or 0 for each in judged)
        all_of = count_text(count(judged), "lightpath")
        if short := count([each for each in judged if each.falls_short]):
            text = f"Short of the required OSNR: {short:,} of {all_of}, by up to {_db(-least)}."
        else:
            text = f"The required OSNR is met on {all_of}; the least margin is {_db(least)}."
        if unjudged := count(qualities) - count(judged):
            text += f" The rates of {unjudged:,} more state no required OSNR."
    if left := plan.lightpath_count - count(qualities):
        text += f" Not checked: {count_text(left, 'lightpath')}."
    return text


def reach_table(project: Project, reaches: Reaches) -> Table:
    rows = [
        (rate.name, rate.required_osnr_db, rate.reach_km, reaches.km[rate.name] or "none")
        for rate in project.rates
        if rate.name in reaches.km
    ]
    before = TableColumn("Reach now (km)", "number", blank="unlimited")
    columns = [TableColumn("Rate"), number("Required OSNR (dB)", 1), before]
    return Table("Reach", [*columns, number("Derived reach (km)")], rows)


def reach_sentence(reaches: Reaches) -> str:
    text = (
        f"Each reach is where GNPy's GSNR falls to the required OSNR, with a node every"
        f" {number_text(reaches.link_km, 0)} km, spans of up to {number_text(reaches.span_km)} km"
        " and no margin. A route through more nodes than that may still fall short."
    )
    if unmet := [name for name, km in reaches.km.items() if not km]:
        text += (
            f" No distance meets the OSNR of {', '.join(unmet)}, so that reach is left as it is."
        )
    return text


def _db(value: float) -> str:
    return f"{number_text(round(value, 1) or round(value, 3), 1)} dB"
