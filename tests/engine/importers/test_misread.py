"""One small file for each kind of misreading, also saved again as people and programs do."""

import csv
import io
import json
import re
from pathlib import Path

import pytest

from lipto_engine import load
from lipto_engine.cli.main import main

FOLDER = Path(__file__).with_name("misread")
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def separated(mark):
    def save(name, text):
        if name.endswith(".csv") and "spill" not in name:  # a spill needs the comma
            out = io.StringIO()
            csv.writer(out, delimiter=mark).writerows(csv.reader(text.splitlines()))
            text = out.getvalue()
        elif name.endswith(".txt") and "foreign" not in name:
            text = re.sub(r"[ \t]+", mark, re.sub(r"(?m)^[ \t]+", "", text))
        return text.encode()

    return save


def recased(change):
    return lambda name, text: (change(text) if name.endswith((".csv", ".txt")) else text).encode()


SAVES = {
    "as it is": lambda name, text: text.encode(),
    "UTF-16, CRLF": lambda name, text: text.replace("\n", "\r\n").encode("utf-16"),
    "semicolons": separated(";"),
    "tabs": separated("\t"),
    "commas": separated(","),
    "upper case": recased(str.upper),
    "lower case": recased(str.lower),
}


@pytest.mark.parametrize("save", SAVES)
def test_each_reads_right_or_says_why(save, tmp_path, monkeypatch, capsys):
    for path in FOLDER.iterdir():
        data = path.read_bytes()
        data = data if path.suffix == ".xlsx" else SAVES[save](path.name, data.decode())
        (tmp_path / path.name).write_bytes(data)
    monkeypatch.chdir(tmp_path)
    wrong = {}
    for name, case in CASES.items():
        if save != "as it is" and case["args"][0].endswith(".xlsx"):
            continue
        status = main(["import", *case["args"], "--out", "x.lipto"], None)
        said = capsys.readouterr().err
        if "right" not in case:
            if case["or_says"].lower() not in said.lower():
                wrong[name] = said
        elif status or not is_right(load("x.lipto"), case["right"]):
            wrong[name] = status, said
    assert wrong == {}


def is_right(project, right):
    found = {
        "nodes": len(project.nodes),
        "links": len(project.links),
        "demands": len(project.demands),
        "km": pytest.approx(sum(link.km for link in project.links), rel=0.005),
        "gbps": sum(demand.gbps for demand in project.demands),
        "rates": [[r.name.upper(), r.gbps, r.power, r.reach_km] for r in project.rates],
        "demand_list": sorted(
            [d.source.title(), d.target.title(), d.gbps] for d in project.demands
        ),
    }
    right = (
        right | {"demand_list": sorted(right["demand_list"])} if "demand_list" in right else right
    )
    return all(found[key] == value for key, value in right.items() if value is not None)
