"""From the traffic that a file lists to demands in Gb/s."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from lipto_engine.errors import InputError
from lipto_engine.importers.draft import Draft, too_many
from lipto_engine.importers.summary import some
from lipto_engine.importers.units import UNITS, Unit
from lipto_engine.model import Demand
from lipto_engine.model.limits import MAX_COUNTS, MAX_NUMBER
from lipto_engine.model.wording import count_text


def demands_of(draft: Draft, names: Mapping[str, str], given: Unit | None) -> list[Demand]:
    """The file's demands. Of several periods, each pair gets its highest traffic."""
    periods = demands_by_period(draft, names, given)
    if len(periods) < 2:
        return next(iter(periods.values()), [])
    peaks: dict[tuple[str, str], Demand] = {}
    for demands in periods.values():
        for demand in demands:
            pair = demand.source, demand.target
            if pair not in peaks or demand.gbps > peaks[pair].gbps:
                peaks[pair] = demand
    if len(peaks) > MAX_COUNTS["demands"]:
        raise too_many("demands")
    draft.notes.warn(
        f"The traffic is given for {len(periods):,} periods ({some(periods)}). They were not added"
        " up: each pair has its highest. To keep them all, give the file as --periods."
    )
    return list(peaks.values())


def demands_by_period(
    draft: Draft, names: Mapping[str, str], given: Unit | None
) -> dict[str, list[Demand]]:
    """``names`` maps the file's spellings to nodes; ``given`` is the user's unit, if any.

    It outranks a unit that the file states once for all its traffic.
    """
    default, overrules = given or UNITS["Gb/s"], given and not draft.units_certain
    periods: dict[str, dict[object, Demand]] = defaultdict(dict)
    loops, repeats = [], 0
    for index, (first, second, amount, where, unit, rules, period) in enumerate(draft.traffic):
        source, target, totals = names[first], names[second], periods[period]
        gbps = (unit if unit and not overrules else default).convert(amount)
        if not 0 <= gbps <= MAX_NUMBER:
            remedy = "It is probably in b/s: state that in the file, or give --traffic-unit bps"
            raise InputError(
                f"the traffic from {source} to {target} is {gbps:g} Gb/s",
                "Give 0 or more" if gbps < 0 else remedy,
                item=where,
            )
        if source == target:
            if gbps:
                loops.append(f"{source} ({where})")
        elif draft.verbatim or gbps:
            # Entries with different rules stay apart, as only a share of a pair may be protected.
            apart = draft.verbatim or (rules and rules.get("by_period"))
            key = index if apart else (source, target, *(rules.items() if rules else ()))
            if earlier := totals.get(key):
                gbps = float(f"{gbps + earlier.gbps:.15g}")
                repeats += 1
            try:
                totals[key] = Demand(source, target, gbps, **rules or {})
            except InputError as error:
                raise error.located(item=where) from None
            if len(totals) > MAX_COUNTS["demands"]:
                raise too_many("demands")
    if loops:
        dropped = count_text(len(loops), "demand")
        draft.notes.warn(f"Dropped {dropped} from a node to itself: {some(loops)}.")
    if repeats:
        count = sum(map(len, periods.values()))
        draft.notes.remark(
            f"Repeated pairs were added up: {count + repeats:,} entries make"
            f" {count_text(count, 'demand')}."
        )
    _note_units(draft, given)
    return {period: list(totals.values()) for period, totals in periods.items()}


def one_way_only(demands: Sequence[Demand]) -> bool:
    pairs = {(demand.source, demand.target) for demand in demands if demand.gbps}
    return bool(pairs) and not any((target, source) in pairs for source, target in pairs)


def _note_units(draft: Draft, given: Unit | None) -> None:
    units = {entry.unit.name if entry.unit else "" for entry in draft.traffic if entry.amount}
    for name in sorted(units):
        if not name:
            which = "Some traffic has no unit" if len(units) > 1 else "No traffic unit is stated"
            if given:
                draft.notes.remark(f"{which}; it was read in {given.name}, as asked.")
            else:
                draft.notes.warn(f"{which}, so it was taken as Gb/s.")
        elif given and not draft.units_certain and given.name != name:
            draft.notes.warn(
                f"The file states its traffic in {name}, but it was read in {given.name}, as asked."
            )
        elif given and given.name != name and "" not in units:
            draft.notes.warn(f"The file gives each demand in {name}, so {given.name} was not used.")
        elif name != "Gb/s":
            draft.notes.remark(f"Traffic in {name} was converted to Gb/s.")
