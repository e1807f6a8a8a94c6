"""The dialog of a project's name, power unit, route factor, duplex, equipment and energy."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from lipto_engine.errors import InputError
from lipto_engine.model import EnergyFactors, Equipment, Project
from lipto_engine.model.limits import require_name, require_number
from lipto_engine.model.project import PowerUnit
from lipto_engine.model.wording import count_text, power_text, unit_text
from lipto_engine.network import edits
from lipto_engine.network.power_unit import converted, converted_plan, scaled
from lipto_engine.network.presets import EQUIPMENT_PRESETS, RATE_PRESETS, RatePreset
from lipto_gui.document import Document
from lipto_gui.look.forms import EditDialog, NumberField, read_number
from lipto_gui.look.widgets import plain_label, tooltip


def edit_settings(parent: QWidget, document: Document) -> "SettingsDialog":
    """Open the dialog and return at once. Accepting it is one undo step."""
    dialog = SettingsDialog(parent, document)
    dialog.open()
    return dialog


class SettingsDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document, "Project settings", "OK", "Change settings")
        project = document.project
        self._add_general(project)
        self._add_equipment(project.equipment or Equipment())
        self._add_energy(project.energy or EnergyFactors())
        self.name.textChanged.connect(self.review)
        self.unit.currentIndexChanged.connect(self._convert_equipment)
        self.conversion.currentIndexChanged.connect(self._convert_equipment)
        self.reference.textChanged.connect(self._convert_equipment)
        # Each power as it was given, and in which unit, to convert it from there.
        self._given: dict[NumberField, tuple[str, PowerUnit]] = {}
        for field in (self.switch, self.amplifier, self.router):
            self._note_given(field)
            field.textEdited.connect(partial(self._note_given, field))
        self.counted.toggled.connect(self._adapt)
        self.preset.activated.connect(self._take_preset)
        for field in self._equipment_fields.values():
            field.textChanged.connect(self._adapt)
        self._adapt()

    def edited(self) -> Project:
        before = self.document.project
        after = replace(before, rates=self._in_new_unit(before).rates, **self._settings())
        return after if after.route_factor == before.route_factor else edits.refresh_lengths(after)

    def accept(self) -> None:
        """A plan outlasts a conversion, which scales every power alike."""
        project, plan = self.document.project, self.document.own_plan
        with suppress(InputError):  # it is reported below
            if plan and self._changes_unit and not self._rate_preset:
                self.edited()
                after = self._in_new_unit(project)
                self.document.expect_plan(converted_plan(plan, after, self._factor()), after)
        super().accept()

    def outcome(self) -> str:
        project, settings = self.document.project, self._settings()
        Project(**settings)  # checks them, without going through the lists
        notes = []
        if self._changes_unit:
            after = self._in_new_unit(Project(power_unit=project.power_unit, rates=project.rates))
            powers = (
                f"{r.name} draws {power_text(r.power, after.power_unit)}" for r in after.rates
            )
            notes += [f"{', '.join(islice(powers, 4))}."] if after.rates else []
        if settings["route_factor"] != project.route_factor:
            following = sum(link.km_from == "positions" for link in project.links)
            notes.append(
                f"The route factor changes {count_text(following, 'length')}; stated ones stay."
            )
        return " ".join(notes)

    def _add_general(self, project: Project) -> None:
        self.name = QLineEdit(project.name)
        self.unit = QComboBox()
        self.unit.addItem("Relative: 1 is a reference lightpath", "relative")
        self.unit.addItem("Watts", "W")
        self.unit.setCurrentIndex(self.unit.findData(project.power_unit))
        self.conversion = QComboBox()
        self.conversion.addItem("Convert the project's figures")
        self._rate_presets = [p for p in RATE_PRESETS if p.power_unit != project.power_unit]
        self.conversion.addItems([f"Use {preset.name}" for preset in self._rate_presets])
        self.reference = NumberField("1 unit is", None, "W")
        self.route_factor = NumberField("Route factor", project.route_factor)
        self.duplex = QCheckBox("Lightpaths come in opposite pairs")
        self.duplex.setToolTip(tooltip("Each has a twin on the reversed route; both draw power"))
        self.duplex.setChecked(project.duplex)
        self.form.addRow("Name", self.name)
        self.form.addRow("Power unit", self.unit)
        self.form.addRow("Rates", self.conversion)
        self.add_number(self.reference, "W, the draw of the reference lightpath")
        self.add_number(self.route_factor, "km of fibre per km of straight line")
        self.form.addRow("Duplex", self.duplex)

    def _add_equipment(self, equipment: Equipment) -> None:
        self.counted = QCheckBox("Count the power of switches and amplifiers")
        self.counted.setChecked(bool(equipment.switch_power or equipment.amplifier_power))
        self.preset = QComboBox(placeholderText="Choose one, or type your own figures")
        self.preset.addItems([preset.name for preset in EQUIPMENT_PRESETS])
        self.source = plain_label(role="muted", wrap=True)
        self.switch = NumberField("Switch", equipment.switch_power or None, blank="none")
        self.amplifier = NumberField("Amplifier", equipment.amplifier_power or None, blank="none")
        self.span = NumberField("Span", equipment.span_km, "km", blank="not set")
        self.wavelengths = NumberField(
            "Wavelengths", equipment.wavelengths_per_fibre, blank="not set"
        )
        self._equipment_fields = {
            "switch_power": self.switch,
            "amplifier_power": self.amplifier,
            "span_km": self.span,
            "wavelengths_per_fibre": self.wavelengths,
        }
        self.add_heading("Equipment")
        self.form.addRow("", self.counted)
        self.form.addRow("Preset", self.preset)
        self.form.addRow("", self.source)
        self.add_number(self.switch)
        self.add_number(self.amplifier)
        self.add_number(self.span, "km between amplifiers")
        self.add_number(self.wavelengths, "per fibre")

    def _add_energy(self, energy: EnergyFactors) -> None:
        self.price = NumberField("Price", energy.price_per_kwh, blank="not set")
        self.currency = QLineEdit(energy.currency, placeholderText="currency")
        self.currency.setAccessibleName("Currency")
        self.currency.setFixedWidth(self.price.maximumWidth())
        self.co2 = NumberField("CO₂", energy.co2_kg_per_kwh, blank="not set")
        self.router = NumberField("Router", energy.router_power, blank="none")
        self.cooling = NumberField("Cooling", energy.cooling_factor, blank="none")
        self.add_heading("Energy, for the reports only")
        self.add_number(self.router)
        self.add_number(self.cooling, "× the equipment's power; 1.5 adds half")
        self.add_number(self.price, "per kWh")
        self.price.row.insertWidget(1, self.currency)
        self.setTabOrder(self.price, self.currency)
        self.add_number(self.co2, "kg per kWh")

    @property
    def _changes_unit(self) -> bool:
        return bool(self.unit.currentData() != self.document.project.power_unit)

    @property
    def _rate_preset(self) -> RatePreset | None:
        place = self.conversion.currentIndex()
        return self._rate_presets[place - 1] if place and self._changes_unit else None

    def _factor(self) -> float:
        """From the project's unit to the other."""
        if (watts := self.reference.optional()) is None:
            raise InputError(
                "the figures cannot be converted yet",
                "Say how many watts 1 unit is (1 keeps the numbers), or choose a preset",
            )
        require_number("the power of 1 unit", watts, above=True)
        return 1 / watts if self.document.project.power_unit == "W" else watts

    def _in_new_unit(self, project: Project) -> Project:
        if preset := self._rate_preset:
            return preset.applied_to(project)
        if self._changes_unit:
            return converted(project, self.unit.currentData(), self._factor())
        return project

    def _note_given(self, field: NumberField, _text: str = "") -> None:
        self._given[field] = field.text(), self.unit.currentData()

    def _convert_equipment(self) -> None:
        """Show the powers in the chosen unit; blank while that is unknown."""
        project = self.document.project
        for field, (text, unit) in self._given.items():
            field.setText(text if unit == self.unit.currentData() else "")
            if unit == project.power_unit and self._changes_unit and not self._rate_preset:
                with suppress(InputError):
                    field.set_value(scaled(read_number(text), self._factor()))
        if preset := self._rate_preset:
            brought = preset.applied_to(Project()).equipment
            if brought and not self.switch.text():
                self.switch.set_value(brought.switch_power)
                self.counted.setChecked(True)
        self._adapt()

    def _adapt(self) -> None:
        """Offer only what applies, in the unit that is chosen."""
        watts, counted = self.unit.currentData() == "W", self.counted.isChecked()
        self.form.setRowVisible(self.conversion, self._changes_unit)
        self.form.setRowVisible(self.reference.row, self._changes_unit and not self._rate_preset)
        unit = unit_text(self.unit.currentData())
        for field, each in (
            (self.switch, "per lightpath, at each node it touches"),
            (self.amplifier, "each, on every lit fibre"),
        ):
            field.unit = "W" if watts else ""
            field.after.setText(f"{unit} {each}")
            field.setEnabled(counted)
        self.router.unit = self.switch.unit
        self.router.after.setText(f"{unit} each, whatever is lit")
        for widget in (self.price, self.currency, self.co2):
            widget.setEnabled(watts)
        self.preset.setEnabled(watts)
        try:
            typed = replace(self._equipment() or Equipment(), extra=None)
        except InputError:
            typed = None
        same = [n for n, preset in enumerate(EQUIPMENT_PRESETS) if preset.equipment == typed]
        self.preset.setCurrentIndex(same[0] if same and watts else -1)
        if not watts:
            self.source.setText("These presets need the power unit to be watts.")
        else:
            self.source.setText(EQUIPMENT_PRESETS[same[0]].source if same else "")
        self.form.setRowVisible(self.source, bool(self.source.text()))
        self.review()

    def _take_preset(self, place: int) -> None:
        self.counted.setChecked(True)
        for key, field in self._equipment_fields.items():
            field.set_value(getattr(EQUIPMENT_PRESETS[place].equipment, key) or None)
        for field in self._given:
            self._note_given(field)
        self._adapt()

    def _equipment(self) -> Equipment | None:
        """The span and the grid count even without power: wavelengths and amplifiers need them."""
        values: dict[str, Any] = {
            key: field.optional() if field.isEnabled() else None
            for key, field in self._equipment_fields.items()
        }
        if values["amplifier_power"] and None in (
            values["span_km"],
            values["wavelengths_per_fibre"],
        ):
            raise InputError("amplifiers need a span and the wavelengths per fibre", "Give both")
        old = self.document.project.equipment
        given = {key: value for key, value in values.items() if value is not None}
        equipment = Equipment(**given, extra=old.extra if old else None)
        return equipment if equipment != Equipment() else None

    def _settings(self) -> dict[str, Any]:
        require_name("the name", self.name.text())
        old = self.document.project.energy
        energy = replace(
            old or EnergyFactors(),
            price_per_kwh=self.price.optional(),
            currency=self.currency.text().strip(),
            co2_kg_per_kwh=self.co2.optional(),
            router_power=self.router.optional(),
            cooling_factor=self.cooling.optional(),
        )
        return {
            "name": self.name.text().strip(),
            "power_unit": self.unit.currentData(),
            "route_factor": self.route_factor.value(),
            "duplex": self.duplex.isChecked(),
            "equipment": self._equipment(),
            "energy": None if energy == EnergyFactors() else energy,
        }
