"""Generating, scaling and mirroring traffic, and the rate presets."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog, QMessageBox

from lipto_engine.network import presets, traffic

LEFT = Qt.MouseButton.LeftButton


def retype(field, text):
    field.selectAll()
    QTest.keyClicks(field, text)


def test_generated_traffic_replaces_the_old_in_one_undo_step(user):
    before = user.project
    user.turn_to("Demands")
    user.tool("Generate")
    dialog = user.dialog
    for field, text in ((dialog.count, "4"), (dialog.alpha, "0,8"), (dialog.seed, "7")):
        retype(field, text)

    QTest.keyClick(dialog.seed, Qt.Key.Key_Return)

    assert user.project.demands == traffic.random_pairs(["Ash", "Birch", "Cedar"], 4, 0.8, 7)
    user.document.undo_stack.undo()
    assert user.project == before


def test_too_many_pairs_cannot_be_accepted(user):
    user.turn_to("Demands")
    user.tool("Generate")
    dialog = user.dialog

    retype(dialog.count, "7")
    QTest.keyClick(dialog.count, Qt.Key.Key_Return)

    assert "only 6 ordered pairs" in dialog.status.text()
    assert dialog.isVisible()
    assert not user.document.modified


def test_all_pairs_can_be_added_to_what_is_there(user):
    user.turn_to("Demands")
    user.tool("Generate")
    dialog = user.dialog
    QTest.keyClick(dialog.pattern, Qt.Key.Key_Down)
    retype(dialog.low, "5")
    retype(dialog.high, "5")
    QTest.keyClick(dialog.keep, Qt.Key.Key_Space)
    assert dialog.status.text() == "6 demands, 30 Gb/s in all."

    QTest.mouseClick(dialog.accept_button, LEFT)

    assert user.column(2) == ["10", "2.5", "100"] + ["5"] * 6


def test_scaling_takes_all_demands_or_the_selected_ones(user):
    user.turn_to("Demands")
    for factor in ("2", "0,5"):
        user.tool("Scale")
        retype(user.dialog.factor, factor)
        QTest.mouseClick(user.dialog.accept_button, LEFT)
        user.drag((0, 0), (1, 0))

    assert user.column(2) == ["10", "2.5", "200"]


def test_tab_from_the_last_field_and_enter_accept_a_form(user):
    user.turn_to("Demands")
    user.tool("Scale")
    dialog = user.dialog
    retype(dialog.factor, "2")

    for key in (Qt.Key.Key_Tab, Qt.Key.Key_Return):
        QTest.keyClick(dialog.focusWidget(), key)

    assert user.column(2) == ["20", "5", "200"]


def test_mirror_adds_the_return_directions(user):
    user.turn_to("Demands")

    user.tool("Mirror")

    assert user.column(0)[3:] == ["Birch", "Ash", "Cedar"]
    assert user.column(2) == ["10", "2.5", "100"] * 2


def test_a_preset_in_watts_changes_the_rates_and_the_unit(user):
    user.turn_to("Rates")
    user.tool("Presets")
    dialog = user.dialog
    QTest.keyClicks(dialog.choice, "Open")
    assert "illustrative" in dialog.source.text()

    QTest.mouseClick(dialog.accept_button, LEFT)

    assert user.column(1) == ["100", "200", "300", "400"]
    assert user.view.model().headerData(2, Qt.Orientation.Horizontal) == "Power (W)"


def test_own_rates_are_kept_and_forgotten(user):
    user.turn_to("Rates")
    user.click(0, 2)
    user.type("1,5\n")
    user.tool("Presets")
    dialog = user.dialog
    assert not dialog.forget_button.isEnabled()

    QTest.mouseClick(dialog.keep_button, LEFT)
    prompt = dialog.findChild(QInputDialog)
    prompt.setTextValue("Mine")
    QTest.keyClick(prompt, Qt.Key.Key_Return)
    assert dialog.choice.currentText() == "Mine"
    assert [preset.rates for preset in presets.own_presets()] == [user.project.rates]

    QTest.mouseClick(dialog.forget_button, LEFT)
    QTest.mouseClick(dialog.findChild(QMessageBox).button(QMessageBox.StandardButton.Yes), LEFT)
    assert presets.own_presets() == ()


def test_a_damaged_presets_file_leaves_the_built_in_ones(user):
    presets.presets_path().parent.mkdir(parents=True)
    presets.presets_path().write_text("{")
    user.turn_to("Rates")

    user.tool("Presets")

    assert "broken JSON" in user.dialog.trouble.text()
    assert user.dialog.choice.count() == len(presets.RATE_PRESETS)
