"""A bad file gets a message that names the file, the item and its value; never a traceback."""

import json
import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lipto_engine as lipto
from lipto_engine.cli.main import main
from lipto_engine.model.limits import MAX_COUNTS
from lipto_engine.storage.project_file import project_text
from tests.fixtures import PLAN_V1, PROJECT_V1, PROJECT_V2

MISSING = object()


def changed(place, value, file=PROJECT_V1):
    """The fixture's bytes, with another value at a place such as ("links", 0, "km")."""
    root = parent = json.loads(file.read_bytes())
    for key in place[:-1]:
        parent = parent[key]
    if value is MISSING:
        del parent[place[-1]]
    else:
        parent[place[-1]] = value
    return json.dumps(root).encode()


def edited(old, new):
    return PROJECT_V1.read_bytes().replace(old, new, 1)


BAD_FILES = {
    "empty": (b" \n", ["empty"]),
    "no comma": (edited(b'"duplex": true,', b'"duplex": true'), ["line 7", "broken JSON"]),
    "cut short": (PROJECT_V1.read_bytes()[:60], ["line 4", "broken JSON"]),
    "code page": (edited("ü".encode(), b"\xfc"), ["line 16", "UTF-8"]),
    "half a character": (edited(b"Depot", rb"\ud800"), ["ud800"]),
    "key twice": (edited(b'"km": 160', b'"km": 160, "km": 16'), ["'km'", "twice", "Bern"]),
    "a list": (b"[]", ["lipto-project"]),
    "a plan": (PLAN_V1.read_bytes(), ["lipto-plan", "lipto-project"]),
    "newer": (changed(["version"], 3), ["lipto-project version 3", "newer LIPTO"]),
    "newer plan": (changed(["plan", "version"], 7), ["lipto-plan version 7"]),
    "no version": (changed(["version"], MISSING), ['"version"']),
    "no links": (changed(["links"], MISSING), ['"links" is missing']),
    "no km": (changed(["links", 2, "km"], MISSING), ["link 3", '"km" is missing']),
    "unknown end": (changed(["links", 2, "a"], "bren"), ["link 3", "'bren'", "'Bern'?"]),
    "unknown target": (changed(["demands", 1, "target"], "Oslo"), ["demand 2", "'Oslo'"]),
    "repeated node": (changed(["nodes", 4, "name"], "Bern"), ["node 5", "'Bern'"]),
    "repeated rate": (changed(["rates", 1, "name"], "100G"), ["rate 2", "'100G'"]),
    "blank name": (changed(["nodes", 4, "name"], " "), ["node 5", "empty"]),
    "number as name": (changed(["nodes", 4, "name"], 7), ["node 5", "7, not text"]),
    "link to itself": (changed(["links", 0, "a"], "Bern"), ["link 1", "'Bern' to itself"]),
    "demand to itself": (changed(["demands", 2, "target"], "Bern"), ["demand 3", "itself"]),
    "negative": (changed(["links", 0, "km"], -5), ["link 1", "'Bern'", "km is -5"]),
    "not a number": (changed(["demands", 2, "gbps"], math.nan), ["demand 3", "gbps is nan"]),
    "infinite": (changed(["rates", 0, "power"], math.inf), ["'100G'", "power", "inf"]),
    "overflowing": (edited(b'"km": 160', b'"km": 1e999'), ["link 3", "inf"]),
    "too large": (changed(["demands", 0, "gbps"], 1e9 + 1), ["1000000001", "1,000,000,000"]),
    "endless digits": (edited(b"160", b"9" * 5000), ["digits"]),
    "quoted number": (changed(["links", 0, "km"], "100"), ["link 1", "'100', not a number"]),
    "true as number": (changed(["links", 0, "km"], True), ["true, not a number"]),
    "rate of 0": (changed(["rates", 1, "gbps"], 0), ["gbps of rate '400G' is 0"]),
    "span near 0": (changed(["equipment", "span_km"], 1e-320), ["span_km is 1e-320"]),
    "no span": (changed(["equipment", "span_km"], MISSING), ["equipment", "needs span_km"]),
    "half a fibre": (changed(["equipment", "wavelengths_per_fibre"], 2.5), ["2.5", "whole"]),
    "off the globe": (changed(["nodes", 1, "lat"], 91), ["lat of node 'Bern' is 91"]),
    "half a position": (changed(["nodes", 1, "lat"], MISSING), ["'Bern' has lon but no lat"]),
    "unit": (changed(["power_unit"], "kW"), ["'kW'", "'W'"]),
    "quoted duplex": (changed(["duplex"], "false"), ["duplex is 'false'"]),
    "broken plan": (changed(["plan", "flows", 1, "gbps"], None), ["plan, flow 2", "null"]),
    "nested": (edited(b'"any"', b"[" * 63 + b"]" * 63), ["64 levels"]),
    "nested past the stack": (b"[" * 1_000_000, ["64 levels"]),
}


