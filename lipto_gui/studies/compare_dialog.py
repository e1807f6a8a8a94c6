"""Compare: several variants on the open project and any others, in one table and chart."""

from typing import TYPE_CHECKING

from matplotlib.figure import Figure
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QFormLayout, QVBoxLayout, QWidget

from lipto_engine.errors import InputError
from lipto_engine.model import Plan
from lipto_engine.model.fingerprint import carry_plan
from lipto_engine.studies.charts import draw_comparison
from lipto_engine.studies.compare import Row, fits_map, plan_of_project, row_labels, stored_rows
from lipto_engine.studies.sheets import comparison_rows
from lipto_engine.studies.variants import Variant
from lipto_gui.document import Document
from lipto_gui.look.fitting import resize_within_screen
from lipto_gui.look.widgets import plain_label
from lipto_gui.studies.compare_table import CompareTable
from lipto_gui.studies.export_button import ExportButton
from lipto_gui.studies.map_study_dialog import MapStudyDialog
from lipto_gui.studies.project_list import ProjectList
from lipto_gui.studies.study_dialog import seed_box, side_button, time_limit_box
from lipto_gui.studies.variant_list import VariantList

if TYPE_CHECKING:
    from lipto_gui.map import MapPanel

_FIRST_VARIANTS = (
    Variant("rounding"),
    Variant("pruning"),
    Variant("auto"),
    Variant("auto", bypass=False),
)


class CompareDialog(MapStudyDialog):
    """The project's own plan gets a row too. Looking at a row changes nothing."""

    def __init__(self, parent: QWidget, document: Document, map_panel: "MapPanel") -> None:
        super().__init__(parent, "Compare", map_panel, "Choose the variants, then press Run.")
        self._document = document
        self._project = document.project  # as it was when the rows were solved
        self._labels: list[str] = []  # of the rows to solve
        self._stored: list[Row] = []
        self._solved: list[Row] = []
        self._build_settings()
        self._build_results()
        document.project_changed.connect(self._project_changed)
        document.undo_advice.changed.connect(self._advise)
        document.replaced.connect(self._forget)
        resize_within_screen(self, 1120, 580)
        self._show_rows()

    @property
    def rows(self) -> list[Row]:
        """The open project's come first."""
        return sorted([*self._stored, *self._solved], key=lambda row: row.project_number)

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if not event.spontaneous():
            self._document.end_preview()

    def _build_settings(self) -> None:
        self.variants = VariantList(self._project, _FIRST_VARIANTS)
        self.time_limit = time_limit_box(5)
        self.seed = seed_box("Decides the random choices of auto")
        form = QFormLayout()
        form.addRow("&Time limit", self.time_limit)
        form.addRow("&Seed", self.seed)
        layout = QVBoxLayout(self.settings)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(form)
        layout.addWidget(self.variants, 1)
        self.others = ProjectList(self._document)
        layout.addWidget(self.others)

    def _build_results(self) -> None:
        self.notice = plain_label(role="notice")
        self.table = CompareTable()
        self.table.itemSelectionChanged.connect(self.refresh)
        self.results.addWidget(self.notice)
        self.results.addWidget(self.table, 2)
        self.results.addWidget(self.chart, 3)
        self.map_button = side_button(
            "Show on &Map", "Look at the selected row's plan. Yours stays"
        )
        self.map_button.clicked.connect(self._show_on_map)
        self.table.doubleClicked.connect(self.map_button.click)
        self.use_button = side_button(
            "&Use Plan", "Make the selected row the project's plan. Undo takes it back"
        )
        self.use_button.clicked.connect(self._use_plan)
        self.difference_button = side_button(
            "Show &Difference",
            "Select two rows, with Ctrl+click, to see the lightpaths that the lower one adds"
            " and removes",
        )
        self.difference_button.clicked.connect(self._show_difference)
        tables = {"Table": lambda: comparison_rows(self.rows)}
        self.export_button = ExportButton(self._document, "comparison", self._draw, tables)
        for button in (
            self.map_button,
            self.difference_button,
            self.use_button,
            self.export_button,
        ):
            self.footer.addWidget(button)
        self.footer.addWidget(self.expand_button)

    def begin(self) -> None:
        self._document.end_preview()
        project, plan = self._document.project, self._document.plan
        if not project.traffic():
            raise InputError("the project has no traffic", "Add demands first")
        variants, others = self.variants.variants(self.time_limit.value()), self.others.load()
        self._project, self._stored, self._solved = project, stored_rows(plan, others), []
        self._labels = row_labels(variants, others)
        arguments = project, variants, self.seed.value(), others
        self.start_job("lipto_engine.studies.compare:compare", *arguments)
        self.table.clearSelection()
        self._show_rows()

    def take(self, news: Row) -> None:
        self._solved.append(news)
        self._show_rows()

    def refresh(self) -> None:
        chosen = self.table.chosen()
        plans = [row.plan for row in self.rows if row.plan and not row.project_number]
        current = not plans or carry_plan(plans[0], self._project, self._document.project)
        usable = all(map(self._drawn_plan, chosen))
        own = usable and len(chosen) == 1 and not chosen[0].project_number
        self.notice.setVisible(not current)
        self._advise()
        self.map_button.setEnabled(own)
        self.use_button.setEnabled(own)
        self.difference_button.setEnabled(usable and len(chosen) == 2)
        self.export_button.setEnabled(bool(self.rows))
        done, total = len(self._solved), len(self._labels)
        if not self.job:
            self.status.setText(
                "Select a row for the map, or two for their difference" * bool(plans)
            )
        elif done < total:
            self.show_progress(done, total, f"{done + 1} of {total}: {self._labels[done]}")

    def _advise(self) -> None:
        undo = self._document.undo_advice.or_undo(self._project)
        self.notice.setText(f"The project has changed since these were solved. Run again{undo}.")

    def _show_rows(self) -> None:
        self.table.show_rows(self.rows, self._project.power_unit)
        self.chart.show_chart(self._draw if self.rows else None)
        self.refresh()

    def _draw(self, figure: Figure, *, dark: bool) -> None:
        draw_comparison(figure, self.rows, self._project.power_unit, dark=dark)

    def _project_changed(self) -> None:
        self.variants.set_project(self._document.project)
        self.refresh()

    def _forget(self) -> None:
        if self.job:
            self.job.cancel()
        self._project, self._stored, self._solved = self._document.project, [], []
        self.others.clear()
        self.expand()
        self._show_rows()

    def _chosen_plan(self) -> tuple[Plan, str]:
        (row,) = self.table.chosen()
        plan = plan_of_project(self._project, row, self.rows)
        carried = carry_plan(plan, self._project, self._document.project)
        assert carried
        return carried, row.label

    def _drawn_plan(self, row: Row) -> Plan | None:
        """A row's plan as the map could draw it now, if it can."""
        project = self._document.project
        if row.plan and row.project_number:
            return row.plan if fits_map(project, row.plan) else None
        return row.plan and carry_plan(row.plan, self._project, project)

    def _show_on_map(self) -> None:
        self._document.preview_plan(*self._chosen_plan())
        self.make_way()

    def _use_plan(self) -> None:
        self._document.take_plan("Use plan", self._chosen_plan()[0])

    def _show_difference(self) -> None:
        rows = self.table.chosen()
        before, after = map(self._drawn_plan, rows)
        assert before and after
        self.map_panel.show_difference(before, after, f"From {rows[0].label} to {rows[1].label}")
        self.make_way()
