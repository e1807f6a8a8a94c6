"""Rate presets, and the file in which users keep their own."""

import json
from pathlib import Path

import pytest

from lipto_engine import Demand, Equipment, InputError, LineRate, Link, Node, Project, load, solve
from lipto_engine.model import Lightpath
from lipto_engine.network import presets
from lipto_engine.network.presets import RatePreset
from lipto_engine.storage.resources import example_path

VERSION_1 = (Path(__file__).parent / "fixtures" / "rate-presets-1.json").read_bytes()
MINE = RatePreset("Mine", "relative", (LineRate("2.5G", 2.5, 0.4, 3000),))


def store(data):
    path = presets.presets_path()
    path.parent.mkdir(parents=True)
    path.write_bytes(data)
    return path


def test_a_preset_sets_the_rates_and_the_power_unit():
    project = RatePreset("In watts", "W", (LineRate("40G", 40, 90),)).applied_to(Project(name="P"))

    assert project == Project(name="P", power_unit="W", rates=[LineRate("40G", 40, 90)])


def test_version_1_is_read():
    store(VERSION_1)

    (preset,) = presets.own_presets()

    assert (preset.name, preset.power_unit, preset.source) == ("Zürich lab", "W", "A quotation")
    assert preset.rates == (LineRate("100G", 100, 150), LineRate("400G", 400, 330.5, 1000, 0.02))


def test_presets_are_kept_replaced_by_name_and_forgotten():
    assert presets.own_presets() == ()
    presets.keep_preset(RatePreset("Mine", "W", ()))
    presets.keep_preset(MINE)
    assert presets.own_presets() == (MINE,)
    presets.forget_preset("Mine")
    assert presets.own_presets() == ()


def test_unknown_keys_survive_a_change():
    path = store(VERSION_1)

    presets.keep_preset(MINE)
    presets.forget_preset("Mine")

    assert json.loads(path.read_bytes()) == json.loads(VERSION_1)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (VERSION_1.replace(b'"version": 1', b'"version": 3'), "version 3"),
        (VERSION_1[:100], "broken JSON"),
        (VERSION_1.replace(b'"gbps": 100', b'"gbps": 0'), "gbps of rate '100G' is 0"),
        (VERSION_1.replace(b'"400G"', b'"100G"'), "two rates are named"),
        (VERSION_1.replace(b'"W"', b'"kW"'), "power_unit is 'kW'"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_and_never_overwritten(data, message):
    path = store(data)

    with pytest.raises(InputError, match=rf"rate-presets\.json.*{message}"):
        presets.keep_preset(MINE)

    assert path.read_bytes() == data


def built_in(start):
    return next(preset for preset in presets.RATE_PRESETS if preset.name.startswith(start))


def test_pluggables_are_a_module_and_a_port_and_the_example_has_them():
    rates = built_in("OpenZR+").rates

    assert rates[0] == LineRate(
        "100G", 100, 36.2, 2000, regenerator_power=23.2, required_osnr_db=11.8, spacing_ghz=37.5
    )
    assert [built_in(name).rates[0].power for name in ("400ZR", "800ZR")] == [20 + 18, 28 + 36]
    example = load(example_path("cost239-zr"))
    assert (example.rates, example.duplex, example.rules.max_hops) == (rates, True, 3)


def test_shen_and_tucker_charge_a_transponder_for_each_link_crossed():
    line = Project(
        nodes=map(Node, "ABC"),
        links=[Link("A", "B", 9), Link("B", "C", 9)],
        demands=[Demand("A", "C", 40)],
    )

    project = built_in("Shen").applied_to(line)

    assert solve(project, "rounding").power == 1000 + 2 * 73
    assert built_in("400ZR").applied_to(project).equipment is None


def test_equipment_power_in_another_unit_does_not_outlast_a_preset():
    project = built_in("400ZR").applied_to(Project(equipment=Equipment(0.1, 0.2, 80, 40)))

    assert project.equipment == Equipment(0, 0, 80, 40)


def test_the_file_is_version_2_only_while_a_preset_needs_it():
    path = store(VERSION_1.replace(b'"gbps": 100', b'"gbps": 100, "slots": "mine"'))
    assert presets.own_presets()[0].rates[0].slots == 1

    presets.keep_preset(zr := built_in("OpenZR+"))

    assert (json.loads(path.read_bytes())["version"], presets.own_presets()[1]) == (2, zr)
    assert presets.own_presets()[0].rates[0].extra == {"x-slots": "mine"}
    presets.forget_preset(zr.name)
    assert json.loads(path.read_bytes())["version"] == 1


def test_a_preset_keeps_only_the_installed_lightpaths_at_its_rates():
    installed = Lightpath(("A", "B"), "10G"), Lightpath(("A", "B"), "40G")
    project = Project(nodes=(Node("A"), Node("B")), links=(Link("A", "B", 9),), installed=installed)

    assert built_in("A single").applied_to(project).installed == installed[:1]
