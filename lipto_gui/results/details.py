"""The plan in figures: its savings, its bound, and its power by rate, equipment and node."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QScrollArea, QVBoxLayout, QWidget

from lipto_engine.analysis.power import Breakdown, breakdown, prepare_breakdown
from lipto_engine.analysis.savings import savings_of
from lipto_engine.drawing.palette import rate_colours
from lipto_engine.model import Plan
from lipto_engine.model.wording import count_text, number_text, power_text
from lipto_engine.optimise import DECLARED
from lipto_gui.document import Document, Selection
from lipto_gui.document.sliced_work import LARGE_PLAN, SlicedWork
from lipto_gui.look.link_button import LinkButton
from lipto_gui.look.theme import theme
from lipto_gui.look.widgets import plain_label, tooltip
from lipto_gui.results.bars import Bar, BarList
from lipto_gui.results.chart import ProgressChart
from lipto_gui.results.headline import PERIOD_BOUND, STATED_BOUND
from lipto_gui.results.service import ServiceFigures
from lipto_gui.results.steps import GettingStarted
from lipto_gui.results.tiles import SavingTiles
from lipto_gui.results.upgrade import UpgradeFigures
from lipto_gui.solving import Comparisons, Solver

_BOUND = "It is proven that no valid plan draws less than this."
_SUMMARIES = {name: method.summary for name, method in DECLARED.items()}
_TOP_NODES = 6
_MAP_MS = 400  # a large plan's breakdown waits for the map, so that their steps do not add up


class ResultDetails(QScrollArea):
    def __init__(self, document: Document, solver: Solver, comparisons: Comparisons) -> None:
        super().__init__(widgetResizable=True)
        self._document = document
        self._solver = solver
        self._comparisons = comparisons
        self.steps = GettingStarted()
        self.savings = SavingTiles()
        self.facts = {name: plain_label() for name in ("Lower bound", "Lightpaths", "Found by")}
        self.service = ServiceFigures(document)
        self.upgrade = UpgradeFigures(document)
        self.rule_costs_link, self.protection_link = LinkButton(), LinkButton()
        self.day_link = LinkButton()
        self.chart = ProgressChart()
        self.by_rate, self.by_equipment, self.by_node = BarList(), BarList(), BarList()
        self.by_node.setCursor(Qt.CursorShape.PointingHandCursor)
        self.by_node.picked.connect(self._reveal_node)
        self.all_nodes_button = QPushButton(flat=True)
        self.all_nodes_button.setProperty("role", "link")
        self.all_nodes_button.clicked.connect(self._toggle_all_nodes)
        self._all_nodes = False
        self._equipment = _section("Power by equipment", self.by_equipment)
        self._studies = _section(
            "", self.rule_costs_link, self.protection_link, self.day_link, spacing=2
        )
        self._nodes = _section("Power by node", self.by_node, self.all_nodes_button)
        self._figures = _section(
            "",
            self.upgrade,
            _section("", self.savings, _fact_grid(self.facts)),
            self.service,
            self._studies,
            self.chart,
            _section("Power by rate", self.by_rate),
            self._equipment,
            self._nodes,
            spacing=12,
        )
        page = QWidget()
        page.setObjectName("results")
        column = QVBoxLayout(page)
        column.setContentsMargins(14, 10, 14, 10)
        column.addWidget(self.steps)
        column.addWidget(self._figures)
        column.addStretch()
        self.setWidget(page)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

        self._after_the_map = SlicedWork(self)
        self._after_the_map.done.connect(self._show_breakdown)
        document.replaced.connect(self._show_breakdown)
        document.plan_changed.connect(self._show_plan)
        document.period_changed.connect(self._show_plan)
        document.project_changed.connect(self._note_edit)
        theme.changed.connect(self._show_breakdown)
        comparisons.changed.connect(self._show_savings)
        for signal in (solver.progressed, solver.state_changed):
            signal.connect(self._show_progress)
        self._unit = document.project.power_unit
        self._note_edit()
        self._show_plan()

    def offer_studies(self, rule_costs: QAction, protection: QAction) -> None:
        for link, action in (
            (self.rule_costs_link, rule_costs),
            (self.protection_link, protection),
        ):
            link.setIcon(action.icon())
            link.say(f" {action.text().replace('&', '')}")
            link.setToolTip(action.toolTip())
            link.clicked.connect(action.trigger)

    def offer_day(self, schedule: QAction) -> None:
        self.day_link.setIcon(schedule.icon())
        self.day_link.say(" What Can Sleep at Night…")
        self.day_link.setToolTip(schedule.toolTip())
        self.day_link.clicked.connect(schedule.trigger)

    def _note_edit(self) -> None:
        project = self._document.project
        self.rule_costs_link.setVisible(project.duplex or bool(project.rules_in_use()))
        self.steps.show_project(project)
        if project.power_unit != self._unit:
            self._unit = project.power_unit
            self._show_plan()

    def _show_plan(self) -> None:
        plan, period = self._document.shown_plan, self._document.period
        solved = bool(period or (plan and plan.lightpaths))
        self._studies.setVisible(not period)
        self.steps.setVisible(not solved)
        self._figures.setVisible(solved)
        self._show_savings()
        self._show_progress()
        if not plan or len(plan.lightpaths) <= LARGE_PLAN:
            self._show_breakdown()
        else:
            self.service.forget()
            self._after_the_map.start(
                prepare_breakdown(self._document.shown_project, plan), _MAP_MS
            )

    def _show_savings(self) -> None:
        plan = None if self._document.period else self._document.plan
        found = savings_of(self._document.project, plan) if plan else []
        self.savings.show_savings(found, pending=bool(plan) and self._comparisons.pending)

    def _show_progress(self) -> None:
        if not (plan := self._document.shown_plan):
            return
        run, running = self._solver.shown_run, self._solver.running
        if run and run.best and run.best.power == plan.power:
            plan = run.best
        bound = power_text(plan.lower_bound, self._unit)
        self.facts["Lower bound"].setText(bound if plan.bound_is_proven else f"{bound} (stated)")
        self.facts["Lower bound"].setToolTip(
            tooltip(_BOUND if plan.bound_is_proven else STATED_BOUND)
        )
        self.facts["Found by"].setToolTip(tooltip(_SUMMARIES.get(plan.method, "Another program")))
        self.facts["Lightpaths"].setText(f"{plan.lightpath_count:,}")
        self.facts["Found by"].setText(
            _origin(
                plan, stopped=bool(run and run.best and run.stopped and run.best is not run.earlier)
            )
        )
        if period := self._document.period:
            asleep = sum(path.count for path in period.asleep)
            self.facts["Lightpaths"].setText(f"{plan.lightpath_count:,} lit, {asleep:,} asleep")
            self.facts["Lower bound"].setToolTip(tooltip(PERIOD_BOUND))
            self.facts["Found by"].setText("The schedule")
        self.chart.setVisible(bool(run and run.options.searches and run.samples))
        if run:
            span = run.options.time_limit if running else 0
            self.chart.show_samples(run.samples, self._unit, span)

    def _show_breakdown(self) -> None:
        project, plan = self._document.shown_project, self._document.shown_plan
        if not plan:
            return
        figures = breakdown(project, plan)
        self.service.show_plan()
        self.upgrade.show_plan()
        colours = rate_colours(project.rates, theme.dark)
        split = figures.split
        # These belong to no rate, but without them the list would not add up to the total.
        rest = {
            "Regenerators": split.regenerators,
            "Other equipment": split.switches + split.amplifiers,
        }
        self.by_rate.show_bars(
            [
                Bar(
                    name,
                    use.power,
                    power_text(use.power, self._unit),
                    colours[name],
                    count_text(use.lightpaths, "lightpath") if use.lightpaths else "not used",
                    f"{name}: {count_text(use.lightpaths, 'lightpath')}, {use.fill:.0%} full",
                )
                for name, use in figures.by_rate.items()
            ]
            + [self._bar(name, power) for name, power in rest.items() if power]
        )
        self.by_equipment.show_bars([self._bar(*part) for part in figures.split.parts()])
        self._equipment.setVisible(bool(figures.split.switches or figures.split.amplifiers))
        self._show_nodes(figures)

    def _show_nodes(self, figures: Breakdown) -> None:
        powers = [(name, split.total) for name, split in figures.by_node.items() if split.total]
        powers.sort(key=lambda entry: -entry[1])
        self._nodes.setVisible(bool(powers))
        shown = powers if self._all_nodes else powers[:_TOP_NODES]
        self.by_node.show_bars([self._bar(name, power) for name, power in shown])
        self.all_nodes_button.setVisible(len(powers) > _TOP_NODES)
        self.all_nodes_button.setText(
            f"Show the top {_TOP_NODES}" if self._all_nodes else f"Show all {len(powers):,} nodes"
        )

    def _bar(self, name: str, power: float) -> Bar:
        return Bar(name, power, power_text(power, self._unit), theme.colours.disabled)

    def _toggle_all_nodes(self) -> None:
        self._all_nodes = not self._all_nodes
        self._show_breakdown()

    def _reveal_node(self, name: str) -> None:
        ids = frozenset(node.id for node in self._document.project.nodes if node.name == name)
        self._document.select(Selection(nodes=ids), reveal=True)


def _origin(plan: Plan, *, stopped: bool) -> str:
    seconds = number_text(max(0.1, round(plan.seconds, 1)))
    return f"{plan.method.capitalize()}, {'stopped at ' if stopped else ''}{seconds} s"


def _section(heading: str, *widgets: QWidget, spacing: int = 4) -> QWidget:
    section = QWidget()
    column = QVBoxLayout(section)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(spacing)
    if heading:
        column.addWidget(plain_label(heading, "heading"))
    for widget in widgets:
        column.addWidget(widget)
    return section


def _fact_grid(facts: dict[str, QLabel]) -> QWidget:
    holder = QWidget()
    grid = QGridLayout(holder)
    grid.setContentsMargins(0, 4, 0, 0)
    grid.setVerticalSpacing(3)
    for row, (name, label) in enumerate(facts.items()):
        grid.addWidget(plain_label(name, "muted"), row, 0)
        grid.addWidget(label, row, 1, Qt.AlignmentFlag.AlignRight)
    return holder
