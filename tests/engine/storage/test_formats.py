"""Saved files keep their meaning, and come back as they went out."""

import codecs
import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lipto_engine as lipto
from lipto_engine import Demand, Equipment, LineRate, Link, Node, Project
from lipto_engine.storage.project_file import project_from_json, project_text
from lipto_engine.storage.resources import EXAMPLES, example_path
from tests.fixtures import PLAN_V1, PROJECT_V1


def test_a_version_1_project_keeps_its_meaning():
    project = lipto.load(PROJECT_V1)

    assert (project.power_unit, project.duplex, project.route_factor) == ("W", True, 1.3)
    assert project.rates[0] == LineRate("100G", 100, 150, reach_km=None, power_per_km=0.1)
    assert project.nodes[3] == Node("東京", x=10, y=-20.5)
    assert project.traffic() == {("Zürich", "Genève"): 700, ("Bern", "Genève"): 60.5}
    assert project.link_lengths()["Bern", "Zürich"] == 100
    assert project.energy.price_per_kwh == 0.2
    assert project.plan == lipto.load_plan(PLAN_V1) == lipto.load_plan(PROJECT_V1)
    assert lipto.check(project, project.plan) == []


def test_version_1_files_are_saved_byte_for_byte_with_their_unknown_keys(tmp_path):
    lipto.save(lipto.load(PROJECT_V1), tmp_path / "project")
    lipto.save_plan(lipto.load_plan(PLAN_V1), tmp_path / "plan")

    assert (tmp_path / "project").read_bytes() == PROJECT_V1.read_bytes()
    assert (tmp_path / "plan").read_bytes() == PLAN_V1.read_bytes()


@pytest.mark.parametrize("stem", EXAMPLES)
def test_each_example_is_in_the_saved_form(stem):
    path = example_path(stem)
    assert project_text(lipto.load(path)) == path.read_text(encoding="utf-8")


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
    ],
)
def test_a_file_reads_the_same_however_an_editor_saved_it(tmp_path, mark, encoding, line_end):
    text = PROJECT_V1.read_text(encoding="utf-8").replace("\n", line_end)
    (tmp_path / "saved").write_bytes(mark + text.encode(encoding))

    assert lipto.load(tmp_path / "saved") == lipto.load(PROJECT_V1)


def test_a_plan_that_no_longer_holds_is_not_saved_as_the_plan():
    project = lipto.load(PROJECT_V1)
    grown = replace(project, demands=[*project.demands, Demand("Bern", "Zürich", 1)])
    assert "plan" not in json.loads(project_text(grown))


def test_a_plan_without_a_seed_keeps_none(tmp_path):
    lipto.save_plan(replace(lipto.load_plan(PLAN_V1), seed=None), tmp_path / "plan")
    assert lipto.load_plan(tmp_path / "plan").seed is None


def test_numpy_numbers_are_saved_as_plain_ones(tmp_path):
    lipto.save(Project(nodes=[Node("A", np.int64(3), np.float32(0.5))]), tmp_path / "p")
    assert lipto.load(tmp_path / "p").nodes == (Node("A", 3, 0.5),)


def test_a_name_taken_from_an_undecodable_file_name_can_be_saved(tmp_path):
    lipto.save(Project(name="caf\udce9"), tmp_path / "p")
    assert lipto.load(tmp_path / "p").name == "caf?"


names = st.text(min_size=1, max_size=6).filter(str.strip)
amounts = st.floats(0, 1e9) | st.integers(0, 10**9)
sizes = st.floats(1e-9, 1e9)
extras = st.none() | st.dictionaries(
    st.sampled_from(["id", "extra", "note", ""]),
    st.recursive(st.none() | st.booleans() | amounts | names, st.lists, max_leaves=3),
    min_size=1,
)


@st.composite
def projects(draw):
    nodes = draw(
        st.lists(
            st.builds(Node, names, extra=extras)
            | st.builds(Node, names, x=st.floats(-1e9, 1e9), y=amounts)
            | st.builds(Node, names, lon=st.floats(-180, 180), lat=st.floats(-90, 90)),
            min_size=2,
            max_size=4,
            unique_by=lambda node: node.name,
        )
    )
    rows = st.lists(st.tuples(st.permutations([n.name for n in nodes]), amounts), max_size=4)
    rates = st.builds(LineRate, names, sizes, amounts, st.none() | amounts, amounts, extra=extras)
    return Project(
        name=draw(st.text(max_size=6)),
        duplex=draw(st.booleans()),
        equipment=draw(st.none() | st.builds(Equipment, amounts, amounts, sizes, st.just(40))),
        nodes=nodes,
        links=[Link(*ends[:2], km, extra=draw(extras)) for ends, km in draw(rows)],
        demands=[Demand(*ends[:2], gbps) for ends, gbps in draw(rows)],
        rates=draw(st.lists(rates, max_size=3, unique_by=lambda rate: rate.name)),
        extra=draw(extras),
    )


@given(projects())
def test_any_project_comes_back_as_it_was_saved(project):
    assert project_from_json(json.loads(project_text(project))) == project
