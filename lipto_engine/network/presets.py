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
from lipto_engine.network.installed import revise
from lipto_engine.runtime.folders import data_folder
from lipto_engine.storage import records
from lipto_engine.storage.atomic import write_text
from lipto_engine.storage.reading import decode_unicode, parse_json, read_bytes
from lipto_engine.storage.versions import version_for

FORMAT, VERSION = "lipto-rate-presets", 2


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
        """The project with these rates in place of its own, and their power unit.

        Switch, amplifier and router power in another unit would be wrong, so they go. So do
        installed lightpaths at a rate that the preset lacks.
        """
        equipment = project.equipment or Equipment()
        energy = project.energy
        if self.power_unit != project.power_unit:
            equipment = replace(equipment, switch_power=0, amplifier_power=0)
            energy = energy and replace(energy, router_power=None)
        # Shen and Tucker's rate is complete only with its switch power, which no other rate has.
        if self.rates == _SHEN_TUCKER_RATES:
            equipment = replace(equipment, switch_power=_SHEN_TUCKER_SWITCH)
        elif (project.rates, equipment.switch_power) == (_SHEN_TUCKER_RATES, _SHEN_TUCKER_SWITCH):
            equipment = replace(equipment, switch_power=0)
        return revise(
            project,
            rates=self.rates,
            power_unit=self.power_unit,
            energy=energy,
            equipment=None if equipment == Equipment() else equipment,
        )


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
# 1,000 W, and 73 W for each link crossed. A route has one node more than it has links.
_SHEN_TUCKER_RATES, _SHEN_TUCKER_SWITCH = (LineRate("40G", 40, 927),), 73

_PORT_W = 18
_REGENERATOR_EXTRA_W = 5
_PORT = "Each rate adds 18 W for a router port: a Cisco 8800 card of 36 × 400G draws 650 W."


def _pluggable(
    gbps: int,
    module_w: float,
    reach_km: float,
    osnr_db: float,
    spacing_ghz: float,
    *,
    regenerated: bool = False,
) -> LineRate:
    return LineRate(
        f"{gbps}G",
        gbps,
        round(module_w + _PORT_W * max(1, gbps // 400), 1),
        reach_km,
        regenerator_power=round(module_w + _REGENERATOR_EXTRA_W, 1) if regenerated else None,
        required_osnr_db=osnr_db,
        spacing_ghz=spacing_ghz,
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
        "OpenZR+: 100G to 400G, with regenerators, in watts",
        "W",
        (
            _pluggable(100, 18.2, 2000, 11.8, 37.5, regenerated=True),
            _pluggable(200, 21.3, 1000, 15, 75, regenerated=True),
            _pluggable(300, 22.3, 600, 20.3, 75, regenerated=True),
            _pluggable(400, 23.1, 450, 23.4, 75, regenerated=True),
        ),
        "Typical module power, reach and OSNR: Smartoptics SO-TQSFPDD4CCZRP. Spacing: Cisco"
        f" C78-744377. {_PORT} The regenerator is illustrative: one more module and 5 W.",
    ),
    RatePreset(
        "400ZR: up to 120 km, in watts",
        "W",
        (_pluggable(400, 20, 120, 26, 75),),
        "Module power (its upper limit, 20 W), reach and spacing: Smartoptics"
        f" SO-TQSFP-DD-4CC-ZR. OSNR: Cisco C78-744377. {_PORT}",
    ),
    RatePreset(
        "800ZR: up to 120 km, in watts",
        "W",
        (_pluggable(800, 28, 120, 26.4, 150),),
        "Worst-case module power (28 W), OSNR and spacing: the TD8005 data sheet. Reach: Cisco's"
        " 800ZR. The router port is illustrative: 36 W, twice a 400G port of a Cisco 8800.",
    ),
    RatePreset(
        "Shen and Tucker (2009): 40G, in watts",
        "W",
        _SHEN_TUCKER_RATES,
        "A 1,000 W router port, and 73 W of transponders for each link that a lightpath crosses."
        f" That is 927 W, with a switch power of 73 W at each node. From {_SHEN_TUCKER}.",
    ),
)

EQUIPMENT_PRESETS = (
    EquipmentPreset(
        "Shen and Tucker (2009)",
        Equipment(_SHEN_TUCKER_SWITCH, amplifier_power=8, span_km=80, wavelengths_per_fibre=16),
        f"From {_SHEN_TUCKER}. The switch power stands for its transponders,"
        " and goes with the 927 W of its rate preset.",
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
        keys = records.without_header(data, FORMAT, VERSION, "Mend the file or remove it")
        read = partial(_preset_from_json, int(data["version"]))
        return keys, records.list_from_json(keys, "presets", read)
    except InputError as error:
        raise error.located(path) from None


def _preset_from_json(version: int, data: Any) -> RatePreset:
    records.require_object(data)
    rates = records.list_from_json(
        data, "rates", lambda rate: records.from_json(LineRate, rate, version)
    )
    return records.from_json(RatePreset, data, rates=rates)


def _rewrite(name: str, *added: RatePreset) -> None:
    data, presets = _read()  # a file that cannot be read is never overwritten
    kept = [*(preset for preset in presets if preset.name != name), *added]
    version = version_for(*(preset.rates for preset in kept))  # the lowest, for older releases
    document = {"format": FORMAT, "version": version} | data
    document["presets"] = [records.to_json(preset, version) for preset in kept]
    folder = presets_path().parent
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"{folder}: cannot be created ({error.strerror}).") from error
    write_text(presets_path(), records.layout(document) + "\n")
