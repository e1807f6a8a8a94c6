import json

import pytest

from lipto_engine.importers.units import UNITS
from lipto_engine.model.limits import MAX_COUNTS

LINKS = [("Oslo", "Bergen", 1250.5), ("Bergen", "Tromso", 600), ("Tromso", "Oslo", 45.25)]
BODY = "Oslo,Bergen,1250.5\nBergen,Tromso,600\nTromso,Oslo,45.25\n"
CLEAN = "from,to,km\n" + BODY


def with_rows(header, row):
    return header + "\n" + "".join(row.format(*link, n=n) + "\n" for n, link in enumerate(LINKS, 1))


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        BODY,
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").replace("1250", "1.250"),
        CLEAN.replace(",", "\t").replace("1250", "1 250"),
        CLEAN.replace(",", " "),
        CLEAN.replace(",", " ").replace(".", ","),
        BODY.replace(",", " ").replace(".", ","),
        CLEAN.replace(",", ", "),
        CLEAN.replace(",", ",\t"),
        CLEAN.replace("1250.5", '"1,250.5"'),
        CLEAN.replace("\n", ",,\n\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Fibre routes, 2024; draft\nAuthor:,Planning\n\n" + CLEAN + "Total,,1895.75\n",
        "Fibre routes of the north\n" + CLEAN.replace(",", " "),
        "Fibre routes\n" + BODY + "Source: the 2024 survey\n",
        "# from to km\n" + BODY.replace(",", " ") + "# end\n",
        "# from,to,km\n#Oslo,Narvik,5\n" + BODY,
        "3 3\n" + BODY.replace(",", " "),
        "Ends,,Route\nfrom,to,length\n,,(km)\n" + BODY,
        "from,to,km\nOslo,Bergen,1250.5\nfrom,to,km\nBergen,Tromso,600\nTromso,Oslo,45.25",
        "```csv\n" + CLEAN + "```\n",
        "Node A Node B Length (km)\n" + BODY.replace(",", " "),
        "Mistä,Minne,Pituus\n" + BODY,
        "Von;Nach;Länge\n" + BODY.replace(",", ";"),
        with_rows("| From | To | km |\n|---|---|--:|", "| {} | {} | {} |"),
        with_rows("Distance,Remark,Destination,Origin", "{2},new,{1},{0}"),
        with_rows("id,site_1,site_2,capacityGbps,distanceKm", "{n},{},{},100,{}"),
        with_rows(",source,target,weight", "{n},{},{},{}"),
        with_rows("A-End,Z-End,Cost,Fibre length", "{},{},9,{}"),
        with_rows("", "{} {} {{'colour': 'red', 'weight': {}}}"),
        with_rows("Quelle,Senke,Länge", "{},{},{}"),
        with_rows("", "L{n},{},{},{}"),
        with_rows("from to length", "{} {} {} km"),
        with_rows("from,to,length", "{},{},{}km"),
        "# nodes\n3\n# links\n3\n" + BODY,
        "Set of routes at 100 Gb/s\n" + CLEAN,
        repr(LINKS),
        json.dumps(LINKS),
        json.dumps([{"to": b, "from": a, "km": km} for a, b, km in LINKS]),
        "3 3\nOslo 1 2\nBergen 3 4\nTromso 5 1\n" + BODY.replace(",", " "),
    ],
)
def test_a_list_of_links_however_it_is_typed(read, text):
    assert read(text).links == LINKS


@pytest.mark.parametrize(
    "text",
    [
        "source,target,Traffic (Mbit/s)\nA,B,2500\nB,A,500\n",
        "src,dst,demand_mbps\nA,B,2500\nB,A,500\n",
        "src,dst,traffic\n,,Mb/s\nA,B,2500\nB,A,500\n",
        "Traffic in Tb/s\nsrc,dst,value\nA,B,0.0025\nB,A,5e-4\n",
        "Plan for 400 Mb/s ports\nsrc,dst,value\nA,B,2.5\nB,A,0.5\n",
        "src,dst,traffic\nA,B,2.5G\nB,A,500 Mbps\n",
        "src,dst,traffic,unit\nA,B,2.5,Gbps\nB,A,500,Mbps\n",
        "demand id,from,to,km,Gb/s\n1,A,B,70,2\n2,B,A,70,0.5\n3,A,B,70,0.5\n4,A,A,0,9\n",
        "from,to,Gb/s\nA,B,2.5\nA,B,-\nB,A,0.5\nB,A,\nB,A,0\n",
        "A,B,2.5\nB,A,0.5\n",
        "A -> B 2.5\nB->A: 0.5\n",
        "A - B: 2.5 Gb/s\nB → A: 500 Mb/s\n",
        "src,dst,traffic\n,,-\nA,B,2.5\nB,A,0.5\n",
        "from,to,2025,2030\nA,B,2.5,9\nB,A,0.5,9\n",
    ],
)
def test_a_list_of_demands_brings_its_nodes(read, text):
    result = read(demands=text)
    assert (result.names, result.demands) == (["A", "B"], [("A", "B", 2.5), ("B", "A", 0.5)])


