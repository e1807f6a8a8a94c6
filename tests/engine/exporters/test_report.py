import re
from dataclasses import replace
from html.parser import HTMLParser
from itertools import pairwise, permutations

import pytest
from pypdf import PdfReader

from lipto_engine.analysis.findings import Findings
from lipto_engine.exporters import ExportOptions, export, fonts
from lipto_engine.exporters.report import building
from lipto_engine.exporters.report.building import build_report
from lipto_engine.model import Demand, EnergyFactors, Equipment, LineRate, Node, Project, Rules
from lipto_engine.model.fingerprint import fingerprint
from lipto_engine.version import __version__
from tests.engine.analysis.plans import renamed, solved, square, with_rules
from tests.engine.exporters.written import AWKWARD, write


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
    for text in ("<b>Plan</b>", "2,500 W", "50% less", "at most 20%", "80% of all traffic"):
        assert text in pages[0]
    whole = " ".join(pages)
    assert re.search(r"\b(10\.9|11) t\b", whole)
    for text in ("20% less", "Pruning is the method", "21,900 kWh", "4,380 €", "with seed 7"):
        assert text in whole
    for text in ("Power by node", "Optical switches", "Bill of materials", "=1+1 → $a_$"):
        assert text in whole
    for text in ("2 of 4", "2 of 5 single failures", f"LIPTO {__version__}"):
        assert text in whole
    assert "Groomed at" not in whole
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

    write(project, tmp_path / "report.pdf", sections=("inputs",))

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
    write(
        renamed(project, ["x" * 700, "y " * 300, "z"]),
        tmp_path / "report.pdf",
        sections=("bill", "lightpaths"),
    )
    places = []

    for page in PdfReader(tmp_path / "report.pdf").pages:
        page.extract_text(visitor_text=lambda text, _, at, *__: text.strip() and places.append(at))

    assert all(0 <= x < 560 and 0 <= y < 820 for *_, x, y in places)
    assert "Total 2 2" in " ".join(pages_of(tmp_path / "report.pdf"))


def test_joined_letters_are_drawn_and_a_missing_font_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(fonts, "_installed", list)
    project = renamed(square(), ["東京", "القاهرة", "Αθήνα", "Москва"])

    (warning,) = write(project, tmp_path / "report.pdf", sections=("power",))

    assert "東京" in warning and "Noto Sans CJK" in warning
    assert "Αθήνα" in " ".join(pages_of(tmp_path / "report.pdf"))
    page = PdfReader(tmp_path / "report.pdf").pages[1]
    assert "القاهرة".encode("utf-16-be").hex().encode() in page.get_contents().get_data()


def first_page(project, **changes):
    findings = Findings(project, replace(project.plan, **changes))
    report = building.build_report(project, findings, ExportOptions(sections=()))
    return {each.label: each for each in report.headlines}, dict(report.facts)


def test_a_bound_is_rounded_down_and_claimed_only_as_far_as_it_is_proven():
    project = square(rates=(LineRate("10G", 10, 4000), LineRate("40G", 40, 8000)))

    cards, facts = first_page(project, lower_bound=15_999.999, fingerprint=fingerprint(project))
    assert "It is proven that no plan draws less than 15,999 units" in facts["Certainty"]
    assert cards["Could still be saved"].value == "at most 20.1%"

    cards, facts = first_page(project, lower_bound=20_000, status="optimal")
    assert cards["Could still be saved"].note == "stated, not proven"
    assert "That is not proven" in facts["Certainty"]
    assert first_page(project, lower_bound=0)[0]["Could still be saved"].value == "unknown"


def test_the_first_page_gives_the_rules_and_the_worst_failure():
    cards, facts = first_page(with_rules())

    for text in ("up to 80%", "2 hops", "1 ms of extra", "reroute protection", "1 optical site"):
        assert text in facts["Rules"]
    assert cards["Worst failure loses"].value == "19%"
    assert "55% full" in facts["Service"] and "3.5 ms" in facts["Service"]


def test_fifty_nodes_take_at_most_ten_pages_and_nothing_is_solved(tmp_path, monkeypatch):
    monkeypatch.setattr("lipto_engine.analysis.savings.solve", None)
    names = [chr(0x410 + number) for number in range(50)]
    links = [(a + b, 50) for a, b in pairwise(names)]
    pairs = [(i, j) for i in range(50) for j in range(i + 1, min(50, i + 6))]
    paths = [(names[i : j + 1], "10G", 1) for i, j in pairs]
    flows = [(names[i] + names[j], 5) for i, j in pairs]
    project = solved(links, paths, flows, power_unit="W", equipment=Equipment(1, 2, 80, 40))

    export(project, project.plan, tmp_path / "report.pdf")

    pages = pages_of(tmp_path / "report.pdf")
    assert len(pages) <= 10
    assert "the worst 12 of 49 rows" in " ".join(pages)


def test_a_table_past_the_limit_says_where_the_rest_is(monkeypatch):
    monkeypatch.setattr(building, "MAX_ROWS", 3)

    links = building.build_report(square(), None).sections[-1].tables[2]

    assert len(links.rows) == 3
    assert links.note == "These are the first 3 of 5 rows; the workbook has them all."


def test_a_table_of_one_column_is_printed(tmp_path):
    write(Project(nodes=(Node("Unplaced"),)), tmp_path / "out.pdf")
    assert "Nodes Node Unplaced" in " ".join(pages_of(tmp_path / "out.pdf"))


def test_the_failures_of_nodes_leave_room_for_those_of_links():
    names = "ABCDEFGHIJKLMN"
    ring = [a + b for a, b in zip(names, names[1:] + names[0], strict=True)]
    other_way = [(names[n:] + names[:n])[::-1] for n in range(1, 15)]
    project = solved(
        [(ends, 1) for ends in ring],
        [(route, "10G", 1) for route in ring + other_way],
        [(ends, 1) for ends in ring],
        rules=Rules(protection="reroute", node_failures=True),
    )

    report = build_report(project, Findings(project, project.plan))

    (table,) = next(each for each in report.sections if each.title == "Failures").tables
    assert [row[0].startswith("node") for row in table.rows] == [True] * 6 + [False] * 6
