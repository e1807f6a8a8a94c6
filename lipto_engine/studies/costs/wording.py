"""A study of costs in words and tables, the same in the window, the chart and the command."""

import math
from collections.abc import Sequence

from lipto_engine.exporters.cells import Cell
from lipto_engine.model.wording import number_text, unit_text
from lipto_engine.studies.costs.rule_sets import ALL_LIMITS, OWN_RULES, REGENERATORS, CostStudy
from lipto_engine.studies.costs.solving import Cost, CostRow
from lipto_engine.studies.outcomes import STATUS_TEXTS
from lipto_engine.studies.sheets import tidy

_TITLES = {"rules": "What the rules cost", "protection": "What protection costs"}


class CostTexts:
    """All figures of a study have the same decimals: four digits of its highest power."""

    def __init__(self, study: CostStudy, rows: Sequence[CostRow]) -> None:
        self.study, self.rows = study, rows
        self.lifts = study.subject == "rules"
        self.unit = unit_text(study.project.power_unit)
        highest = max((row.plan.power for row in rows if row.plan), default=0) or 1
        self._decimals = max(0, 3 - math.floor(math.log10(highest)))

    def power(self, power: float) -> str:
        return f"{self._number(power)} {self.unit}"

    def cost(self, cost: Cost) -> str:
        """Such as "+412 W (+18%)", as a share of the power without the rule."""
        text = f"{self._signed(self._found(cost))} {self.unit}"
        return f"{text} ({share})" if (share := self.share(cost)) else text

    def share(self, cost: Cost) -> str:
        if not (cost.found and cost.power_without):
            return ""
        percent = abs(100 * cost.found / cost.power_without)
        digits = "<0.1" if percent < 0.1 else f"{percent:,.{int(percent < 9.95)}f}"
        return f"{'+' if cost.found > 0 else '−'}{digits}%"

    def proven(self, cost: Cost) -> str:
        return "exactly" if cost.exact else self._range(cost, " to ")

    def _range(self, cost: Cost, joiner: str) -> str:
        """Rounded outward, so that it stays true."""
        scale = 10**self._decimals
        least, most = math.floor(cost.least * scale + 1e-6), math.ceil(cost.most * scale - 1e-6)
        return f"{self._signed(least / scale)}{joiner}{self._signed(most / scale)} {self.unit}"

    def missing(self, row: CostRow) -> str:
        """In a few words, why a row has no bar."""
        without = f"without {'them' if row.key in (ALL_LIMITS, REGENERATORS) else 'it'}"
        if row.plan:
            return f"{without}, a plan of {self.power(row.plan.power)}"
        if self.lifts and row.outcome and row.outcome.status == "unroutable":
            return f"{'no' if self.rows[0].plan else 'still no'} plan {without}"
        return _status_text(row)

    def rule_set(self, row: CostRow) -> str:
        if not self.lifts or row is self.rows[0]:
            return row.label
        others = {ALL_LIMITS: "With all limits lifted", REGENERATORS: "Without regenerators"}
        return others.get(row.key, f"Without “{row.label}”")

    def reason(self, row: CostRow) -> str:
        """Why a row has no plan."""
        return f"{self.rule_set(row)}: {row.outcome.message}" if row.outcome else ""

    def headline(self) -> str:
        first, *others = self.rows
        if not self.lifts or first.outcome is None:
            return _TITLES[self.study.subject]
        if first.plan is None:
            return "No plan was found with all of the rules"
        power = self.power(first.plan.power)
        limits = [row for row in others if row.key != REGENERATORS]
        if limits and (cost := limits[-1].cost) and cost.found > 0:
            if cost.least < cost.found / 2:  # too unsure for one figure to lead
                return f"The rules cost between {self._range(cost, ' and ').replace('+', '')}"
            about = "" if cost.exact else "about "
            return f"The rules cost {about}{self.power(self._found(cost))} of the plan's {power}"
        return f"With its rules, the plan draws {power}"

    def header(self) -> list[str]:
        if self.lifts:
            return ["Rule", "Power without it", "Cost", "Proven cost"]
        return ["Protection", "Power", "Cost", "Proven cost", "Worst failure loses"]

    def cells(self, row: CostRow) -> list[str]:
        """The texts under ``header``. The first row of a study of rules lifts nothing."""
        label = "None lifted" if self.lifts and row is self.rows[0] else row.label
        power = self.power(row.plan.power) if row.plan else _status_text(row)
        costs = [self.cost(row.cost), self.proven(row.cost)] if row.cost else ["", ""]
        loss = [] if self.lifts else [row.worst_failure.amount if row.worst_failure else ""]
        return [label, power, *costs, *loss]

    def _found(self, cost: Cost) -> float:
        """The difference of the two powers as they are shown, so that a table adds up."""
        without = cost.power_without
        return round(without + cost.found, self._decimals) - round(without, self._decimals)

    def _number(self, value: float) -> str:
        return number_text(round(value, self._decimals), self._decimals)

    def _signed(self, value: float) -> str:
        text = self._number(abs(value))
        return text if text == "0" else f"{'+' if value > 0 else '−'}{text}"


def _status_text(row: CostRow) -> str:
    return STATUS_TEXTS[row.outcome.status] if row.outcome else "not solved yet"


def cost_rows(study: CostStudy, rows: Sequence[CostRow]) -> list[list[Cell]]:
    """A header, then the figures of each row that was solved, for a spreadsheet."""
    header = ["lifted" if study.subject == "rules" else "protection", "label", "status", "power"]
    header += ["lower_bound", "cost", "least_cost", "most_cost", "power_unit", "message"]
    table: list[list[Cell]] = [[*header]]
    for row in rows:
        if outcome := row.outcome:
            cost = (row.cost.found, row.cost.least, row.cost.most) if row.cost else (None,) * 3
            figures = map(tidy, (outcome.power, outcome.lower_bound, *cost))
            key = "none" if row.key == OWN_RULES else row.key
            unit = study.project.power_unit
            table.append([key, row.label, outcome.status, *figures, unit, outcome.message])
    return table
