"""What the rules cost, and what protection costs: a chart that fills as the solves end."""

from typing import TYPE_CHECKING

from matplotlib.figure import Figure
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from lipto_engine.errors import InputError
from lipto_engine.exporters.cells import Cell
from lipto_engine.model import Plan, Project
from lipto_engine.model.fingerprint import carry_plan, fingerprint
from lipto_engine.model.wording import proof_text
from lipto_engine.studies.costs.chart import draw_costs
from lipto_engine.studies.costs.rule_sets import CostStudy, Subject, cost_study
from lipto_engine.studies.costs.solving import CostProgress, CostRow, default_seconds
from lipto_engine.studies.costs.wording import CostTexts, cost_rows
from lipto_engine.studies.variants import Variant
from lipto_gui.document import Document
from lipto_gui.look.fitting import resize_within_screen
from lipto_gui.look.widgets import plain_label, tooltip
from lipto_gui.studies.export_button import ExportButton
from lipto_gui.studies.map_study_dialog import MapStudyDialog
from lipto_gui.studies.result_table import ResultTable
from lipto_gui.studies.study_dialog import side_button, time_limit_box

if TYPE_CHECKING:
    from lipto_gui.map import MapPanel

_TITLES = {"rules": "What the Rules Cost", "protection": "What Protection Costs"}
_INTRODUCTIONS = {
    "rules": "Each rule is lifted in turn, and the others stay. Rules overlap, so their costs"
    " need not add up.",
    "protection": "Reroute moves traffic onto the lightpaths that survive a failure. Spare keeps"
    " capacity on other routes, as in 1+1. Your other rules stay.",
}
_COLUMN_TIPS = {
    2: "By the best plans found, and as a share of the power without the rule",
    3: "The cost between optimal plans lies in this range. A longer time limit may narrow it",
}


