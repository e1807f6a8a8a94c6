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


def test_lightpaths_are_typed_pasted_edited_and_deleted_with_their_twins(user):
    def listed():
        return [("".join(n[0] for n in p.route), p.rate, p.count) for p in user.project.installed]

    user.document.open(replace(user.project, duplex=True))
    assert not user.panel.isTabVisible(user.panel.indexOf(user.panel.pages["installed"]))
    user.panel.show_table("installed")
    user.click(0, 0)
    user.type("ash > cedar\t40g\n")
    assert listed() == [("ABC", "40G", 1), ("CBA", "40G", 1)]

    user.click(2, 0)
    user.paste("Ash > Birch\t10G\t2\nBirch > Ash\t10G\t2")
    user.click(3, 2)
    user.type("3\n")
    user.click(0, 1)
    user.type("1T\n")
    assert "no rate is named '1T'" in user.refusal
    user.click(0, 0)
    user.press(Qt.Key.Key_Delete)
    assert listed() == [("AB", "10G", 3), ("BA", "10G", 3)]


def test_fibres_are_given_to_all_links_then_to_one(user):
    user.turn_to("Links")
    assert user.view.grid.columnCount() == 4
    user.tool("Fibres")
    QTest.keyClicks(user.dialog.fibres, "2")
    user.dialog.slots.selectAll()
    QTest.keyClicks(user.dialog.slots, "96")
    QTest.mouseClick(user.dialog.accept_button, Qt.MouseButton.LeftButton)
    assert user.view.grid.column(4).title == "Fibres (of 96 slots)"

    user.click(1, 4)
    user.press(Qt.Key.Key_Delete)
    assert user.column(4) == ["2", "no limit"]