def test_the_traffic_unit_serves_where_none_is_stated(read):
    assert "taken as Gb/s" in read(demands="from,to,traffic\nA,B,5\n").warnings
    mega = {"traffic_unit": UNITS["Mb/s"]}
    assert read(demands="from,to,traffic\nA,B,5\n", **mega).demands == [("A", "B", 0.005)]


@pytest.mark.parametrize(
    ("text", "gbps", "warning"),
    [
        ("from,to,Tbps\nA,B,5\n", 0.005, "in Tb/s, but it was read in Mb/s"),
        ("Tbps,A,B\nA,0,5\nB,0,0\n", 0.005, "in Tb/s, but it was read in Mb/s"),
        ("from,to,traffic\nA,B,5 Tb/s\n", 5000, "Mb/s was not used"),
        (",A,B\nA,0,5 Tb/s\nB,0,0\n", 5000, "Mb/s was not used"),
    ],
)
def test_the_traffic_unit_outranks_a_heading_but_not_a_cell(read, text, gbps, warning):
    result = read(demands=text, traffic_unit=UNITS["Mb/s"])
    assert result.demands == [("A", "B", gbps)]
    assert warning in result.warnings


@pytest.mark.parametrize(
    "text", ['A,B,"1,250"\nB,C,7', "A;B;1,250\nB;C;7", "A;B;1.250\nB;C;7", "A B 1.250\nB C 7"]
)
def test_an_unsettled_number_is_refused(refusal, text):
    assert "row 1, column C" in (message := refusal(text))
    assert "1250 or as 1.25" in message


def test_the_file_or_the_user_settles_a_number(read):
    assert read("A;B;1,250\nB;C;7,5").links[0][2] == 1.25
    assert read("A;B;1.250\nB;C;7,5").links[0][2] == 1250
    assert read("A;B;1,250\nB;C;7", decimal=".").links[0][2] == 1250
    assert read("A,B,1.250\nB,C,7").links[0][2] == 1.25
    assert "decimal point" in read("A\tB\t1.253\nB\tC\t7").warnings
    assert read("from;to;km;loss\nA;B;1,250;0,2").links[0][2] == 1.25


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("A,B,5\n\nB,C,far", ["row 4, column C", "'far' is not a number"]),
        ("A,B,-5", ["row 2", "-5"]),
        ("A,B,NaN", ["row 2", "'NaN'"]),
        ("A,B,2e9", ["row 2", "1,000,000,000"]),
        ("A,B,5 Gb/s", ["row 2", "no unit here"]),
        ("A,B,5\nB,C,12,5", ["row 3", "4 cells"]),
        ("A,B,5\n,C,7", ["row 3, column A", "blank"]),
        ("A,B,5\nC", ["row 3, column B", "blank"]),
        ('A,B,5\n"B,C,7\nC,D,8\n', ["line 3", "quote"]),
        ("", ["holds no links"]),
    ],
)
def test_a_bad_row_is_named(refusal, rows, words):
    message = refusal("from,to,km\n" + rows)
    assert [word for word in words if word not in message] == []


def test_a_separator_inside_a_cell_is_noticed(refusal):
    assert "row 1: the row has 4 cells" in refusal("New York Boston 350\nBoston Chicago 1500\n")
    assert "row 2: the row has 5 cells" in refusal("from,to,km,note\nA,B,1,250,new\n")


def test_half_a_number_in_a_spare_column_is_noticed(read, refusal):
    assert "row 2, column C: the comma of '1,250'" in refusal("from,to,km,note\nA,B,1,250\nB,C,7,")
    assert "2,5 (row 2)" in read("from,to,km,note\nA,B,2,5\nB,C,7,old").warnings
    assert "1,250 (row 1)" in read("A,B,1,250\nB,C,2,300\nC,D,700").warnings


