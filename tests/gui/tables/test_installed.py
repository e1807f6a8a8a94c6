"""Installed lightpaths follow what is edited in the tables, and never block the edit."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lipto_engine import Lightpath

INSTALLED = (Lightpath(("Ash", "Birch"), "10G", 2), Lightpath(("Birch", "Cedar"), "100G"))


@pytest.fixture
def owner(user):
    user.document.open(replace(user.project, installed=INSTALLED))
    return user


def test_a_link_that_moves_takes_its_lightpaths_away(owner):
    owner.turn_to("Links")
    owner.click(0, 1)
    owner.type("Cedar\n")
    assert (owner.project.links[0].b, owner.project.installed) == ("Cedar", INSTALLED[1:])


def test_a_renamed_rate_keeps_them(owner):
    owner.turn_to("Rates")
    owner.click(0, 0)
    owner.type("Slow\n")
    assert [path.rate for path in owner.project.installed] == ["Slow", "100G"]


def test_a_preset_keeps_those_at_its_rates_and_counts_the_rest(owner):
    owner.turn_to("Rates")
    owner.tool("Presets")
    QTest.keyClicks(owner.dialog.choice, "Open")
    assert "loses 2 installed lightpaths" in owner.dialog.outcome()
    QTest.mouseClick(owner.dialog.accept_button, Qt.MouseButton.LeftButton)
    assert (owner.project.power_unit, owner.project.installed) == ("W", INSTALLED[1:])
