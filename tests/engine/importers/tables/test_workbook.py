import datetime
import io
import re
import zipfile

import pytest

LINKS = [["sourceID", "destinationID", "distanceKm", "capacityGbps"], ["A", "B", 50, 400]]


def test_each_sheet_is_read_as_what_it_says(read):
    result = read(
        {
            "Read me": [["Made for the spring review"]],
            "Traffic": [["from", "to", "Gb/s"], ["B", "A", 1.25]],
            "Links": LINKS,
            "Nodes": [["node_name", "x_coord", "y_coord"], ["A", 0, 0], ["B", 3, 4]],
            "Sheet4": [["name", "Gb/s", "power", "reach"], ["R", 10, 1, 900]],
        }
    )
    assert (result.links, result.demands) == ([("A", "B", 50)], [("B", "A", 1.25)])
    assert result.rates == [("R", 10, 1, 900)]
    assert (result.project.nodes[1].x, result.project.nodes[1].y) == (30, 40)  # 50 km apart
    assert "Read me" in result.warnings


def test_a_table_comes_from_the_sheet_that_fits(read):
    book = {
        "Notes": [["See over"]],
        "Links": LINKS,
        "Data": [["from", "to", "Gb/s"], ["A", "B", 3]],
    }
    result = read(demands=book)
    assert (result.links, result.demands) == ([], [("A", "B", 3)])


def test_numbers_as_names_and_text_as_numbers(read):
    book = {"S": [["from", "to", "km"], [7, "007", "12,5"], ["007", 8.0, 1.125]]}
    assert read(book).links == [("7", "007", 12.5), ("007", "8", 1.125)]


def test_a_date_is_no_number(refusal):
    book = {"S": [["from", "to", "km"], ["A", "B", datetime.date(2024, 5, 1)]]}
    assert "sheet S, row 2, column C" in refusal(book)


def test_a_formula_without_a_result_is_said(read):
    assert "formulas" in read({"S": [["from", "to", "km"], ["A", "B", "=2*3"]]}).warnings


@pytest.mark.parametrize("last", [7.5, "7,5", "#DIV/0!"])
def test_a_large_workbook_reads_like_a_small_one(read, refusal, last):
    rows = [[None, "007", n % 50, 0.25, "a remark " * 20] for n in range(2000)]
    book = {"S": [[], [None, "from", "to", "Gb/s", "note"], *rows, [None, "A", "B", last]]}
    if last == "#DIV/0!":
        assert "row 2003, column D: '#DIV/0!'" in refusal(demands=book)
    else:
        expected = [("007", str(n), 40 * 0.25) for n in range(50)] + [("A", "B", 7.5)]
        assert read(demands=book).demands == expected


def test_a_damaged_workbook(refusal, write):
    assert "damaged" in refusal(write({"S": LINKS}).read_bytes()[:-40])
    assert "damaged" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600))


def test_strict_open_xml(read, write):
    strict = io.BytesIO()
    usual = re.compile(rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/")
    with zipfile.ZipFile(write({"S": LINKS})) as book, zipfile.ZipFile(strict, "w") as copy:
        for name in book.namelist():
            copy.writestr(name, usual.sub(rb"http://purl.oclc.org/ooxml/\1/", book.read(name)))
    assert read(strict.getvalue()).links == [("A", "B", 50)]