@pytest.mark.parametrize(
    ("rows", "warned"),
    [
        ("A,B,1,250\nB,C,7,", True),  # no other row has a cost
        ("A,B,2,400\nB,C,900,120\nC,D,750,300", True),  # 2,400 km is more like the others than 2
        ("A,B,12,050\nB,C,9,120", True),  # no cost starts with a zero
        ("A,B,1,250\nB,C,7,3", False),
        ("A,B,40,100\nB,C,500,400\nC,D,700,200", False),
        ("A,B,2,100\nB,C,900,100\nC,D,750,100", False),
    ],
)
def test_half_a_number_in_a_column_of_figures_is_noticed(read, rows, warned):
    assert ("(row 2)" in read("from,to,km,cost\n" + rows).warnings) == warned


def test_too_many_demands_are_refused_before_they_are_read(read, refusal, monkeypatch):
    monkeypatch.setitem(MAX_COUNTS, "demands", 2)
    rows = "from,to,Gb/s\nA,B,1\nB,A,1\na,b,1\nA,A,1\nA,C,0\n#C,B,1\n"
    assert read(demands=rows).demands == [("A", "B", 2), ("B", "A", 1)]
    assert "limit of 2" in refusal(demands=rows + "A,B,no number\nB,C,0.5\n")


def test_degrees_with_minutes_and_seconds(read, refusal):
    text = "city;lat;lon\nA;48°51′N;3° 42' 36\" W\nB;-0°30′;10,5° E\n"
    positions = [value for n in read(nodes=text).project.nodes for value in (n.lon, n.lat)]
    assert positions == pytest.approx([-3.71, 48.85, 10.5, -0.5])
    for latitude in ("48°61′N", "48°51′E", "-48°S"):
        assert "row 2, column B" in refusal(nodes=f"city;lat;lon\nA;{latitude};3\n")


def test_positions_in_metres_and_latitude_first(read):
    node = read(nodes="name,x (m),y (m)\nA,1500,-2000\n").project.nodes[0]
    assert (node.x, node.y) == (1.5, -2)
    node = read(nodes="Paris,48.85,2.35\nTokyo,35.68,139.69\n").project.nodes[0]
    assert (node.lon, node.lat) == (2.35, 48.85)


def test_a_missing_column_is_named(refusal):
    assert "no column for 'From'" in refusal("to,km\nA,5\nB,7\n")
    assert "no column for 'Traffic'" in refusal(demands="from,to,km\nA,B,5\n")
    assert "--nodes" in refusal("name,lon,lat\nA,1,2\n")


def test_odd_names_are_kept(read):
    result = read("from,to,km\nNA,007,1\n7,null,2\n'=1+1,Total,3\n'tis,1e3,4\nTotal,-,5")
    assert result.names == ["NA", "007", "7", "null", "=1+1", "Total", "'tis", "1e3", "-"]


def test_names_with_spaces_between_wide_gaps(read):
    text = "From        To       km\nNew York    Boston   350\nBoston      San Jose 4300\n"
    assert read(text.replace("Jose ", "Jose  ")).names == ["New York", "Boston", "San Jose"]


def test_directions_pair_up_and_their_faults_are_said(read):
    result = read("0 1 80\n1 0 80\n1 2 90\n2 1 115\n2 3 70\n3 3 5\n0 1 60\n1 0 60\n")
    assert result.links == [("0", "1", 80), ("1", "2", 90), ("2", "3", 70), ("0", "1", 60)]
    for words in ("1 - 2 (90 and 115 km)", "two-way links: 2 - 3", "self-loop"):
        assert words in result.warnings


def test_a_capacity_is_no_length(read):
    result = read("from,to,capacity\nA,B,400\n")
    assert (result.links, result.origins) == ([("A", "B", 100)], ["estimate"])


@pytest.mark.parametrize(
    "text",
    [
        "name,lon,lat\nOslo,10.75,59.912\nLima,-77,-12\n",
        "Latitude;Longitude;City;Population\n59,912;10,75;Oslo;7\n-12;-77;Lima;9\n",
        "id,label,lat,long\n1,Oslo,59.912°,10.75°\n2,Lima,-12,-77\n",
        "name,lat,lon\nOslo,59.912° N,10.75 E\nLima,12S,77W\n",
        "Oslo 10.75 59.912\nLima -77 -12\n",
    ],
)
def test_a_list_of_nodes(read, text):
    nodes = read(nodes=text).project.nodes
    assert [(n.name, n.lon, n.lat) for n in nodes] == [("Oslo", 10.75, 59.912), ("Lima", -77, -12)]


