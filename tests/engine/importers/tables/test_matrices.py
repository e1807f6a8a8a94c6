import pytest

NETWORK = "from,to,km\nA,B,1\nB,C,1\n"
TRAFFIC = {("A", "B"): 1, ("A", "C"): 2.5, ("B", "A"): 3, ("C", "B"): 6}


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C\nA,0,1,2.5\nB,3,0,0\nC,0,6,0\n",
        "Peak hour\n\nfrom\\to;A;B;C\nA;-;1;2,5\nB;3;-;\nC;;6;-\n",
        "Mb/s,c,a,b\nB,0,3000,x\nA,2500,x,1000\nC,x,0,6000\n",
        "source,A,B,C,Total\nA,0,1,2.5,3.5\nB,3,0,0,3\nC,0,6,0,6\nTotal,3,7,2.5,12.5\n",
        "  A B C\nA 0 1 2.5\nB 3 0 0\nC 0 6 0\n",
        "A B C\nA 0 1 2.5\nB 3 0 0\nC 0 6 0\nTotal 3 7 2.5\n",
        "C,B,A,\n2.5,1,0,A\n0,0,3,B\n0,6,0,C\n",
        ",A,B,C,Note\n,Mb/s,Mb/s,Mb/s\nA,0,1000,2500,checked\nB,3000,0,0\nC,0,6000,0\n",
        "A,B,C\n0,1,2.5\n3,0,0\n0,6,0\n",
        "A,0,1,2.5\nB,3,0,0\nC,0,6,0\n",
        "0,1,2.5\n3,0,0\n0,6,0\n",
        "3\n0 1 2.5\n3 0 0\n0 6 0\n",
        {
            "Sheet": [
                [],
                [None, None, "A", "B", "C"],
                [None, "A", 0, 1, 2.5],
                [None, "B", 3],
                [None, "C", None, 6],
            ]
        },
    ],
)
def test_a_traffic_matrix_however_it_is_typed(read, text):
    assert read(NETWORK, demands=text).project.traffic() == TRAFFIC


def test_a_matrix_need_not_be_square(read):
    assert read(demands=",X,Y\nA,1,2\n").demands == [("A", "X", 1), ("A", "Y", 2)]


def test_a_bare_matrix_follows_the_order_of_numbered_nodes(read, refusal):
    result = read("2 10 5\n1 2 5\n", demands="0 0 7\n0 0 0\n0 0 0\n")
    assert result.demands == [("1", "10", 7)]
    assert "by order" in result.warnings
    assert "network has 3 nodes" in refusal(NETWORK, demands="0,1\n2,0\n")


@pytest.mark.parametrize("text", ["3\n0 5 0\n5 0 7\n0 7 0\n", ",1,2,3\n1,,5,inf\n2,,,7\n3\n"])
def test_a_matrix_of_lengths(read, text):
    assert read(text).links == [("1", "2", 5), ("2", "3", 7)]


def test_an_adjacency_matrix_states_no_lengths(read):
    assert read("0 1 1\n1 0 0\n1 0 0\n").origins == ["estimate", "estimate"]


def test_three_links_of_three_numbers_are_no_matrix(read):
    assert read("0 1 50\n1 2 60\n2 0 70\n").links == [
        ("0", "1", 50),
        ("1", "2", 60),
        ("2", "0", 70),
    ]


@pytest.mark.parametrize("count", [4, 6, 7, 12])
def test_the_end_of_a_wide_list_is_no_matrix(read, count):
    result = read("".join(f"{n} {n + 1} {50 + n} 40 9\n" for n in range(count)))
    assert result.links == [(str(n), str(n + 1), 50 + n) for n in range(count)]


def test_a_bad_cell_is_named(refusal):
    assert "row 3, column D" in refusal(demands=",A,B,C\nA,0,1,2\nB,3,0,lots\nC,5,6,0\n")
    assert "longer than" in refusal(demands=",A,B,C\nA,0,1,2,5\nB,3,0,4\nC,5,6,0\n")


def test_a_large_matrix_between_spaces(read):
    rows = (" ".join("0" if row == column else "125" for column in range(60)) for row in range(60))
    assert len(read(demands="\n".join(rows)).demands) == 60 * 59


@pytest.mark.parametrize(
    "text",
    [
        "A B C D\nA 0 12 13 14\nB 0 23 24\nC 0 34\nD 0\n",
        "A B C D\nA 0\nB 12 0\nC 13 23 0\nD 14 24 34 0\n",
        ",B,C,D\nA,12,13,14\nB,23,24\nC,34\n",
        ",B,C,D\nA,12,13,14\nB,,23,24\nC,,,34\n",
        ",A,B,C,D\nA,,12,13,14\nB,,,23,24\nC,,,,34\nD\n",
        "A B C\nB 12\nC 13 23\nD 14 24 34\n",
        "A,B,C,D\n0,12,13,14\n0,23,24\n0,34\n0\n",
        "4\n12\n13 23\n14 24 34\n",
        "12 13 14\n23 24\n34\n",
        "1 0 12 13 14\n2 0 23 24\n3 0 34\n4 0\n",
        "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0\n",
    ],
)
def test_a_triangle_however_it_is_typed(read, text):
    """Each length spells its pair: 23 is between the second node and the third."""
    result = read(text)
    number = {name: str(place) for place, name in enumerate(sorted(result.names), 1)}
    pairs = sorted(int("".join(sorted((number[a], number[b])))) for a, b, _ in result.links)
    assert pairs == [12, 13, 14, 23, 24, 34]
    assert all({number[a], number[b]} == set(f"{km:g}") for a, b, km in result.links)


@pytest.mark.parametrize("cell", ["", "n/a"])
def test_a_cell_with_no_figure_is_named(read, cell):
    result = read(demands=f",A,B,C\nA,0,{cell},2\nB,3,0,4\nC,5,6,0\n")
    assert len(result.demands) == 5
    assert "A - B (row 2, column C)" in result.warnings


@pytest.mark.parametrize("mark", ["999", "100000", "-1", "1e9"])
def test_a_mark_for_no_link(read, mark):
    assert read(f"0 50 {mark}\n50 0 70\n{mark} 70 0\n").links == [("1", "2", 50), ("2", "3", 70)]


def test_a_long_link_is_no_such_mark(read):
    assert len(read("0 500 1000\n500 0 700\n1000 700 0\n").links) == 3
