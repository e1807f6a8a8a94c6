"""A class's name means one thing."""

import re
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_no_two_classes_share_a_name():
    names = Counter(
        name
        for package in ("lipto_engine", "lipto_gui")
        for path in (ROOT / package).rglob("*.py")
        for name in re.findall(r"^class (\w+)", path.read_text(encoding="utf-8"), re.MULTILINE)
    )

    assert names["Project"] == 1
    assert [name for name, count in names.items() if count > 1] == []