class CostDialog(MapStudyDialog):
    """It starts as it opens, unless it has results for this project. Looking changes nothing."""

    def __init__(
        self, parent: QWidget, document: Document, map_panel: "MapPanel", subject: Subject
    ) -> None:
        super().__init__(parent, _TITLES[subject], map_panel, "", beside=False)
        self._document = document
        self._subject = subject
        self._project = document.project  # that was studied
        self.study: CostStudy | None = None
        self.rows: tuple[CostRow, ...] = ()
        self._build_settings()
        self._build_results()
        document.undo_advice.changed.connect(self.refresh)  # after each edit
        document.replaced.connect(self._forget)
        resize_within_screen(self, 940, 700 if subject == "rules" else 560)
        self._forget()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if event.spontaneous() or self.job or self._is_current():
            self.refresh()
        else:
            self._forget()
            try:
                self.begin()
            except InputError as error:
                self.chart.set_hint(f"{error} Then press Run.")

    def _build_settings(self) -> None:
        self._suggested = default_seconds(self._document.project, self._subject)
        self.time_limit = time_limit_box(self._suggested)
        self.time_limit.setToolTip(tooltip("For each solve. More time may narrow the ranges"))
        label = plain_label("&Time limit")
        label.setBuddy(self.time_limit)
        layout = QHBoxLayout(self.settings)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(plain_label(_INTRODUCTIONS[self._subject], "muted", wrap=True), 1)
        layout.addSpacing(20)
        layout.addWidget(label)
        layout.addWidget(self.time_limit)

    def _build_results(self) -> None:
        self.notice = plain_label(role="notice")
        last = 4 if self._subject == "rules" else 5
        self.table = ResultTable(last + 1, range(1, last), lambda: self._figures(self._chosen()))
        self.table.setSelectionMode(ResultTable.SelectionMode.SingleSelection)
        self.table.itemSelectionChanged.connect(self.refresh)
        self.reason = plain_label(role="notice", wrap=True)
        self.results.addWidget(self.notice)
        self.results.addWidget(self.chart, 1)
        self.results.addWidget(self.table, 1)
        self.results.addWidget(self.reason)
        self.difference_button = side_button(
            "Show &Difference",
            "Mark the lightpaths that the selected row adds to the first row's, and removes",
        )
        self.difference_button.clicked.connect(self._show_difference)
        self.table.doubleClicked.connect(self.difference_button.click)
        self.use_button = side_button(
            "&Use Rules and Plan",
            "Give the project the selected row's rules and plan. Undo takes both back",
        )
        self.use_button.clicked.connect(self._use)
        name, tables = f"cost of {self._subject}", {"Table": self._figures}
        self.export_button = ExportButton(self._document, name, self._draw, tables)
        for button in (self.difference_button, self.use_button, self.export_button):
            self.footer.addWidget(button)
        self.footer.addWidget(self.expand_button)

    def begin(self) -> None:
        self._project = self._document.project
        self.study = cost_study(self._project, self._subject)
        self.rows = tuple(CostRow(each.key, each.label) for each in self.study.rule_sets)
        variant = Variant("auto", time_limit=self.time_limit.value())
        target = "lipto_engine.studies.costs.solving:solve_costs"
        self.table.clearSelection()
        self.start_job(target, self.study, variant, 0, self._document.own_plan)
        self._show_rows()

    def take(self, news: CostProgress) -> None:
        self.rows = news.rows
        self.show_progress(news.done, news.total, str(news))
        self._show_rows()

    def refresh(self) -> None:
        if not self.isVisible():  # spares each edit the fingerprints
            return
        chosen, solved = self._chosen(), any(row.plan for row in self.rows)
        self.notice.setText(self._change_text() if solved and not self._is_current() else "")
        self.notice.setVisible(bool(self.notice.text()))
        usable = bool(chosen and self._adopted(chosen[0]))
        self.use_button.setEnabled(usable)
        self.difference_button.setEnabled(usable and bool(chosen[0].cost))
        self.export_button.setEnabled(solved)
        unsolved = (row for row in (*chosen, *self.rows) if row.outcome and not row.plan)
        row = next(unsolved, None)
        self.reason.setText(self._texts().reason(row) if row else "")
        self.reason.setVisible(bool(row))
        if not self.job:
            self.status.setText("Select a row to see it on the map, or to use it" * solved)

    def _change_text(self) -> str:
        assert self.study
        for rule_set, row in zip(self.study.rule_sets, self.rows, strict=True):
            if rule_set.project == self._document.project:
                return f"The project now has the rules of one row: {self._texts().rule_set(row)}."
        undo = self._document.undo_advice.or_undo(self._project)
        return f"The project has changed since these were solved. Run again{undo}."

    def _texts(self) -> CostTexts:
        assert self.study
        return CostTexts(self.study, self.rows)

    def _chosen(self) -> list[CostRow]:
        return [self.rows[n] for n in self.table.chosen_numbers() if n < len(self.rows)]

    def _figures(self, rows: list[CostRow] | None = None) -> list[list[Cell]]:
        return cost_rows(self.study, rows or self.rows) if self.study else []

    def _draw(self, figure: Figure, *, dark: bool) -> None:
        assert self.study
        draw_costs(figure, self.study, self.rows, dark=dark)

    def _show_rows(self) -> None:
        table = self.table
        table.setRowCount(len(self.rows))
        table.setVisible(bool(self.rows))
        if self.rows:
            texts = self._texts()
            for column, title in enumerate([*texts.header(), "Its plan"]):
                tip = _COLUMN_TIPS.get(column, "")
                table.setHorizontalHeaderItem(column, table.cell(title, column, tip))
            for number, row in enumerate(self.rows):
                for column, text in enumerate([*texts.cells(row), _plan_text(row)]):
                    tip = text if column == table.columnCount() - 1 else ""
                    table.setItem(number, column, table.cell(text, column, tip))
            header = table.horizontalHeader().sizeHint().height()
            table.setMaximumHeight(
                header + table.verticalHeader().length() + 2 * table.frameWidth()
            )
        self.chart.show_chart(self._draw if self.rows else None)
        self.refresh()

    def _forget(self) -> None:
        if self.job:
            self.job.cancel()
        self.study, self.rows = None, ()
        if self.time_limit.value() == self._suggested:  # a time that the user typed stays
            self._suggested = default_seconds(self._document.project, self._subject)
            self.time_limit.setValue(self._suggested)
        self.chart.set_hint("Press Run to solve the open project.")
        self.expand()
        self._show_rows()

    def _is_current(self) -> bool:
        """Whether a run now would set out from the same problem."""
        if not (self.study and any(row.outcome for row in self.rows)):
            return False
        project = self._document.project
        if project.rules.node_failures and not self.study.project.rules.node_failures:
            return False
        # Under "reroute" the risks and the unprotected demands count, and under "none" they do not.
        rule_set = self.study.rule_sets[0 if self._subject == "rules" else 1]
        return fingerprint(rule_set.change(project)) == fingerprint(rule_set.project)

    def _adopted(self, row: CostRow) -> tuple[Project, Plan] | None:
        """The open project with a row's rules, and the row's plan, unless edits have voided it."""
        if not (self.study and row.plan):
            return None
        rule_set = next(each for each in self.study.rule_sets if each.key == row.key)
        project = self._document.project
        if any(project == each.project for each in self.study.rule_sets):  # as after using a row
            return rule_set.project, row.plan
        try:
            project = rule_set.change(project)
        except InputError:
            return None
        plan = carry_plan(row.plan, rule_set.project, project)
        return (project, plan) if plan else None

    def _use(self) -> None:
        if adopted := self._adopted(self._chosen()[0]):
            project, plan = adopted
            self._document.undo_stack.beginMacro("Use rules and plan")
            self._document.edit("Use rules", project)
            self._document.take_plan("Use plan", plan)
            self._document.undo_stack.endMacro()

    def _show_difference(self) -> None:
        (row,) = self._chosen()
        before, after = self._adopted(self.rows[0]), self._adopted(row)
        if before and after:
            self.map_panel.show_difference(before[1], after[1], self._texts().rule_set(row))
            self.make_way()


def _plan_text(row: CostRow) -> str:
    parts = (row.outcome and row.outcome.message, row.plan and proof_text(row.plan))
    return "; ".join(part for part in parts if isinstance(part, str) and part)
