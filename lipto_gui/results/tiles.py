"""What the plan saves against simpler designs, as two tiles."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from lipto_engine.analysis.savings import Saving
from lipto_gui.look.widgets import plain_label, set_role, tooltip


class SavingTiles(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._tiles = _Tile(), _Tile()
        self._row = row = QHBoxLayout()
        self._meanings = plain_label(role="muted", wrap=True, scale=0.92)
        self._meanings.hide()
        self.explain_button = QPushButton("What do these mean?", flat=True)
        self.explain_button.setCheckable(True)
        self.explain_button.setProperty("role", "link")
        self.explain_button.toggled.connect(self._meanings.setVisible)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addLayout(row)
        column.addWidget(self.explain_button)
        column.addWidget(self._meanings)
        row.setSpacing(6)
        for tile in self._tiles:
            row.addWidget(tile)

    def show_savings(self, savings: Sequence[Saving], *, pending: bool) -> None:
        """While some are ``pending``, a tile keeps the place of the rest."""
        entries = [
            (
                saving.amount.capitalize(),
                str(saving).removeprefix(saving.amount).strip(),
                "good" if saving.fraction > 0 and saving.amount[0].isdigit() else "",
                f"{saving.detail}\n\n{saving.meaning}",
            )
            for saving in savings
        ]
        if pending:
            waiting = "still comparing" if entries else "comparing with simpler designs"
            entries.append(("…", waiting, "muted", ""))
        for tile, entry in zip(self._tiles, entries, strict=False):
            tile.fill(*entry)
            self._row.setStretchFactor(tile, len(entry[1]) + 3)
        for place, tile in enumerate(self._tiles):
            tile.setVisible(place < len(entries))
        self._meanings.setText("\n\n".join(saving.meaning for saving in savings))
        self.explain_button.setText(
            f"What {'does this' if len(entries) == 1 else 'do these'} mean?"
        )
        self.explain_button.setEnabled(bool(savings))
        self.setVisible(bool(entries))


class _Tile(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("tile")
        self._amount = plain_label(scale=1.3)
        self._against = plain_label(role="muted", wrap=True, scale=0.92)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 6, 6, 6)
        column.setSpacing(0)
        column.addWidget(self._amount)
        column.addWidget(self._against)

    def fill(self, amount: str, against: str, role: str, detail: str) -> None:
        self._amount.setText(amount)
        self._against.setText(against)
        set_role(self._amount, role)
        self.setToolTip(tooltip(detail) if detail else "")
