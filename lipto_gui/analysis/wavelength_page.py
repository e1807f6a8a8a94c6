"""The grid size, and the chart of links by wavelengths."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QSpinBox

from lipto_engine.analysis.fibre_use import fibre_use, fibre_use_text
from lipto_engine.analysis.wavelengths import MAX_GRID, grid_binds, grid_size, with_grid
from lipto_engine.exporters.tables.plant import fibre_use_table
from lipto_engine.network.fibre_counts import USUAL_SLOTS, links_between
from lipto_gui.analysis.assigner import Assigner
from lipto_gui.analysis.page import Page
from lipto_gui.analysis.table_view import TableView
from lipto_gui.document import Document, Selection
from lipto_gui.look.widgets import set_role, tooltip

_TIP_LINES = 8


class WavelengthPage(Page):
    def __init__(self, document: Document, assigner: Assigner) -> None:
        super().__init__(document)
        self._assigner = assigner
        self.use_grid = QCheckBox("Grid")
        self.grid = QSpinBox(minimum=1, maximum=MAX_GRID, value=USUAL_SLOTS, suffix=" per fibre")
        self.grid.setKeyboardTracking(False)
        self.grid.setAccessibleName("Wavelengths per fibre")
        self.header.insertWidget(0, self.use_grid)
        self.header.insertWidget(1, self.grid)
        self.chart = TableView(document, self._describe)
        self.tables.addWidget(self.chart)
        self.fibres = TableView(document)
        self.fibres.hide()
        self.fibres.picked.connect(self._select_link)
        self.tables.addWidget(self.fibres)
        self.by_link = QCheckBox("Totals")
        self.by_link.setToolTip(tooltip("Each link's slots in use, against its limit"))
        self.by_link.toggled.connect(self.refill)
        self.header.insertWidget(2, self.by_link)
        self.chart.picked.connect(self._select_lightpaths)
        self.chart.slot_picked.connect(self._select_lightpaths)
        self.use_grid.clicked.connect(self._set_grid)
        self.grid.valueChanged.connect(self._set_grid)
        assigner.ready.connect(self.refill)
        self.forget()

    def forget(self) -> None:
        project = self.document.project
        size = grid_size(project)
        binding = grid_binds(project)
        self.by_link.setVisible(any(link.fibres for link in project.links))
        self.use_grid.setChecked(size is not None)
        self.use_grid.setEnabled(not binding)
        self.grid.setEnabled(size is not None)
        tip = "The wavelengths that one fibre carries."
        tip += " The plan depends on it, so a change needs a new solve." * binding
        for control in (self.use_grid, self.grid):
            control.setToolTip(tooltip(tip))
        with QSignalBlocker(self.grid):
            self.grid.setMaximum(max(MAX_GRID, size or 0))
            self.grid.setValue(size or self.grid.value())

    def fill(self) -> None:
        project, assigner = self.document.project, self._assigner
        assigner.request()
        if assigner.assignment and assigner.chart:
            self.chart.show_table(assigner.chart)
            uses = fibre_use(project, self.document.plan) if self.document.plan else []
            if totals := self.by_link.isChecked() and fibre_use_table(uses):
                self.fibres.show_table(totals)
            self.fibres.setVisible(bool(totals))
            self.chart.setVisible(not totals)
            set_role(self.summary, "warning" if assigner.assignment.short_links else "")
            sentences = " ".join(assigner.assignment.sentences(project.power_unit))
            self.show_tables(f"{fibre_use_text(uses)}." if uses else sentences)
        elif grid_size(project):
            self.say(str(assigner.error or "Assigning wavelengths…"))
        else:
            self.say("Tick Grid to give each lightpath one wavelength along its whole route.")

    def _set_grid(self) -> None:
        size = self.grid.value() if self.use_grid.isChecked() else None
        self.document.edit("Change wavelength grid", with_grid(self.document.project, size))
        self.refill()

    def _select_link(self, row: int) -> None:
        links = links_between(self.document.project, [tuple(self.fibres.table.rows[row][:2])])
        self.document.select(Selection(links=frozenset(link.id for link in links)))

    def _entries(self, row: int, wavelength: int | None) -> list[int]:
        plan, assignment = self.document.plan, self._assigner.assignment
        start, end, *_ = self.chart.table.rows[row]
        return assignment.entries_on(plan, (start, end), wavelength) if plan and assignment else []

    def _select_lightpaths(self, row: int, wavelength: int | None = None) -> None:
        """Those on the wavelength, or all of the row if it is free."""
        entries = self._entries(row, wavelength) or self._entries(row, None)
        self.document.select(Selection(lightpaths=frozenset(entries)))

    def _describe(self, row: int, wavelength: int) -> str:
        plan, entries = self.document.plan, self._entries(row, wavelength)
        paths = [plan.lightpaths[index] for index in entries[:_TIP_LINES]] if plan else []
        lines = [f"{path.rate}: {' → '.join(path.route)}" for path in paths]
        lines += ["…"] * (len(entries) > _TIP_LINES)
        return "\n".join([f"Wavelength {wavelength}{'' if lines else ' is free'}", *lines])
