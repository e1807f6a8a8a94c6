import re
from pathlib import Path

import pytest
from PySide6.QtGui import QColor, QTextDocumentFragment
from PySide6.QtWidgets import QWidget

import lipto_engine
import lipto_gui
from lipto_engine.storage.resources import resource_path
from lipto_gui.look.icons import icon
from lipto_gui.look.theme import DARK, LIGHT, theme
from lipto_gui.look.widgets import show_error, tooltip


def luminance(colour):
    """Relative luminance, as the Web Content Accessibility Guidelines define it."""
    channels = QColor(colour).getRgbF()[:3]
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@pytest.mark.parametrize("colours", [LIGHT, DARK], ids=["light", "dark"])
def test_every_text_has_the_contrast_that_the_guidelines_ask(colours):
    inks = ("text", "muted", "accent", "good", "warning", "error")
    pairs = [(ink, ground) for ink in inks for ground in ("window", "base")]
    pairs += [("on_accent", "accent"), ("text", "accent_tint"), ("warning", "warning_tint")]
    for pair in pairs:
        darker, lighter = sorted(luminance(getattr(colours, name)) for name in pair)
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5, pair


def test_an_icon_follows_the_theme(monkeypatch):
    square = icon("square")
    for dark, colours in ((False, LIGHT), (True, DARK)):
        monkeypatch.setattr(theme, "dark", dark)
        # On a 24-unit grid, the square's left side is the line x = 3.
        assert square.pixmap(48).toImage().pixelColor(6, 24).name() == colours.text


def test_no_icon_is_left_unused():
    folders = (Path(package.__file__).parent for package in (lipto_gui, lipto_engine))
    source = "".join(p.read_text("utf-8") for folder in folders for p in folder.rglob("*.py"))
    names = {path.stem for path in resource_path("icons").glob("*.svg")} - {"lipto"}

    assert names - set(re.findall(r'"([a-z0-9-]+)"', source)) == set()


@pytest.mark.parametrize("name", ["<b>A</b>", "R&D", "&amp;"])
def test_a_tooltip_shows_markup_as_text(name):
    assert QTextDocumentFragment.fromHtml(tooltip(name)).toPlainText() == name


def test_a_long_error_folds_into_details(qtbot):
    parent = QWidget()
    qtbot.addWidget(parent)
    text = "\n".join(f"line {number}" for number in range(100))

    box = show_error(parent, text)

    assert box.text().endswith("line 7\n… and 92 more")
    assert box.detailedText() == text
