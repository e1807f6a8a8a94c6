"""The project settings, through the keyboard."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from lipto_engine import Equipment, LineRate, Link, Node, Project, check, solve
from lipto_engine.model import EnergyFactors
from lipto_gui.document import Document
from lipto_gui.settings import edit_settings


@pytest.fixture
def settings_of(qtbot):
    parent = QWidget()
    qtbot.addWidget(parent)

    def show(project):
        document = Document(parent)
        document.open(project)
        return edit_settings(parent, document), document

    return show


def retype(field, text):
    field.selectAll()
    QTest.keyClicks(field, text)


def accept(dialog):
    QTest.keyClick(dialog.name, Qt.Key.Key_Return)


@pytest.mark.parametrize(
    "project",
    [
        Project(),
        Project(nodes=[Node("A", 0, 0), Node("B", 1, 1)], links=[Link("A", "B", 1, "positions")]),
        Project(equipment=Equipment(wavelengths_per_fibre=40, extra={"grid": "C"})),
        Project(
            power_unit="W",
            duplex=True,
            route_factor=1.125,
            equipment=Equipment(1 / 3, 8, 80, 16),
            energy=EnergyFactors(0.125, "€", 0.3),
        ),
    ],
)
def test_accepting_without_a_change_changes_nothing(settings_of, project):
    dialog, document = settings_of(project)

    accept(dialog)

    assert not dialog.isVisible()
    assert not document.modified


def test_all_settings_are_one_undo_step(settings_of):
    dialog, document = settings_of(Project())
    assert not dialog.preset.isEnabled()  # its watts must not mix with relative rates
    retype(dialog.name, "Core")
    QTest.keyClick(dialog.unit, Qt.Key.Key_Down)
    retype(dialog.reference, "100")
    QTest.keyClick(dialog.duplex, Qt.Key.Key_Space)
    QTest.keyClick(dialog.preset, Qt.Key.Key_Down)
    assert "Shen" in dialog.source.text()
    for field, text in ((dialog.price, "0,25"), (dialog.currency, "EUR"), (dialog.co2, "0.4")):
        retype(field, text)

    accept(dialog)

    assert document.project == Project(
        name="Core",
        power_unit="W",
        duplex=True,
        rates=[
            LineRate("10G", 10, 100, 1600),
            LineRate("40G", 40, 240, 1100),
            LineRate("100G", 100, 400, 940),
        ],
        equipment=Equipment(73, 8, 80, 16),
        energy=EnergyFactors(0.25, "EUR", 0.4),
    )
    assert document.undo_stack.count() == 1


def test_the_route_factor_stretches_only_lengths_that_follow_positions(settings_of):
    links = [Link("A", "B", 100, "positions"), Link("A", "B", 110)]
    dialog, document = settings_of(Project(nodes=[Node("A", 0, 0), Node("B", 100, 0)], links=links))
    retype(dialog.route_factor, "1,5")

    accept(dialog)

    assert [link.km for link in document.project.links] == [150, 110]


def test_switching_equipment_off_keeps_the_wavelength_grid(settings_of):
    dialog, document = settings_of(Project(equipment=Equipment(2, 8, 80, 16)))
    QTest.keyClick(dialog.counted, Qt.Key.Key_Space)

    accept(dialog)

    assert document.project.equipment == Equipment(0, 0, 80, 16)


@pytest.mark.parametrize(
    ("field", "text", "why"),
    [
        ("name", " ", "name is empty"),
        ("route_factor", "0", "above 0"),
        ("span", " ", "need a span"),
        ("wavelengths", "2.5", "whole number"),
        ("switch", "much", "Switch"),
    ],
)
def test_a_bad_value_says_why_and_holds_the_dialog_open(settings_of, field, text, why):
    dialog, document = settings_of(Project(equipment=Equipment(2, 8, 80, 16)))
    retype(getattr(dialog, field), text)

    accept(dialog)

    assert why in dialog.status.text()
    assert dialog.isVisible()
    assert not document.modified


def test_a_change_of_unit_asks_for_the_watts_and_converts_the_plan_too(settings_of, ring):
    project = replace(ring, equipment=Equipment(0.25))
    plan = solve(project, "rounding")
    dialog, document = settings_of(replace(project, plan=plan))
    QTest.keyClick(dialog.unit, Qt.Key.Key_Down)
    accept(dialog)
    assert "how many watts" in dialog.status.text()
    assert not document.modified

    retype(dialog.reference, "40")
    accept(dialog)

    assert (document.project.rates[0].power, document.project.equipment) == (40, Equipment(10))
    assert (document.plan.power, document.plan.lower_bound) == pytest.approx(
        (40 * plan.power, 40 * plan.lower_bound)
    )
    assert check(document.project, document.plan) == []
    document.undo_stack.undo()
    assert document.plan == plan


def test_watts_become_units_and_a_regenerator_with_them(settings_of):
    rate = LineRate("R", 100, 50, None, 0.5, regenerator_power=25, slots=2)
    dialog, document = settings_of(Project(power_unit="W", rates=[rate]))
    QTest.keyClick(dialog.unit, Qt.Key.Key_Up)
    retype(dialog.reference, "50")

    accept(dialog)

    assert document.project.rates == (
        LineRate("R", 100, 1, None, 0.01, regenerator_power=0.5, slots=2),
    )


def test_a_preset_can_stand_in_for_the_conversion(settings_of):
    dialog, document = settings_of(Project(equipment=Equipment(0.25)))
    QTest.keyClick(dialog.unit, Qt.Key.Key_Down)
    QTest.keyClick(dialog.conversion, Qt.Key.Key_Down)

    accept(dialog)

    assert (document.project.rates[0].power, document.project.equipment) == (36.2, None)
