"""What a workbook says by styles, merged cells and further sheets."""

from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from lipto_engine.importers.options import Options
from lipto_engine.importers.preview import import_tables, look_at

_ = None
HEAD = ["From", "To", "Length"]
ROWS = [["A", "B", 100], ["B", "C", 70]]
LINKS = [("A", "B", 100), ("B", "C", 70)]
LINE = "from,to,km\nA,B,100\nB,C,70\n"
MILE = 1.609344


@pytest.fixture
def styled(tmp_path):
    def styled(rows, *, merged=(), large=False, **styles):
        """Each style gives a range and its value. A large workbook has another reader."""
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cells in merged:
            book.active.merge_cells(cells)
        for name, (cells, value) in styles.items():
            for row in book.active[cells]:
                for cell in row:
                    setattr(cell, name, value)
        if large:
            notes = book.create_sheet("Notes")
            for number in range(600):
                notes.append([f"{number} " + "a remark " * 100])
        book.save(path := tmp_path / "styled.xlsx")
        return path

    return styled


@pytest.mark.parametrize("large", [False, True])
def test_struck_rows_are_named(read, styled, large):
    result = read(styled([HEAD, *ROWS], font=("A3:C3", Font(strike=True)), large=large))
    assert result.links == LINKS
    assert "Struck-through cells count like the others: sheet Sheet, row 3." in result.warnings


def test_struck_blanks_do_not_matter(read, styled):
    assert "Struck" not in read(styled([HEAD, *ROWS], font=("D2:D5", Font(strike=True)))).warnings


def test_a_struck_part_of_a_cell_is_named(read, styled):
    corrected = CellRichText(TextBlock(InlineFont(strike=True, b=True), "90"), " 100")
    assert "rest of its cell: '90'" in read(styled([HEAD, ["A", "B", corrected]])).warnings


@pytest.mark.parametrize(
    ("number_format", "km"),
    [
        ('0 "mi"', MILE),
        ('#,##0.0" m";[Red]-#,##0.0" m"', 0.001),
        (r"General\ \k\m", 1),
        ('_-* #,##0\\ "miles"_-', MILE),
    ],
)
def test_a_unit_in_the_number_format(read, styled, number_format, km):
    result = read(styled([HEAD, *ROWS], number_format=("C2:C3", number_format)))
    assert [link[2] for link in result.links] == pytest.approx([100 * km, 70 * km])
    assert "No unit" not in result.warnings


@pytest.mark.parametrize("number_format", ['0.0,"km"', '[>999]0,"km";0"m"', '0 "dB"', '0 "Gb/s"'])
def test_a_format_that_states_no_one_unit_of_length(read, styled, number_format):
    result = read(styled([HEAD, *ROWS], number_format=("C2:C3", number_format)))
    assert result.links == LINKS
    assert "No unit of length is stated" in result.warnings


def test_a_matrix_with_the_unit_in_its_format(read, styled):
    matrix = [[_, "A", "B"], ["A", 0, 1125], ["B", 2.125, 0]]
    result = read(LINE, demands=styled(matrix, number_format=("B2:C3", '0 "Mb/s"')))
    assert result.demands == [("A", "B", 1.125), ("B", "A", 0.002125)]


@pytest.mark.parametrize("large", [False, True])
def test_merged_cells_of_one_pair_hold_for_each_row(read, styled, large):
    rows = [["From", "To", "km", "Cable"], ["A", "B", 100, "x"], [_, _, _, "y"], ["B", "C", 70]]
    result = read(styled(rows, merged=("C2:C3", "A2:A3", "B2:B3"), large=large))
    assert result.links == [LINKS[0], *LINKS]


def test_a_merged_figure_of_several_pairs_may_be_their_total(read, styled):
    result = read(styled([HEAD, ["A", "B", 170], ["B", "C"]], merged=["C2:C3"]))
    assert result.origins == ["stated", "estimate"]
    assert "only its first row got it: C2 to row 3." in result.warnings
    traffic = styled([["From", "To", "Gb/s"], ["A", "B", 10], ["B", "A"]], merged=["C2:C3"])
    assert "C2 to row 3." in read(LINE, demands=traffic).warnings


def test_an_xls_has_the_same_styles(read):
    # A - B twice, under one merged 100, and B - C with 70, struck through. The format is 0 "mi".
    result = read(Path(__file__).with_name("styled.xls"))
    assert [link[2] for link in result.links] == pytest.approx([100 * MILE, 100 * MILE, 70 * MILE])
    assert "sheet Links, row 4." in result.warnings


def test_sheets_that_continue_the_links(read, write):
    book = {"North": [HEAD, ROWS[0]], "Notes": [["Draft"]], "South": [HEAD, ROWS[1]]}
    for result in (read(book), read(links=book)):
        assert result.links == LINKS
        assert "read as one network: North, South." in result.warnings
    preview = look_at(path := write(book), (), Options())
    layouts = {n: each.layouts[each.kind] for n, each in enumerate(preview.sheets) if each.kind}
    for base in (None, read(LINE).project):
        project = import_tables(path, layouts, base, Options(replace=True)).project
        assert [(link.a, link.b, link.km) for link in project.links] == LINKS


def test_a_sheet_that_repeats_a_link_may_be_another_version(read):
    result = read({"2024": [HEAD, *ROWS], "2025": [HEAD, ["B", "A", 90], ["A", "C", 50]]})
    assert result.links == LINKS
    assert "2025 lists B - A again" in result.warnings


def test_a_merged_source_may_cover_its_subtotal(read, styled):
    rows = [HEAD, ["B", "A", 100], [_, "C", 70], [_, "Subtotal", 170]]
    assert read(styled(rows, merged=["A2:A4"])).links == [("B", "A", 100), ("B", "C", 70)]


@pytest.mark.parametrize(
    ("title", "row"),
    [
        ("Shortest paths", ["A", "C", 170]),
        ("Planned links", ["C", "D", 9]),
        ("Links 2", [*"XY", 9]),
    ],
)
def test_other_sheets_with_the_same_headings_are_left_out(read, title, row):
    result = read({"Links": [HEAD, *ROWS], title: [HEAD, row]})
    assert result.links == LINKS
    assert f"not used: {title}." in result.warnings


def test_a_map_with_the_unit_in_a_format(read, styled):
    rows = [["name", "length", "WKT"], ["Spur", 80, "LINESTRING (10 0, 11 0)"]]
    result = read(styled(rows, number_format=("B2:B2", '0 "mi"')))
    assert result.links[0][2] == pytest.approx(80 * MILE, abs=0.001)
