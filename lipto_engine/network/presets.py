"""Ready-made line rates and equipment, each with its source, and the presets that a user keeps."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from lipto_engine.errors import InputError, OutputError
from lipto_engine.model import PAPER_RATES, Equipment, LineRate, Project
from lipto_engine.model.items import Record
from lipto_engine.model.limits import require_name, require_text
from lipto_engine.model.project import PowerUnit
from lipto_engine.runtime.folders import data_folder
from lipto_engine.storage import records
from lipto_engine.storage.atomic import write_text
from lipto_engine.storage.reading import decode_unicode, parse_json, read_bytes

FORMAT, VERSION = "lipto-rate-presets", 1


@dataclass(frozen=True, slots=True)
class RatePreset(Record):
    """A set of line rates. ``source`` says where each figure comes from."""

    name: str
    power_unit: PowerUnit
    rates: tuple[LineRate, ...]
    source: str = ""

    def __post_init__(self) -> None:
        require_name("the name of a preset", self.name)
        require_text("source", self.source)
        Project(power_unit=self.power_unit, rates=self.rates)  # holds it to a project's rules

    def applied_to(self, project: Project) -> Project:
        """The project with these rates in place of its own, and their power unit."""
        return replace(project, rates=self.rates, power_unit=self.power_unit)


@dataclass(frozen=True, slots=True)
class EquipmentPreset:
    """Switch and amplifier power, in watts."""

    name: str
    equipment: Equipment
    source: str


_PAPER = (
    "P. Saengudomlert, “Power-Aware Logical Topology Optimization for IP-over-WDM Networks Based"
    " on Per-Lightpath Power Consumption Model”"
)
_SHEN_TUCKER = (
    "G. Shen and R. S. Tucker, “Energy-minimized design for IP over WDM networks”, Journal of"
    " Optical Communications and Networking 1(1), 2009, as given in K. Delistavrou's SimLight"
)

RATE_PRESETS = (
    RatePreset(
        "The paper's Table 3: 10G, 40G, 100G",
        "relative",
        PAPER_RATES,
        f"All figures: Table 3 of {_PAPER}. One unit is the power of a 10 Gb/s lightpath.",
    ),
    RatePreset(
        "A single 10G rate",
        "relative",
        (LineRate("10G", 10, 1),),
        f"Table 1 of {_PAPER}. Reach is unlimited, so the power is the number of lightpaths.",
    ),
    RatePreset(
        "Present-day 100G to 800G, in watts",
        "W",
        (
            LineRate("100G", 100, 28, 3000),
            LineRate("200G", 200, 40, 2000),
            LineRate("400G", 400, 62.5, 1000),
            LineRate("800G", 800, 110, 500),
        ),
        "Power is one coherent pluggable module and one router port: half of each at either end."
        " The 400G module's 22.5 W is the maximum on F-tone's page for its 400G QSFP-DD ZR+."
        " Every other figure is illustrative: the 100G, 200G and 800G modules (18, 20 and 30 W),"
        " the port (0.1 W per Gb/s) and all four reaches. Put in your supplier's figures.",
    ),
    RatePreset(
        "Shen and Tucker (2009): 40G, in watts",
        "W",
        (LineRate("40G", 40, 1073),),
        f"A 1,000 W router port and a 73 W transponder for each lightpath, from {_SHEN_TUCKER}.",
    ),
)

EQUIPMENT_PRESETS = (
    EquipmentPreset(
        "Shen and Tucker (2009)",
        Equipment(amplifier_power=8, span_km=80, wavelengths_per_fibre=16),
        f"From {_SHEN_TUCKER}. It counts no switch power.",
    ),
    EquipmentPreset(
        "Present-day line system (illustrative)",
        Equipment(switch_power=2, amplifier_power=30, span_km=80, wavelengths_per_fibre=64),
        "All four figures are illustrative. Put in your supplier's.",
    ),
)


def presets_path() -> Path:
    return data_folder() / "rate-presets.json"


def own_presets() -> tuple[RatePreset, ...]:
    """The presets that the user has kept.

    Raises:
        InputError: the file is damaged, or from a newer LIPTO.
    """
    return _read()[1]


def keep_preset(preset: RatePreset) -> None:
    """Add a preset to the user's own, in place of any of the same name."""
    _rewrite(preset.name, preset)


def forget_preset(name: str) -> None:
    _rewrite(name)


def _read() -> tuple[records.Json, tuple[RatePreset, ...]]:
    path = presets_path()
    if not path.exists():
        return {}, ()
    try:
        data = parse_json(decode_unicode(read_bytes(path)))
        data = records.without_header(data, FORMAT, VERSION, "Mend the file or remove it")
        return data, records.list_from_json(data, "presets", _preset_from_json)
    except InputError as error:
        raise error.located(path) from None


def _preset_from_json(data: Any) -> RatePreset:
    records.require_object(data)
    rates = records.list_from_json(data, "rates", partial(records.from_json, LineRate))
    return records.from_json(RatePreset, data, rates=rates)


def _rewrite(name: str, *added: RatePreset) -> None:
    data, presets = _read()  # a file that cannot be read is never overwritten
    kept = [*(preset for preset in presets if preset.name != name), *added]
    document = {"format": FORMAT, "version": VERSION} | data
    document["presets"] = [records.to_json(preset) for preset in kept]
    folder = presets_path().parent
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"{folder}: cannot be created ({error.strerror}).") from error
    write_text(presets_path(), records.layout(document) + "\n")
