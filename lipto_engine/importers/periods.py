"""Measured traffic matrices as a project's periods."""

from array import array
from collections.abc import Iterator, Sequence
from pathlib import Path

from lipto_engine.errors import InputError
from lipto_engine.importers.assembly import Assembly
from lipto_engine.importers.demands import demands_by_period
from lipto_engine.importers.draft import Draft, Site, too_many, unique_labels
from lipto_engine.importers.formats.detect import Content, read_content
from lipto_engine.importers.options import Options, Source, source_name
from lipto_engine.importers.parts import about, part_of, sheets_for, table_draft
from lipto_engine.importers.summary import Notes, some
from lipto_engine.importers.tables.choosing import choose_table
from lipto_engine.importers.tables.lists import EmptyTableError
from lipto_engine.importers.tables.period_tables import listed_periods, read_period_columns
from lipto_engine.model import Demand, Period
from lipto_engine.model.limits import MAX_COUNTS, require_count, require_period_values
from lipto_engine.model.wording import count_text, number_text

_Pair = tuple[str, str]
_MOST_NOTES = 12  # each of thousands of files may have its own


def add_periods(assembly: Assembly, paths: Sequence[Source], options: Options) -> None:
    """Replace the demands by those of ``paths``: equal periods, each demand at its highest.

    A file that holds several matrices gives a period for each.
    """
    require_count("periods", len(paths))
    series: dict[_Pair, array[float]] = {}
    names: list[str] = []
    hours: set[float | None] = set()
    formats: dict[str, None] = {}
    notes: dict[tuple[bool, str], list[str]] = {}  # the files that each is about
    rules = _rules_by_pair(assembly.demands)
    for path in paths:
        with about(path):
            content = read_content(path, options, assembly.nodes)
            if len(paths) == 1 and (listed := listed_periods(content.sheets, options.decimal)):
                _name_periods(assembly, listed)
                assembly.sources.append(f"{source_name(path)} (table of periods)")
                return
            draft = _traffic_of(content, assembly, options)
            # Without a network, a node may first be heard of in any period.
            nodes = assembly.add_nodes(draft, may_add_nodes=not assembly.has_links)
            matrices = demands_by_period(draft, nodes, options.traffic_unit) or {"": []}
            for label, demands in matrices.items():
                stem = path.stem if isinstance(path, Path) else source_name(path)
                names.append(label if len(paths) == 1 and label else f"{stem} {label}".strip())
                require_count("periods", len(names))
                _append(series, demands, len(names))
                rules = _rules_by_pair(demands) | rules if _has_rules(demands) else rules
        hours.add(draft.hours)
        formats[content.format] = None
        content.notes.take(draft.notes)
        for warns, texts in ((True, content.notes.warnings), (False, content.notes.remarks)):
            for text in texts:
                notes.setdefault((warns, text), []).append(source_name(path))
    if not series:
        raise InputError("none of the periods has any traffic", "Choose other files")
    stated = hours.pop() if len(hours) == 1 else None
    each = stated or 24 / len(names)
    sites = [Site(name.encode(errors="replace").decode()) for name in names]
    periods = [Period(name, each) for name in unique_labels(sites, Notes())]
    if assembly.demands:
        replaced = count_text(len(assembly.demands), "demand")
        assembly.notes.warn(f"The periods' traffic has replaced the {replaced} that there were.")
    assembly.set_periods(periods, list(_demands(series, len(periods), rules)))
    assembly.sources.append(
        f"{some((source_name(path) for path in paths), 2)} ({', '.join(formats)})"
    )
    _pass_on(notes, len(paths), assembly.notes)
    why = "as the files state" if stated else "which together make a day"
    assembly.notes.remark(
        f"Made {count_text(len(periods), 'period')} of {number_text(each)} h each, {why}."
        " Each demand is set to its highest."
    )


def _name_periods(assembly: Assembly, periods: list[Period]) -> None:
    if len(periods) != len(assembly.periods):
        raise InputError(
            f"it lists {count_text(len(periods), 'period')} and no traffic, and the demands have"
            f" {len(assembly.periods):,}",
            "Give it with demands that have as many values under by_period",
        )
    assembly.set_periods(periods, assembly.demands)
    assembly.notes.remark("The periods have the names and the hours of their table.")


def _traffic_of(content: Content, assembly: Assembly, options: Options) -> Draft:
    if not (sheets := sheets_for(content, "demands")):
        draft = part_of(content, "demands", assembly, options)
        is_matrix = content.format.startswith("SNDlib") and not (content.draft or draft).spans
        if not draft.traffic and not is_matrix:  # a measurement may well be empty
            raise InputError(f"this {content.format} file holds no demands", "Choose another file")
        return draft
    table = choose_table(sheets, "demands", content.notes)
    try:
        return read_period_columns(*table, options.decimal, assembly.nodes) or table_draft(
            table, options, assembly.nodes
        )
    except EmptyTableError:
        return Draft(content.format, closed=False)


def _append(series: dict[_Pair, "array[float]"], demands: Sequence[Demand], period: int) -> None:
    """Give each demand's pair its value for ``period``, counted from 1, after zeros for gaps."""
    for demand in demands:
        if demand.gbps:
            series.setdefault((demand.source, demand.target), array("d"))
    if len(series) > MAX_COUNTS["demands"]:
        raise too_many("demands")
    require_period_values(len(series) * period)
    for demand in demands:
        if demand.gbps:
            values = series[demand.source, demand.target]
            values.extend([0] * (period - len(values)))
            values[-1] += demand.gbps


def _has_rules(demands: Sequence[Demand]) -> bool:
    return any(demand.max_ms is not None or not demand.protected for demand in demands)


def _rules_by_pair(demands: Sequence[Demand]) -> dict[_Pair, tuple[float | None, bool]]:
    """A pair's least delay limit, and whether any of its traffic is protected."""
    rules: dict[_Pair, tuple[float | None, bool]] = {}
    for demand in demands:
        pair = demand.source, demand.target
        max_ms, protected = rules.get(pair, (None, False))
        limits = [limit for limit in (max_ms, demand.max_ms) if limit is not None]
        rules[pair] = min(limits, default=None), protected or demand.protected
    return rules


def _demands(
    series: dict[_Pair, "array[float]"], periods: int, rules: dict[_Pair, tuple[float | None, bool]]
) -> Iterator[Demand]:
    for pair, values in series.items():
        max_ms, protected = rules.get(pair, (None, True))
        by_period = (*values, *[0.0] * (periods - len(values)))
        yield Demand(*pair, max(values), max_ms=max_ms, protected=protected, by_period=by_period)


def _pass_on(found: dict[tuple[bool, str], list[str]], files: int, notes: Notes) -> None:
    """Say once what holds for many files, those of the most files first."""
    ranked = sorted(found.items(), key=lambda entry: (not entry[0][0], -len(entry[1])))
    for (warns, text), names in ranked[:_MOST_NOTES]:
        about_which = "Every period" if len(names) == files > 1 else some(names, 2)
        (notes.warn if warns else notes.remark)(f"{about_which}: {text}")
    if rest := [name for (warns, _), names in ranked[_MOST_NOTES:] if warns for name in names]:
        notes.warn(
            f"There are more warnings on {some(dict.fromkeys(rest))}. To see those of a file,"
            " import it alone as --demands."
        )
