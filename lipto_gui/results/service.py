"""The plan's fullest pair, most hops and longest delay, each a link to its place on the map."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from lipto_engine.analysis.service import FlowDelay, Service
from lipto_engine.model.wording import count_text, number_text
from lipto_gui.document import Document
from lipto_gui.document.sliced_work import LARGE_PLAN, SlicedWork
from lipto_gui.look.icons import icon
from lipto_gui.look.link_button import link_button
from lipto_gui.look.widgets import plain_label, tooltip

_FULLEST, _HOPS, _DELAY, _EXTRA = "Fullest pair", "Most hops", "Longest delay", "Most extra delay"


class ServiceFigures(QWidget):
    pair_requested = Signal(str, str, str)  # source, target, title
    flow_requested = Signal(object, str)  # a Flow, and a title

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        names = _FULLEST, _HOPS, _DELAY, _EXTRA
        self.links = {name: link_button(f" {name}") for name in names}
        self.figures = {name: plain_label() for name in names}
        self._ways: dict[str, Callable[[], None]] = {}
        self._work = SlicedWork(self)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(8)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for row, name in enumerate(names):
            grid.addWidget(self.links[name], row, 0, Qt.AlignmentFlag.AlignLeft)
            grid.addWidget(self.figures[name], row, 1, Qt.AlignmentFlag.AlignRight)
            self.links[name].setIcon(icon("locate-fixed"))
            self.links[name].clicked.connect(partial(self._follow, name))

    def forget(self) -> None:
        """The figures are another plan's, and lead nowhere until ``show_plan``."""
        self._work.start(iter(()))
        self._ways.clear()
        for name, figure in self.figures.items():
            figure.setText("…")
            self.links[name].setToolTip("")

    def show_plan(self) -> None:
        project, plan = self._document.shown_project, self._document.shown_plan
        self.setVisible(bool(plan and plan.flows))
        if not (plan and plan.flows):
            return
        limited = project.rules.max_extra_ms is not None
        for parts in (self.links, self.figures):
            parts[_EXTRA].setVisible(limited)
        steps = self._steps(Service(project, plan), limited)
        if len(plan.lightpaths) > LARGE_PLAN:
            self._work.start(steps)
        else:
            self._work.start(iter(()))
            list(steps)

    def _steps(self, service: Service, with_extra: bool) -> Iterator[None]:
        if pair := service.fullest_pair:
            load = f"{number_text(pair.gbps)} of {number_text(pair.capacity_gbps)} Gb/s"
            self._say(
                _FULLEST,
                f"{number_text(100 * pair.fill, 1)}%",
                f"{pair.source} → {pair.target}\n{load}",
            )
            self._ways[_FULLEST] = partial(
                self.pair_requested.emit, pair.source, pair.target, _FULLEST
            )
        yield
        if flow := service.longest_delay:
            self._say_flow(_DELAY, _ms_text(flow.ms), flow)
        yield
        if flow := service.most_hops:
            self._say_flow(_HOPS, f"{flow.hops:,}", flow)
        yield
        if with_extra and (flow := service.most_extra_delay):
            self._say_flow(_EXTRA, _ms_text(service.extra_ms[flow.index]), flow)

    def _say_flow(self, name: str, figure: str, delay: FlowDelay) -> None:
        facts = (
            f"{number_text(delay.flow.gbps)} Gb/s, {count_text(delay.hops, 'hop')},"
            f" {number_text(delay.km, 0)} km"
        )
        self._say(name, figure, f"{' → '.join(delay.flow.routers)}\n{facts}")
        self._ways[name] = partial(self.flow_requested.emit, delay.flow, name)

    def _say(self, name: str, figure: str, detail: str) -> None:
        self.figures[name].setText(figure)
        self.links[name].setAccessibleName(f"{name}: {figure}")
        self.links[name].setToolTip(tooltip(f"{detail}\nClick to see it on the map"))

    def _follow(self, name: str, _checked: bool = False) -> None:
        if way := self._ways.get(name):
            way()


def _ms_text(ms: float) -> str:
    return f"{number_text(round(ms, 2))} ms"
