"""The work order: what to do to the lightpaths, and the equipment that this takes."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QStackedWidget, QTabBar

from lipto_engine.analysis.upgrade import upgrade_to
from lipto_engine.exporters.tables.upgrade import (
    SWITCH_OFF,
    lit_fibre_table,
    site_table,
    step_table,
)
from lipto_gui.analysis.page import Page
from lipto_gui.analysis.table_view import TableView
from lipto_gui.document import Document, Selection
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import set_role, tooltip


class WorkOrderPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.steps, self.sites, self.fibres = (TableView(document) for _ in range(3))
        self.parts, stack = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        self.parts.currentChanged.connect(stack.setCurrentIndex)
        for view, title in zip(
            (self.steps, self.sites, self.fibres),
            ("Lightpaths", "Equipment by site", "Fibres by link"),
            strict=True,
        ):
            stack.addWidget(view)
            self.parts.addTab(title)
        self.tables.addWidget(stack)
        self.header.insertWidget(0, self.parts)
        self.summary.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        set_role(self.summary, "muted")
        self.export_button = QPushButton(icon("upload"), " Export", flat=True)
        self.header.setContentsMargins(0, 0, 8, 0)
        self.header.addWidget(self.export_button)
        self.steps.picked.connect(self._select_lightpaths)
        self.sites.picked.connect(self._select_node)
        self.fibres.picked.connect(self._select_link)

    def say(self, notice: str) -> None:
        super().say(notice.replace("to analyse it", "for its work order"))
        self.export_button.hide()
        self.parts.hide()

    def fill(self) -> None:
        project, plan = self.document.project, self.document.plan
        assert plan
        upgrade = upgrade_to(project, plan)
        if upgrade.changes_nothing and not upgrade.unrecorded:
            self.say("The plan is the installed network as it stands: there is nothing to change.")
            return
        self.steps.show_table(steps := step_table(project, upgrade))
        self.sites.show_table(site_table(upgrade))
        self.fibres.show_table(lit_fibre_table(upgrade))
        self.parts.show()
        self.parts.setTabVisible(2, bool(upgrade.links))
        self.parts.setTabToolTip(0, tooltip(steps.note) if steps.note else "")
        self.export_button.show()
        self.show_tables(upgrade.counts_text())

    def _select_lightpaths(self, row: int) -> None:
        """Those of the plan, but for the ones to switch off, which are only installed."""
        action, route, rate, *_ = self.steps.table.rows[row]
        plan = self.document.plan
        planned, installed = (
            frozenset(n for n, path in enumerate(paths) if (path.route, path.rate) == (route, rate))
            for paths in (plan.lightpaths if plan else (), self.document.project.installed)
        )
        chosen = (
            Selection(installed=installed)
            if action == SWITCH_OFF
            else Selection(lightpaths=planned)
        )
        self.document.select(chosen, reveal=True)

    def _select_node(self, row: int) -> None:
        name = self.sites.table.rows[row][0]
        ids = (node.id for node in self.document.project.nodes if node.name == name)
        self.document.select(Selection(nodes=frozenset(ids)))

    def _select_link(self, row: int) -> None:
        ends, links = tuple(self.fibres.table.rows[row][:2]), self.document.project.links
        ids = (link.id for link in links if (link.a, link.b) == ends)
        self.document.select(Selection(links=frozenset(ids)))