@pytest.mark.parametrize(
    "names",
    [
        ["Oslo", "New York", "Rio de Janeiro"],
        ["Node 1", "Node 2"],
        ["Site A", "Site B"],
        ["New York", "San Jose"],
    ],
)
@pytest.mark.parametrize("header", ["", "Name\n"])
def test_nodes_with_names_alone(read, names, header):
    assert read(nodes=header + "\n".join(names)).names == names


def test_bad_positions_are_refused(refusal):
    assert "swapped" in refusal(nodes="name,lon,lat\nTokyo,35.7,139.7\n")
    assert "both or neither" in refusal(nodes="name,lon,lat\nTokyo,35.7,\n")


@pytest.mark.parametrize(
    "text",
    [
        "name,gbps,power (W),reach_km\n100G,100,150,1200\n400G,400,1500,\nTotal,500,1650,1200\n",
        "Reach;Line rate;Power\n1200 km;100G;150 W\nunlimited;400G;1,5 kW\n",
        "Rate (Gb/s)\tPower (kW)\tMax distance (m)\n100\t0.15\t1200000\n400\t1.5\t-\n",
    ],
)
def test_a_list_of_rates_in_watts(read, text):
    result = read(rates=text)
    assert result.rates == [("100G", 100, 150, 1200), ("400G", 400, 1500, None)]
    assert result.project.power_unit == "W"


def test_bad_rates_are_refused(refusal):
    assert "row 2" in refusal(rates="name,gbps,power\nA,0,1\n")
    assert "two rates" in refusal(rates="name,gbps,power\nA,1,1\nA,2,2\n")


def test_separators_in_a_cell_of_several_lines_do_not_count(read):
    text = 'from,to,km,note\nA,B,5,"dug\tup;\nin\tMay;\n"\nB,C,7,"on\tpoles;\nsince\t2020;"\n'
    assert read(text).links == [("A", "B", 5), ("B", "C", 7)]


def test_a_skipped_row_is_called_a_row(read):
    assert "no traffic stated: row 3." in read(demands="from,to,Gb/s\nA,B,1\nB,A,\n").warnings


@pytest.mark.parametrize(
    "text",
    [
        "Ash\t\tBirch\t5\nCedarwood\tAsh\t7\nAsh\t\tDale\t9\n",
        "Ash  Birch\t5\nCedarwood\tAsh  7\nAsh\tDale\t9\n",
    ],
)
def test_tabs_that_only_line_columns_up(read, text):
    assert read(text).links == [("Ash", "Birch", 5), ("Cedarwood", "Ash", 7), ("Ash", "Dale", 9)]


def test_a_weight_of_1_is_no_length(read):
    assert read("from,to,weight\nA,B,1\nB,C,1\n").origins == ["estimate"] * 2


def test_power_for_each_gigabit(read):
    assert read(rates="name,Gb/s,Power (W/Gbps)\nR,400,0.05\n").rates == [("R", 400, 20, None)]


def test_counted_nodes_and_links_by_their_numbers(read):
    result = read("2\n1 Ash 10.5 0.5\n2 Birch 11.5 0.5\n1\n1 2 130\n")
    assert (result.links, result.project.nodes[1].lon) == ([("Ash", "Birch", 130)], 11.5)


def test_a_link_may_say_where_its_ends_are(read):
    assert read("from,to,From lat,From lon,To lat,To lon\nA,B,0,10,0,11\n").links == [
        ("A", "B", 111.2)
    ]


def test_light_is_no_power_drawn(refusal):
    assert "no column for 'Power'" in refusal(rates="name,Gb/s,Power (dBm)\nR,400,1\n")


def test_dated_orders_add_up_and_years_do_not(read):
    rows = "".join(f"{2020 + n},A,B{n % 6},{n}\n" for n in range(12))
    assert read(demands="date,from,to,Gb/s\n" + rows).project.traffic()["A", "B1"] == 1 + 7
    assert read(demands="year,from,to,Gb/s\n" + rows).project.traffic()["A", "B1"] == 7
