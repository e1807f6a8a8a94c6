"""The plan's change against today, and how full its fibres are."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QWidget

from lipto_engine.analysis.fibre_use import FibreUse, fibre_use, fibre_use_text
from lipto_engine.analysis.upgrade import Upgrade, count_of, power_of, signed_power_text, upgrade_to
from lipto_engine.model import Project
from lipto_engine.model.wording import count_text, power_text
from lipto_gui.document import Document, Selection
from lipto_gui.look.icons import icon
from lipto_gui.look.link_button import LinkButton, link_button
from lipto_gui.look.widgets import plain_label, tooltip

_ROWS = ("Kept", "Retuned", "Added", "Switched off", "Amplifiers", "Net change")


class UpgradeFigures(QWidget):
    """Out of sight until lightpaths are installed, or fibres are limited."""

    map_requested = Signal()
    work_order_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._uses: list[FibreUse] = []
        self._heading = plain_label("Change against today", "heading")
        self.rows: dict[str, tuple[QLabel, QLabel, QLabel]] = {}
        self.map_link, self.order_link = link_button(" On the map"), link_button(" Work order")
        self.fibres_link = LinkButton()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self._heading, 0, 0, 1, 3)
        for row, name in enumerate(_ROWS, 1):
            role = "title" if name == _ROWS[-1] else ""
            labels = (
                plain_label(name, role or "muted"),
                plain_label(role=role),
                plain_label(role=role),
            )
            self.rows[name] = labels
            for column, label in enumerate(labels):
                side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
                grid.addWidget(label, row, column, side)
        links = QHBoxLayout()
        for link, name, signal in (
            (self.map_link, "locate-fixed", self.map_requested),
            (self.order_link, "clipboard-list", self.work_order_requested),
        ):
            link.setIcon(icon(name))
            link.clicked.connect(signal)
            links.addWidget(link)
        links.setSpacing(18)
        links.addStretch()
        grid.addLayout(links, len(_ROWS) + 1, 0, 1, 3)
        grid.addWidget(self.fibres_link, len(_ROWS) + 2, 0, 1, 3)
        self.fibres_link.clicked.connect(self._select_fullest)
        document.project_changed.connect(self._follow_installed)

    def show_plan(self) -> None:
        project, plan = self._document.shown_project, self._document.shown_plan
        upgrade = upgrade_to(project, plan) if plan and project.installed else None
        self._uses = fibre_use(project, plan) if plan else []
        self.setVisible(bool(upgrade or self._uses))
        for widget in (self._heading, self.map_link):
            widget.setVisible(bool(upgrade))
        self.order_link.setVisible(bool(upgrade) and not self._document.period)
        figures = _figures(upgrade, project.power_unit) if upgrade else {}
        for name, labels in self.rows.items():
            for label, text in zip(labels, (name, *figures.get(name, ("", ""))), strict=True):
                label.setText(text)
                label.setVisible(name in figures)
        if upgrade:
            self.rows[_ROWS[-1]][2].setToolTip(
                tooltip(upgrade.power_change_text(project.power_unit))
            )
        self.fibres_link.setVisible(bool(self._uses))
        if self._uses:
            full = sum(use.full for use in self._uses)
            self.fibres_link.setIcon(icon("rainbow", "warning") if full else icon("rainbow"))
            words = f"{count_text(full, 'link')} full" if full else f"Fullest link: {self._uses[0]}"
            self.fibres_link.say(f" {words}")
            self.fibres_link.setToolTip(tooltip(f"{fibre_use_text(self._uses)}. Click to select."))

    def _follow_installed(self, before: Project) -> None:
        """A list that plans ignore can change while the plan stays current."""
        project = self._document.project
        if project.installed is not before.installed or project.links is not before.links:
            self.show_plan()

    def _select_fullest(self) -> None:
        uses = [use for use in self._uses if use.full] or self._uses[:1]
        self._document.select(Selection(links=frozenset(u.link.id for u in uses)), reveal=True)


def _figures(upgrade: Upgrade, unit: str) -> dict[str, tuple[str, str]]:
    """The lightpaths and the power of each row that has something to say."""
    kept, added, off = upgrade.kept, upgrade.added, upgrade.switched_off
    figures = {
        "Kept": (f"{count_of(kept):,}", power_text(power_of(kept), unit)),
        "Added": (f"{count_of(added):,}", signed_power_text(power_of(added), unit)),
        "Switched off": (f"{count_of(off):,}", signed_power_text(-power_of(off), unit)),
        "Net change": ("", signed_power_text(upgrade.power_change, unit)),
    }
    if upgrade.retuned:
        figures["Retuned"] = f"{count_of(upgrade.retuned):,}", "of those"
    if upgrade.amplifier_power:
        figures["Amplifiers"] = "", signed_power_text(upgrade.amplifier_power, unit)
    return figures
