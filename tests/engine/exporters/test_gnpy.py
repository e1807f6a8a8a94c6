import json

import pytest

from lipto_engine.errors import InputError
from lipto_engine.model import LineRate
from tests.engine.analysis.plans import renamed, solved
from tests.engine.exporters.written import write

NAMES = ["roadm Köln → B", "a \"b\" \\ 'c' | 東京", "x\n😀", "x__"]


def test_gnpy_answers_each_request_on_the_plans_route(tmp_path):
    program = pytest.importorskip("gnpy.tools.cli_examples")
    rates = (LineRate("10G", 10, 1), LineRate("400G", 400, 9, regenerator_power=1))
    links = [("AB", 0), ("BC", 1000 / 3), ("CA", 10), ("CA", 20), ("CD", 2500)]
    paths = [("ABC", "10G", 2), ("CD", "10G", 1), ("CAB", "400G", 1, {"regenerators": ("A",)})]
    project = renamed(solved(links, paths, [], rates=rates), NAMES)
    files = [str(tmp_path / name) for name in ("x.gnpy.json", "x.gnpy-requests.json", "out.json")]

    renaming, parallel = write(project, files[0])
    program.path_requests_run([*files[:2], "--output", files[2]])

    assert "it became 'x___'" in renaming and "1 parallel link" in parallel
    answers = json.loads((tmp_path / "out.json").read_bytes())
    answers = answers.get("response") or next(iter(answers.values()))["response"]
    letters = dict(zip(map("roadm {}".format, [*NAMES[:2], "x___", "x__"]), "ABCD", strict=True))
    routes = [
        "".join(
            letters.get(step["path-route-object"].get("num-unnum-hop", {}).get("node-id"), "")
            for step in answer["path-properties"]["path-route-objects"]
        )
        for answer in answers
    ]
    assert routes == ["ABC", "CD", "CA", "AB"]


def test_twins_make_one_two_way_request(tmp_path):
    project = solved([("AB", 1)], [("AB", "10G", 1), ("BA", "10G", 1)], [], duplex=True)

    write(project, tmp_path / "x.gnpy.json")

    (request,) = json.loads((tmp_path / "x.gnpy-requests.json").read_bytes())["path-request"]
    assert (request["source"], request["bidirectional"]) == ("trx A", True)


def test_a_link_of_absurd_length_is_refused_at_once(tmp_path):
    with pytest.raises(InputError, match="over 500 spans of 80 km"):
        write(solved([("AB", 10**9)], [], []), tmp_path / "x.gnpy.json")

    assert not list(tmp_path.iterdir())