@pytest.mark.parametrize(("data", "words"), BAD_FILES.values(), ids=BAD_FILES)
def test_a_bad_file_is_explained_and_no_output_is_touched(tmp_path, capsys, data, words):
    source, out = tmp_path / "bad.lipto", tmp_path / "out.json"
    source.write_bytes(data)
    out.write_text("earlier")

    status = main(["solve", str(source), "--out", str(out)], open_window=None)

    printed = capsys.readouterr()
    assert (status, printed.out, out.read_text()) == (2, "", "earlier")
    for word in [str(source), *words]:
        assert word in printed.err
    assert len(printed.err) < len(str(source)) + 300


@pytest.mark.parametrize("name", ["absent.lipto", "."])
def test_an_unreadable_file_is_named(tmp_path, name):
    with pytest.raises(lipto.InputError, match="cannot be read") as caught:
        lipto.load(tmp_path / name)
    assert caught.value.file == str(tmp_path / name)


def test_the_limits_are_the_stated_ones():
    assert MAX_COUNTS == {
        "nodes": 2_000,
        "links": 20_000,
        "demands": 250_000,
        "rates": 32,
        "periods": 2_016,
    }


@pytest.mark.parametrize(("kind", "limit"), MAX_COUNTS.items())
def test_too_many_items_are_refused_before_any_is_read(tmp_path, kind, limit):
    (tmp_path / "p").write_bytes(
        changed([kind], [0] * (limit + 1)).replace(b'"version": 1', b'"version": 2', 1)
    )
    with pytest.raises(lipto.InputError, match=f"{limit + 1:,} {kind}, and the limit is {limit:,}"):
        lipto.load(tmp_path / "p")


def test_values_at_the_limits_are_accepted(tmp_path):
    rates = [{"name": str(n), "gbps": 1e9, "power": 1e9, "reach_km": 0} for n in range(32)]
    deepest = b"[" * 62 + b"]" * 62  # within the project and its equipment: 64 levels
    (tmp_path / "p").write_bytes(changed(["rates"], rates).replace(b'"any"', deepest))
    assert len(lipto.load(tmp_path / "p").rates) == 32


def test_an_oversized_file_is_refused(tmp_path):
    with (tmp_path / "p").open("wb") as stream:
        stream.truncate(100_000_001)
    with pytest.raises(lipto.InputError, match="100 MB"):
        lipto.load(tmp_path / "p")


def places(value, above=()):
    if isinstance(value, dict | list):
        for key, child in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*above, key)
            yield from places(child, (*above, key))


def assert_refused_or_usable(path, data):
    path.write_bytes(data)
    with suppress(lipto.InputError):
        lipto.check(lipto.load(PROJECT_V1), lipto.load_plan(path))
    try:
        project = lipto.load(path)
    except lipto.InputError as error:
        assert error.file == str(path)
        assert error.remedy
        return
    text = project_text(project)
    path.write_bytes(text.encode())
    assert project_text(lipto.load(path)) == text


@settings(max_examples=400)
@given(
    st.sampled_from(list(places(json.loads(PROJECT_V1.read_bytes())))),
    st.sampled_from([MISSING, None, True, "", "Bern", [], [[]], {}, {"a": 1}, 0, -1, 10**400])
    | st.floats(),
)
def test_any_wrong_value_is_refused_or_harmless(tmp_path, place, value):
    assert_refused_or_usable(tmp_path / "p", changed(place, value))


@settings(max_examples=150)
@given(st.integers(0, PROJECT_V1.stat().st_size), st.integers(0, 30), st.binary(max_size=4))
def test_any_damage_to_the_bytes_is_refused_or_harmless(tmp_path, start, lost, noise):
    data = PROJECT_V1.read_bytes()
    assert_refused_or_usable(tmp_path / "p", data[:start] + noise + data[start + lost :])


@settings(max_examples=300)
@given(
    st.sampled_from(list(places(json.loads(PROJECT_V2.read_bytes())))),
    st.sampled_from([MISSING, None, True, "", "Hut", [], [[]], {}, {"a": 1}, 0, -1, 1.0, 10**400])
    | st.floats(),
)
def test_any_wrong_value_of_version_2_is_refused_or_harmless(tmp_path, place, value):
    assert_refused_or_usable(tmp_path / "p", changed(place, value, PROJECT_V2))
