"""The inspector's rich text. A plain ``str`` is always escaped, so users' text stays text."""

import html
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from lipto_engine.model import Project
from lipto_gui.document import Selection
from lipto_gui.look.theme import theme

_TABLE = "table width='100%' cellspacing='0'"


@dataclass(frozen=True, slots=True)
class Change:
    """An edit that a link makes: its name in the undo history, and the project that results."""

    label: str
    project: Project


class Markup(str):
    """Text that is already HTML."""


def join(*parts: str, separator: str = "") -> Markup:
    escaped = (part if isinstance(part, Markup) else html.escape(part) for part in parts)
    return Markup(separator.join(escaped))


def coloured(text: str, colour: str) -> Markup:
    return Markup(f"<span style='color:{colour}'>{join(text)}</span>")


def muted(text: str) -> Markup:
    return coloured(text, theme.colours.muted)


def strong(text: str) -> Markup:
    return Markup(f"<b>{join(text)}</b>")


class Description:
    """Blocks from top to bottom. ``targets`` gives, by a link's number, its effect."""

    def __init__(self) -> None:
        self.targets: list[Callable[[], Selection | Change]] = []
        self._blocks: list[str] = []

    def html(self) -> str:
        return "".join(self._blocks)

    def link(self, text: str, target: Callable[[], Selection | Change]) -> Markup:
        self.targets.append(target)
        style = f"color:{theme.colours.accent}; text-decoration:none"
        return Markup(f"<a href='item:{len(self.targets) - 1}' style='{style}'>{join(text)}</a>")

    def title(self, kind: str, text: str) -> None:
        self._paragraph(muted(kind), above=0)
        self._paragraph(text, above=1, below=6, style="font-size:x-large; font-weight:600")

    def heading(self, text: str) -> None:
        self._paragraph(muted(text), above=14, below=3, style="font-weight:600")

    def text(self, *parts: str) -> None:
        self._paragraph(join(*parts), above=3)

    def note(self, text: str) -> None:
        self._paragraph(muted(text), above=8)

    def rows(self, rows: Iterable[Sequence[str]], above: int = 0) -> None:
        """A label on the left of each line, and its figure on the right."""
        lines = "".join(
            f"<tr><td style='padding:2px 0'>{join(label)}</td>"
            f"<td align='right' style='padding:2px 0 2px 8px; white-space:nowrap'>{join(value)}"
            "</td></tr>"
            for label, value in rows
        )
        if lines:
            self._blocks.append(f"<{_TABLE} style='margin-top:{above}px'>{lines}</table>")

    def gauge(self, label: str, value: str, share: float, colour: str) -> None:
        """A row with a bar under it, filled to ``share``."""
        self.rows([(label, value)], above=5)
        filled = round(100 * min(share, 1))
        cells = "".join(
            f"<td width='{width}%' bgcolor='{ground}' style='font-size:3px'>&nbsp;</td>"
            for width, ground in ((filled, colour), (100 - filled, theme.colours.hover))
            if width
        )
        self._blocks.append(f"<{_TABLE} style='margin-bottom:3px'><tr>{cells}</tr></table>")

    def _paragraph(self, text: str, above: int, below: int = 0, style: str = "") -> None:
        if above and self._blocks and self._blocks[-1].endswith("</table>"):
            # Qt drops the top margin of a paragraph that follows a table.
            self.rows([(Markup(f"<span style='{style}'>{join(text)}</span>"), "")], above)
            return
        margins = f"margin-top:{above}px; margin-bottom:{below}px"
        self._blocks.append(f"<p style='{margins}'><span style='{style}'>{join(text)}</span></p>")
