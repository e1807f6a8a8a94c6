"""The design rules, each in a planner's words. A change applies at once, as one undo step."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QAction, QHideEvent, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QRadioButton,
    QWidget,
)

from lipto_engine.errors import InputError, UnroutableError
from lipto_engine.model import Project
from lipto_engine.model.rule_edits import (
    has_operator_rules,
    with_operator_rules,
    with_rules,
    without_rules,
)
from lipto_engine.model.rule_wording import brief_rule_texts
from lipto_engine.model.wording import count_text
from lipto_engine.network.installing import installed_count
from lipto_gui.document import Document
from lipto_gui.look.forms import NumberField, editable_text
from lipto_gui.look.link_button import link_button
from lipto_gui.look.popup import Popup
from lipto_gui.look.widgets import plain_label, set_role, tooltip
from lipto_gui.rules.limits import LIMITS, Limit

_PRESET = "Duplex, 80% fill, 3 hops and 3 ms of extra delay, as operators commonly ask"
_DUPLEX = "Each lightpath has a twin on the reversed route, and both draw power."
_PROTECTION = {
    "none": "A fibre cut may lose traffic. Results say how much.",
    "reroute": "After any one fibre cut, routers move the traffic onto the surviving lightpaths.",
    "spare": "Each pair of routers keeps spare lightpaths on other routes, as in 1+1.",
}
_INSTALLED = {
    "keep": ("Keep them all", "All stay lit, and the plan adds the rest."),
    "only": ("Use only these", "None is added, and some may go dark."),
    "ignore": ("Ignore them", "Plan from nothing, and show the change."),
}
_NODES = "With Reroute: also survive the loss of any one node."
# The rules that belong to single items: the words for each, its table and its column.
_IN_TABLES = (
    ("Delay limits", "demands", "max_ms"),
    ("Regenerators", "rates", "regenerator_power"),
    ("Optical sites", "nodes", "router"),
    ("Shared risks", "links", "risks"),
    ("Unprotected", "demands", "protected"),
    ("Fibres", "links", "fibres"),
)
_REASONS_SHOWN = 2


class RulesPanel(Popup):
    column_requested = Signal(str, str)  # a table's kind, and a column's key
    message = Signal(str)  # for the status bar
    solve_requested = Signal()

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, 90)
        self._document = document
        self._refused: dict[str, str] = {}  # by a limit's key: why its text was not taken
        self._unmet = self._method_refusal = ""
        self.preset_button = _button("Use an operator's rules", _PRESET)
        self.preset_button.clicked.connect(
            lambda: self._replace_all("Apply the operator's rules", with_operator_rules)
        )
        self.clear_button = _button("Clear", "Lift the rules in this panel")
        self.clear_button.clicked.connect(
            lambda: self._replace_all("Clear the rules", without_rules)
        )
        self.fields = {
            limit.key: NumberField(limit.label, None, limit.unit, "no limit") for limit in LIMITS
        }
        self.meanings = {limit.key: _meaning(limit.meaning) for limit in LIMITS}
        self.duplex = QCheckBox("Duplex")
        self.duplex.clicked.connect(lambda on: self._set("duplex", duplex=on))
        self.protection = {kind: QRadioButton(kind.capitalize()) for kind in _PROTECTION}
        self.node_failures = QCheckBox("Node failures")
        self.node_failures.clicked.connect(lambda on: self._set("node failures", node_failures=on))
        self.installed = {use: QRadioButton(words) for use, (words, _) in _INSTALLED.items()}
        self._installed_heading = _heading("")
        self._installed_parts: list[QWidget] = [self._installed_heading]
        self.notice = plain_label(role="notice", wrap=True)
        self.table_links = {key: link_button(words) for words, _, key in _IN_TABLES}
        self._studies = QHBoxLayout()
        self._lay_out()
        document.project_changed.connect(self._follow_project)
        self._follow_project()

    def add_study(self, action: QAction) -> QPushButton:
        button = QPushButton(action.icon(), f" {action.text().replace('&', '')}")
        button.setToolTip(action.toolTip())
        button.clicked.connect(partial(self._leave_for, action.trigger))
        self._studies.addWidget(button)
        return button

    def show_method_refusal(self, text: str) -> None:
        self._method_refusal = text
        self._show_notice()

    def show_unmet(self, error: UnroutableError) -> None:
        """Keep in sight why the last solve could not meet the rules, until the project changes."""
        lines = list(error.reasons[:_REASONS_SHOWN])
        if (rest := len(error.reasons) - len(lines)) > 0:
            lines.append(f"… and {rest:,} more")
        self._unmet = "\n".join(["These rules cannot be met.", *lines])
        self._show_notice()

    def settle(self) -> bool:
        for limit in LIMITS:
            self._take(limit)
        return not self._refused

    def showEvent(self, event: QShowEvent) -> None:
        self.fields["max_fill"].setFocus(Qt.FocusReason.TabFocusReason)
        self.fields["max_fill"].selectAll()

    def hideEvent(self, event: QHideEvent) -> None:
        if not self.settle():
            self.message.emit(f"The rule was not changed. {next(iter(self._refused.values()))}")
        self._drop_typing()
        super().hideEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A popup has the keyboard to itself, so the window's keys are passed on."""
        stack = self._document.undo_stack
        if event.matches(QKeySequence.StandardKey.Cancel):
            self._drop_typing()
            self.hide()
        elif event.key() == Qt.Key.Key_F5:
            self._leave_for(self.solve_requested.emit)
        elif event.matches(QKeySequence.StandardKey.Undo):
            stack.undo()
        elif event.matches(QKeySequence.StandardKey.Redo):
            stack.redo()
        else:
            super().keyPressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """With nothing typed, Undo in a field is the project's."""
        keys = QKeySequence.StandardKey
        if (
            isinstance(watched, NumberField)
            and isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and (event.matches(keys.Undo) or event.matches(keys.Redo))
            and not (watched.isUndoAvailable() or watched.isRedoAvailable())
        ):
            self.keyPressEvent(event)
            return True
        return super().eventFilter(watched, event)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(plain_label("Design rules", "heading"), 1)
        top.addWidget(self.preset_button)
        top.addWidget(self.clear_button)
        grid = QGridLayout()
        grid.setHorizontalSpacing(8)
        grid.setVerticalSpacing(8)
        grid.setColumnStretch(2, 1)
        for row, limit in enumerate(LIMITS):
            field = self.fields[limit.key]
            field.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 8)
            field.setToolTip(tooltip(f"Empty is no limit. In files and messages: {limit.key}"))
            field.editingFinished.connect(partial(self._take, limit))
            field.installEventFilter(self)
            grid.addWidget(plain_label(limit.label), row, 0)
            field.row.setContentsMargins(0, 0, 8, 0)
            grid.addLayout(field.row, row, 1)
            grid.addWidget(self.meanings[limit.key], row, 2)
        _add_choice(grid, self.duplex, _DUPLEX)
        grid.addWidget(_heading("Protection"), grid.rowCount(), 0, 1, 3)
        for kind, button in self.protection.items():
            button.toggled.connect(partial(self._protect, kind))
            _add_choice(grid, button, _PROTECTION[kind])
        _add_choice(grid, self.node_failures, _NODES)
        grid.addWidget(self._installed_heading, grid.rowCount(), 0, 1, 3)
        group = QButtonGroup(self)
        for use, button in self.installed.items():
            group.addButton(button)
            button.toggled.connect(partial(self._use_installed, use))
            self._installed_parts += [button, _add_choice(grid, button, _INSTALLED[use][1])]
        links = QHBoxLayout()
        for _, kind, key in _IN_TABLES:
            go = partial(self.column_requested.emit, kind, key)
            self.table_links[key].clicked.connect(partial(self._leave_for, go))
            self.table_links[key].setToolTip(tooltip(f"Show this column of the {kind}"))
            links.addWidget(self.table_links[key])
        links.setSpacing(14)
        links.addStretch()
        self.column.setSpacing(8)
        for part in (top, grid, _heading("In the tables"), links, self.notice, self._studies):
            self.column.addLayout(part) if isinstance(part, QLayout) else self.column.addWidget(
                part
            )

    def _protect(self, kind: str, checked: bool) -> None:
        if checked and kind != self._document.project.rules.protection:
            self._set("protection", protection=kind)

    def _use_installed(self, use: str, checked: bool) -> None:
        if checked and use != self._document.project.rules.installed:
            self._set("the rule for installed lightpaths", installed=use)

    def _set(self, name: str, **changes: Any) -> None:
        self.settle()
        self._edit(f"Change {name}", partial(with_rules, **changes))

    def _replace_all(self, label: str, change: Callable[[Project], Project]) -> None:
        self._drop_typing()
        self._edit(label, change)

    def _edit(self, label: str, change: Callable[[Project], Project]) -> None:
        try:
            self._document.edit(label, change(self._document.project))
        except InputError as error:  # such as duplex, over installed lightpaths without twins
            self._show_rules()
            self.notice.setText(f"Nothing was changed. {error}")
            self.notice.show()

    def _take(self, limit: Limit) -> None:
        project, text = self._document.project, self.fields[limit.key].text()
        self._refused.pop(limit.key, None)
        try:
            if text != editable_text(limit.shown(project.rules)):
                project = with_rules(project, **{limit.key: limit.read(text)})
        except InputError as error:
            self._refused[limit.key] = str(error)
        self._document.edit(f"Change {limit.label.lower()}", project)
        self._show_limit(limit)

    def _drop_typing(self) -> None:
        self._refused.clear()
        self._show_rules()

    def _leave_for(self, act: Callable[[], object], _checked: bool = False) -> None:
        if self.settle():
            self.hide()
            act()

    def _follow_project(self) -> None:
        self._unmet = ""
        self._show_rules()
        self._show_notice()

    def _show_rules(self) -> None:
        project = self._document.project
        for limit in LIMITS:
            self._show_limit(limit)
        self.duplex.setChecked(project.duplex)
        self.protection[project.rules.protection].setChecked(True)
        self.node_failures.setChecked(project.rules.node_failures)
        self.node_failures.setEnabled(project.rules.protection == "reroute")
        self.installed[project.rules.installed].setChecked(True)
        self._installed_heading.setText(count_text(installed_count(project), "installed lightpath"))
        for part in self._installed_parts:
            part.setVisible(bool(project.installed) or project.rules.installed != "ignore")
        self.preset_button.setEnabled(not has_operator_rules(project))
        self.clear_button.setEnabled(bool(brief_rule_texts(project)))

    def _show_limit(self, limit: Limit) -> None:
        """A refused text stays to be corrected, with the reason in place of the meaning."""
        refusal, field = self._refused.get(limit.key), self.fields[limit.key]
        if not refusal:
            field.set_value(limit.shown(self._document.project.rules))
        self.meanings[limit.key].setText(refusal or limit.meaning)
        set_role(self.meanings[limit.key], "error" if refusal else "muted")
        set_role(field, "error" if refusal else "")

    def _show_notice(self) -> None:
        self.notice.setText("\n\n".join(filter(None, (self._unmet, self._method_refusal))))
        self.notice.setVisible(bool(self.notice.text()))


def _add_choice(grid: QGridLayout, button: QWidget, meaning: str) -> QLabel:
    row = grid.rowCount()
    button.setAccessibleDescription(meaning)
    grid.addWidget(button, row, 0, 1, 2)
    grid.addWidget(label := _meaning(meaning), row, 2)
    return label


def _meaning(text: str) -> QLabel:
    return plain_label(text, "muted", wrap=True)


def _heading(text: str) -> QLabel:
    label = plain_label(text, "heading")
    label.setContentsMargins(0, 6, 0, 0)
    return label


def _button(text: str, tip: str) -> QPushButton:
    button = QPushButton(text)
    button.setToolTip(tooltip(tip))
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button
