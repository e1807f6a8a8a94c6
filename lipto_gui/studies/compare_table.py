"""The rows of a comparison."""

from collections.abc import Sequence

from lipto_engine.model.wording import gap_text, number_text, proof_text, unit_text
from lipto_engine.optimise import DECLARED
from lipto_engine.studies.compare import Row
from lipto_engine.studies.outcomes import STATUS_TEXTS
from lipto_engine.studies.sheets import comparison_rows
from lipto_gui.studies.result_table import ResultTable

_TIPS = {
    2: "The most that could still be saved: (power − lower bound) / power",
    5: "What is proven, for that variant's rates and bypass",
}
_NUMBER_COLUMNS = range(1, 5)


class CompareTable(ResultTable):
    def __init__(self) -> None:
        super().__init__(6, _NUMBER_COLUMNS, lambda: comparison_rows(self.chosen() or self._rows))
        self._rows: Sequence[Row] = ()

    def show_rows(self, rows: Sequence[Row], power_unit: str) -> None:
        """The least power is in bold."""
        self._rows = rows
        power = f"Power ({unit_text(power_unit)})"
        for column, title in enumerate(("Variant", power, "Gap", "Lightpaths", "Time", "Result")):
            self.setHorizontalHeaderItem(column, self.cell(title, column, _TIPS.get(column, "")))
        self.setRowCount(len(rows))
        least = min((row.plan.power for row in rows if row.plan), default=0)
        for number, row in enumerate(rows):
            best = row.plan is not None and row.plan.power <= least * (1 + 1e-9)
            for column, text in enumerate(_texts(row)):
                tip = "" if column in _NUMBER_COLUMNS else text if column else _explained(row)
                self.setItem(
                    number, column, self.cell(text, column, tip, bold=best and column == 1)
                )

    def chosen(self) -> list[Row]:
        """The selected rows, from the top."""
        return [self._rows[n] for n in self.chosen_numbers() if n < len(self._rows)]


def _explained(row: Row) -> str:
    method = DECLARED.get(row.plan.method) if row.plan else None
    return f"{row.label}\n{method.summary}" if method else row.label


def _texts(row: Row) -> list[str]:
    if not (plan := row.plan):
        return [row.label, STATUS_TEXTS[row.outcome.status], "", "", "", row.outcome.message]
    limits = ["with this rate"] * row.single_rate + ["without bypass"] * (not plan.bypass)
    proof = f"{proof_text(plan)} {' and '.join(limits)}".strip()
    gap = "0%" if plan.status == "optimal" else gap_text(plan.gap)
    return [
        row.label,
        number_text(plan.power),
        gap if plan.bound_is_proven else f"{gap} (stated)",
        f"{plan.lightpath_count:,}",
        f"{plan.seconds:,.2f} s",
        "; ".join(filter(None, (row.outcome.message, proof))),
    ]
