"""Tables as people keep them: merged cells, totals, notes, and several items in a row."""

import openpyxl
import pytest

_ = None
HEAD = ["From", "To", "km"]
ROWS = [["A", "B", 100], ["B", "C", 70]]
LINKS = [("A", "B", 100), ("B", "C", 70)]
LINE = "from,to,km\nA,B,100\nB,C,70\n"


@pytest.mark.parametrize(
    "content",
    [
        [
            ["No", "Section", _, "Length (m)"],
            [_, "From", "To"],
            [1, "A", "B", 1e5],
            [2, "B", "C", 7e4],
        ],
        [
            ["A end", _, "Z end", _, "km"],
            ["Site", "Port", "Site", "Port"],
            ["A", "p1", "B", "p2", 100],
            ["B", "p1", "C", "p3", 70],
        ],
        [
            ["Lengths", _, _, _, "Rev 3"],
            ["From", "To", "Cores", "km"],
            ["A", "B", 48, 100],
            ["B", "C", 24, 70],
        ],
        [
            HEAD,
            ["North"],
            ROWS[0],
            ["Total North", _, 100],
            ROWS[1],
            ["Average", _, 85],
            [_, _, 170],
        ],
        [[_, *row] for row in (HEAD, *ROWS, ["Notes:"], ["By OTDR, 2023"])],
        "from,to,Fiber km,Route km\nA,B,4800,100\nB,C,1680,70\n",
        "from,to,Cumulative km,Section km\nA,B,100,100\nB,C,170,70\n",
        "from,to,Air distance (km),Length (km)\nA,B,80,100\nB,C,50,70\n",
        "Node,Neighbour 1,km 1,Neighbour 2,km 2\nB,A,100,C,70\nA,,,,\n",
        "A:B:100\nB:C:70\n",
        "A B 100 08:00:00\nB C 70 09:30:00\n",
        "A B 100\nB C 70\n-1 -1 -1\n",
    ],
)
def test_links(read, content):
    result = read(content if isinstance(content, str) else {"Sheet": content})
    assert sorted((*sorted(link[:2]), link[2]) for link in result.links) == LINKS
    assert sorted(result.names) == ["A", "B", "C"]


@pytest.mark.parametrize(
    "content",
    [
        "source,target,10G,100G\nA,B,2,1\nB,A,3,\n",
        "source,target,traffic\nA,B,12x10G\nB,A,3 × 10GE\n",
        "source,target,10G,Gb/s\nA,B,1,120\nB,A,1,30\n",
        "A end,Z end,A to Z (Mb/s),Z to A (Mb/s)\nA,B,120000,30000\nTotal,,120000,30000\n",
        "time,A_B,B_A\n00:00,120,10\n12:00,50,30\n",
        "source,target,Gb/s\nA,B,100\n,B,20\nA Total,,120\nB,A,10\n,A,20\n",
        ",,To,\n,,A,B\nFrom,A,0,120\n,B,30,0\n",
        ",,From,,\n,,A,B,C\n,A,0,30,0\nTo,B,120,0,0\n,C,0,0,0\n",
    ],
)
def test_traffic(read, content):
    assert sorted(read(LINE, demands=content).demands) == [("A", "B", 120), ("B", "A", 30)]


def test_a_column_for_each_pair_gives_periods(read):
    project = read(LINE, periods=["time,A_B,B_A\n00:00,120,10\n12:00,50,30\n"]).project
    assert [demand.by_period for demand in project.demands] == [(120, 50), (10, 30)]


def test_blanks_of_a_matrix_are_not_filled_from_above(read):
    matrix = ",Site A,Site B,Site C,Site D\nSite A,0,1,,\nSite C,,2,0,\nSite D,,3,,0\nSite B,,,,\n"
    result = read(matrix)
    assert sorted(link[2] for link in result.links) == [1, 2, 3]


def test_a_lone_blank_source_may_be_a_slip(refusal):
    assert "'From' is blank" in refusal(LINE + ",A,50\n")
    assert "'To' is blank" in refusal({"Sheet": [HEAD, ROWS[0], ["B"], ROWS[1]]})


def test_a_links_name_yields_to_its_ends(read):
    assert read("Link,From,To,km\n0-1,5,6,100\n1-2,6,7,70\n").names == ["5", "6", "7"]


def test_stacked_matrices_need_titles(read, refusal):
    assert "2 matrices" in refusal("0 1 0\n1 0 1\n0 1 0\n\n0 100 0\n100 0 70\n0 70 0\n")
    result = read(
        "Distances (km)\n,A,B,C\nA,0,100,0\nB,100,0,70\nC,0,70,0\n\n"
        "Traffic (Mb/s)\n,A,B,C\nA,0,0,500\nB,0,0,0\nC,0,0,0\n"
    )
    assert (result.links, result.demands) == (LINKS, [("A", "C", 0.5)])


def test_headings_outrank_a_misleading_title(read):
    load = [["From", "To", "Gb/s"], ["A", "C", 1]]
    assert read({"Traffic per link": load, "Topology": [HEAD, *ROWS]}).links == LINKS
    assert (
        read({"Nodes": [["Name"], ["A"], ["B"], ["C"]], "Node pairs": [HEAD, *ROWS]}).links == LINKS
    )


def test_hidden_rows_and_idle_links_are_kept_with_a_warning(read, tmp_path):
    book = openpyxl.Workbook()
    for row in ([*HEAD, "Status"], [*ROWS[0], "Live"], [*ROWS[1], "Retired"]):
        book.active.append(row)
    book.active.row_dimensions[2].hidden = True
    book.save(path := tmp_path / "links.xlsx")
    result = read(path)
    assert result.links == LINKS
    assert "hidden or filtered" in result.warnings
    assert "status: row 3 (Retired)." in result.warnings
