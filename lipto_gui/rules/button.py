"""The button that opens the rules. It is quiet until one is set, and then names them."""

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy

from lipto_engine.model.rule_wording import brief_rule_texts, rule_texts
from lipto_engine.model.wording import count_text
from lipto_gui.document import Document
from lipto_gui.look.icons import icon
from lipto_gui.look.widgets import make_action, set_role, tooltip
from lipto_gui.rules.panel import RulesPanel

_PURPOSE = "Design rules: fill, hops, delay, duplex and protection"
_AROUND = 44  # the icon and the padding


class RulesButton(QPushButton):
    """It names as many rules as the toolbar has room for, and counts the rest."""

    def __init__(self, document: Document) -> None:
        super().__init__(flat=True)
        self._document = document
        self._texts = [""]  # from the fullest to the briefest
        self.panel = RulesPanel(self, document)
        self.action = make_action(
            self,
            "Design &Rules…",
            self.open_panel,
            icon="clipboard-list",
            shortcut="F4",
            tip=_PURPOSE,
        )
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.clicked.connect(self.open_panel)
        document.project_changed.connect(self._show_rules)
        self._show_rules()

    def open_panel(self) -> None:
        right = self.window().mapToGlobal(QPoint(self.window().width(), 0)).x()
        below = self.mapToGlobal(QPoint(0, self.height() + 4)).y()
        self.panel.show_below(QPoint(right, below))

    def sizeHint(self) -> QSize:
        return self._size_for(self._texts[0])

    def minimumSizeHint(self) -> QSize:
        return self._size_for(self._texts[-1]).boundedTo(self.sizeHint())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._choose_text()

    def _size_for(self, text: str) -> QSize:
        width = self.fontMetrics().horizontalAdvance(text) + _AROUND
        return QSize(width, super().sizeHint().height())

    def _choose_text(self) -> None:
        fitting = (text for text in self._texts if self._size_for(text).width() <= self.width())
        self.setText(f" {next(fitting, self._texts[-1])}")

    def _show_rules(self) -> None:
        project = self._document.project
        named, every = brief_rule_texts(project), ["duplex"] * project.duplex + rule_texts(project)
        counted = count_text(len(every), "rule") if every else "Rules"
        named = named or every * (len(every) == 1)
        texts = [
            ", ".join(named[:shown] + [f"{len(every) - shown} more"] * (shown < len(every)))
            for shown in range(len(named), 0, -1)
        ]
        self._texts = [text[0].upper() + text[1:] for text in (*texts, counted)]
        lines = [text[0].upper() + text[1:] for text in every]
        self.setToolTip(tooltip("\n".join(lines) or _PURPOSE, self.action.shortcut()))
        self.setAccessibleName(f"Design rules: {', '.join(every) or 'none'}")
        self.setIcon(icon("clipboard-list", "accent" if every else "text"))
        set_role(self, "set" if every else "")
        self._choose_text()
        self.updateGeometry()
