import csv
import io
import json
import re

import pytest


def separated(mark):
    def save(text):
        rows = csv.reader(text.splitlines(), delimiter=max(",;\t", key=text.count))
        csv.writer(out := io.StringIO(), delimiter=mark).writerows(rows)
        return out.getvalue().encode()

    return save


def in_utf_16(text):
    return re.sub(r'encoding="[^"]*"', 'encoding="UTF-16"', text, count=1).encode("utf-16")


TEXT, TABLES = (".csv", ".txt", ".json", ".xml", ".gml", ".graphml", ".n2p"), (".csv",)
SAVES = {
    "as it is": ((), None),
    "UTF-16": (TEXT, in_utf_16),
    "BOM, CRLF": (TEXT, lambda text: "\r\n".join(text.splitlines()).encode("utf-8-sig")),
    "semicolons": (TABLES, separated(";")),
    "tabs": (TABLES, separated("\t")),
    "upper case": (TABLES, lambda text: text.upper().encode()),
    "lower case": (TABLES, lambda text: text.lower().encode()),
}


def saved_again(path, save, folder):
    suffixes, change = SAVES[save]
    if path.suffix not in suffixes:
        return path if change is None else None
    try:
        text = path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        text = path.read_text(encoding="utf-16" if b"\0" in path.read_bytes() else "latin-1")
    (folder / path.name).write_bytes(change(text))
    return folder / path.name


@pytest.mark.parametrize("save", SAVES)
def test_every_real_sample_reads_as_expected(shared, read, save, tmp_path):
    samples = json.loads((shared / "samples" / "expected.json").read_text(encoding="utf-8"))
    assert samples
    for name, expected in samples.items():
        if not (path := saved_again(shared / "samples" / name, save, tmp_path)):
            continue
        is_traffic = name.startswith("tables/") and not expected["links"]
        result = read(demands=path) if is_traffic else read(path)
        counts = len(result.names), len(result.links), len(result.demands)
        assert counts == (expected["nodes"], expected["links"], expected["demands"]), name
        if expected["km"] is not None:
            assert sum(km for *_, km in result.links) == pytest.approx(expected["km"], abs=1e-3), (
                name
            )
        per_gbps = 1000 if "Mbit/s" in expected["note"] else 1
        traffic = per_gbps * sum(gbps for *_, gbps in result.demands)
        assert traffic == pytest.approx(expected["traffic"] or 0, abs=1e-3), name
        assert result.warnings or "Ask:" not in expected["note"], name
