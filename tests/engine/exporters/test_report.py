import re
from dataclasses import replace
from html.parser import HTMLParser
from itertools import permutations

import pytest
from pypdf import PdfReader

from lipto_engine.analysis.findings import Findings
from lipto_engine.exporters import fonts
from lipto_engine.exporters.report import model
from lipto_engine.model import Demand, EnergyFactors, Equipment, LineRate, Node, Project
from lipto_engine.version import __version__
from tests.engine.analysis.plans import renamed, solved, square
from tests.engine.exporters.written import AWKWARD, baselines, write


class Markup(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.addresses += [value for key, value in attrs if key in ("src", "href")]

    def handle_data(self, data):
        self.text += f" {data}"


def pages_of(path):
    texts = (
        [Markup(path).text]
        if path.suffix == ".html"
        else (page.extract_text() for page in PdfReader(path).pages)
    )
    return [" ".join(text.split()) for text in texts]


def in_watts():
    """2,000 W of ports, and 10 switch passes of 50 W."""
    return square(
        power_unit="W",
        rates=(LineRate("10G", 10, 400), LineRate("40G", 40, 800)),
        equipment=Equipment(switch_power=50, wavelengths_per_fibre=4),
        energy=EnergyFactors(0.2, "€", 0.5),
    )


@pytest.mark.parametrize("suffix", [".pdf", ".html"])
def test_a_report_leads_with_what_a_manager_asks_and_keeps_names_as_text(tmp_path, suffix):
    path = tmp_path / f"report{suffix}"

    assert write(replace(renamed(in_watts(), AWKWARD), name="<b>Plan</b>"), path) == []

    pages = pages_of(path)
    # 2.5 kW for 8,760 hours is 21,900 kWh; the bound is 80% of the power.
    for text in ("<b>Plan</b>", "2,500 W", "50% less", "20% less", "at most 20%", "21,900 kWh"):
        assert text in pages[0]
    assert "4,380 €" in pages[0]
    assert re.search(r"\b(10\.9|11) t\b", pages[0])
    whole = " ".join(pages)
    for text in ("Power by node", "Optical switches", "Groomed at", "Bill of materials", "Seed 7"):
        assert text in whole
    for text in ("=1+1 → R&D → $a_$", "2 of 4", "2 of 5 single cuts", f"LIPTO {__version__}"):
        assert text in whole
    if suffix == ".pdf":
        assert len(PdfReader(path).pages[0].images) == 1
    else:
        page = Markup(path)
        assert not page.tags & {"script", "b", "link"}
        assert all(address.startswith(("#", "data:")) for address in page.addresses)


def test_a_long_table_repeats_its_header_and_loses_no_row(tmp_path):
    names = [f"site{number}" for number in range(25)]
    pairs = enumerate(permutations(names, 2))
    demands = tuple(Demand(a, b, 100.5 + number) for number, (a, b) in pairs)
    project = Project(nodes=tuple(Node(n, i, i * i) for i, n in enumerate(names)), demands=demands)

    write(project, tmp_path / "report.pdf")

    first, *pages = pages_of(tmp_path / "report.pdf")
    assert "no plan yet" in first
    listing = [page for page in pages if re.search(r"site\d+ site\d+", page)]
    assert len(listing) > 2
    assert all("From To Gb/s" in page for page in listing)
    rows = re.findall(r"(site\d+) (site\d+) ([\d.]+)", " ".join(listing))
    assert rows == [(d.source, d.target, str(d.gbps)) for d in demands]


def test_no_text_leaves_the_page_however_long_or_many(tmp_path):
    rates = tuple(LineRate(f"rate number {number}", 10, 1) for number in range(32))
    paths = [("ABC", rate.name, 1) for rate in rates]
    project = solved([("AB", 1), ("BC", 1)], paths, [("AC", 5)], rates=rates, name="long " * 200)
    write(renamed(project, ["x" * 700, "y " * 300, "z"]), tmp_path / "report.pdf")
    places = []

    for page in PdfReader(tmp_path / "report.pdf").pages:
        page.extract_text(visitor_text=lambda text, _, at, *__: text.strip() and places.append(at))

    assert all(0 <= x < 560 and 0 <= y < 820 for *_, x, y in places)
    assert "Total 2 2" in " ".join(pages_of(tmp_path / "report.pdf"))


def test_joined_letters_are_drawn_and_a_missing_font_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "_installed", list)
    project = renamed(square(), ["東京", "القاهرة", "Αθήνα", "Москва"])

    (warning,) = write(project, tmp_path / "report.pdf")

    assert "東京" in warning and "Noto Sans CJK" in warning
    assert "Αθήνα" in " ".join(pages_of(tmp_path / "report.pdf"))
    page = PdfReader(tmp_path / "report.pdf").pages[1]
    assert "القاهرة".encode("utf-16-be").hex().encode() in page.get_contents().get_data()


def test_a_bound_is_rounded_down_and_a_missing_one_is_not_claimed():
    project = square(rates=(LineRate("10G", 10, 4000), LineRate("40G", 40, 8000)))

    def last_headline(bound):
        plan = replace(project.plan, lower_bound=bound)
        return model.build_report(project, Findings(project, plan, baselines(project))).headlines[
            -1
        ]

    assert last_headline(15_999.999).note == "lower bound 15,999 units"
    assert last_headline(0).value == "unknown"


def test_a_table_past_the_limit_says_where_the_rest_is(monkeypatch):
    monkeypatch.setattr(model, "MAX_ROWS", 3)

    links = model.build_report(square(), None).sections[0].tables[2]

    assert (len(links.rows), links.note) == (3, "The first 3 of 5 rows; the workbook has them all.")


def test_a_table_of_one_column_is_printed(tmp_path):
    write(Project(nodes=(Node("Unplaced"),)), tmp_path / "out.pdf")
    assert "Nodes Node Unplaced" in " ".join(pages_of(tmp_path / "out.pdf"))


def test_a_missing_saving_gets_a_warning(monkeypatch):
    project = square()
    found = baselines(project)
    monkeypatch.setattr("lipto_engine.analysis.findings.compute_baselines", lambda *_: found)
    assert Findings(project, project.plan).saving_warnings == []
    found = replace(found, no_bypass=None)
    assert "lipto prepare" in Findings(project, project.plan).saving_warnings[0]
