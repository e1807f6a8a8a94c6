"""The bill of materials: ports and regenerators by node, beside fibres and amplifiers by link."""

from functools import partial

from PySide6.QtWidgets import QTabWidget

from lipto_engine.analysis.power import breakdown
from lipto_engine.exporters.tables.plant import (
    bill_totals,
    fibre_table,
    port_table,
    regenerator_table,
)
from lipto_gui.analysis.assigner import Assigner
from lipto_gui.analysis.page import Page
from lipto_gui.analysis.table_view import TableView
from lipto_gui.document import Document, Selection


class BillPage(Page):
    def __init__(self, document: Document, assigner: Assigner) -> None:
        super().__init__(document)
        self._assigner = assigner
        self.ports, self.regenerators, self.fibres = (TableView(document) for _ in range(3))
        self._at_nodes = QTabWidget(documentMode=True)
        self._at_nodes.addTab(self.ports, "Ports")
        self._at_nodes.addTab(self.regenerators, "Regenerators")
        self.tables.addWidget(self._at_nodes)
        self.tables.addWidget(self.fibres)
        for view in (self.ports, self.regenerators):
            view.picked.connect(partial(self._select_node, view))
        self.fibres.picked.connect(self._select_link)
        assigner.ready.connect(self.refill)

    def fill(self) -> None:
        project, plan = self.document.project, self.document.plan
        assert plan
        self._assigner.request()
        figures, assignment = breakdown(project, plan), self._assigner.assignment
        self.ports.show_table(port_table(figures))
        self.fibres.show_table(fibre_table(project, figures, assignment))
        if regenerators := regenerator_table(figures):
            self.regenerators.show_table(regenerators)
        else:
            self._at_nodes.setCurrentWidget(self.ports)
        self._at_nodes.tabBar().setVisible(bool(regenerators))
        self.tables.setSizes([self.ports.wanted_width, self.fibres.wanted_width])
        self.show_tables("  ·  ".join(bill_totals(project, figures, assignment)))

    def _select_node(self, view: TableView, row: int) -> None:
        name = view.table.rows[row][0]
        ids = (node.id for node in self.document.project.nodes if node.name == name)
        self.document.select(Selection(nodes=frozenset(ids)))

    def _select_link(self, row: int) -> None:
        self.document.select(Selection(links=frozenset([self.document.project.links[row].id])))
