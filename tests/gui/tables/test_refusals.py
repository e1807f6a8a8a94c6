"""A refused entry moves no later typing, loses nothing, and can be put right with a click."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QLocale, Qt

from lipto_engine import Demand, Lightpath, LineRate, Link, Node, Project
from lipto_engine.model import Period

NORWAY = Project(nodes=map(Node, ["Oslo", "Bergen", "Trondheim", "Gdańsk"]))


@pytest.fixture
def norway(user):
    user.document.open(NORWAY)
    return user


@pytest.fixture
def language():
    before = QLocale()
    yield lambda name: QLocale.setDefault(QLocale(name))
    QLocale.setDefault(before)


@pytest.mark.parametrize(("tab", "kind"), [("Demands", Demand), ("Links", Link)])
@pytest.mark.parametrize("end", ["\n", "\t"])
@pytest.mark.parametrize("first", ["Olso\tBergen\t30", "Oslo\tOslo\t30", "Oslo\t\t30"])
def test_a_refused_row_never_shifts_the_next(norway, tab, kind, end, first):
    end = "\t\t" if (kind, end) == (Link, "\t") else end  # past the length's origin
    norway.turn_to(tab)

    norway.type(f"{first}{end}Oslo\tTrondheim\t50\nBergen\tOslo\t7\n")

    rows = getattr(norway.project, tab.lower())
    assert rows == (kind("Oslo", "Trondheim", 50), kind("Bergen", "Oslo", 7))
    assert norway.refusal.startswith("Not added: O")


def test_a_stroked_letter_matches_its_plain_one(user):
    user.document.open(Project(nodes=map(Node, ["Bodø", "Łódź"])))
    user.turn_to("Demands")
    user.type("Bodo\tlodz\t5\n")
    assert user.project.demands == (Demand("Bodø", "Łódź", 5),)


def test_each_suggestion_of_a_refused_row_can_be_accepted(norway):
    norway.turn_to("Demands")
    norway.type("Olso\tBregen\t30\nOslo\tGdansk\t50\n")

    norway.remedy("Use Oslo")
    norway.remedy("Use Bergen")

    assert norway.project.demands == (Demand("Oslo", "Gdańsk", 50), Demand("Oslo", "Bergen", 30))
    assert not norway.refusal
    norway.type("Bergen\tOslo\t1\n")
    assert [demand.gbps for demand in norway.project.demands] == [50, 30, 1]


def test_a_refused_row_can_be_edited_again(norway):
    norway.turn_to("Demands")
    norway.type("Oslo\tBergen\tlots\n")

    norway.remedy("Edit")
    norway.type("9\n")

    assert (norway.project.demands, norway.refusal) == ((Demand("Oslo", "Bergen", 9),), "")


@pytest.mark.parametrize("matrix", [False, True])
def test_a_refused_cell_never_takes_the_next_value(user, matrix):
    user.turn_to("Demands")
    if matrix:
        user.tool("Matrix")
    user.click(0, 2)

    user.type("x\n4\n")

    assert [d.gbps for d in user.project.demands] == ([10, 2.5, 4] if matrix else [10, 4, 100])
    assert "'x' is not a number" in user.refusal


def test_a_suggestion_finds_its_cell_after_a_sort(user):
    user.turn_to("Demands")
    user.click(0, 1)
    user.type("Cedra\n")
    user.sort_by(2)

    user.remedy("Use Cedar")

    assert user.project.demands[0] == Demand("Ash", "Cedar", 10)


def test_a_paste_offers_the_name_and_both_readings(norway):
    norway.turn_to("Demands")
    norway.paste("Olso\tBergen\t1,250\nBergen\tOlso\t2,500")

    norway.remedy("Use Oslo")
    assert [b.text() for b in norway.page.notice.buttons] == ["&Use 1250", "Use 1.250", "Dismiss"]
    norway.remedy("Use 1250")

    assert norway.project.traffic() == {("Oslo", "Bergen"): 1250, ("Bergen", "Oslo"): 2500}


@pytest.mark.parametrize(("locale", "gbps"), [("en_GB", 1250), ("de_DE", 1.25)])
def test_a_typed_comma_is_read_by_the_locale(norway, language, locale, gbps):
    language(locale)
    norway.turn_to("Demands")

    norway.type("Oslo\tBergen\t1,250\nBergen\tOslo\t1.250\n")

    assert [demand.gbps for demand in norway.project.demands] == [gbps, 1.25]


def test_typing_goes_to_the_table_and_tab_leaves_it(user):
    user.turn_to("Demands")
    user.control("f")
    user.turn_to("Links")
    user.turn_to("Demands")

    user.type("Ash\tCedar\t5\n")

    assert (user.page.filter.text(), user.project.demands[-1].gbps) == ("", 5)
    user.click(0, 1)
    user.type("\t")
    assert (user.view.hasFocus(), user.view.currentIndex().column()) == (True, 2)
    user.type("\t")
    assert not user.view.hasFocus()
    user.click(1, 0)
    user.press(Qt.Key.Key_Backtab)
    assert not user.view.hasFocus()


def test_edits_keep_the_keys_of_version_2(user):
    link = Link("A", "B", 5, risks=("duct",))
    demand = Demand("A", "B", 4, max_ms=3, protected=False, by_period=(4, 2))
    rate = LineRate("R", 10, 1, regenerator_power=2, slots=3)
    user.document.open(
        Project(
            nodes=[Node("A"), Node("B"), Node("Hut", router=False)],
            links=[link],
            demands=[demand, Demand("A", "B", 1, max_ms=2, protected=False)],
            rates=[rate],
            periods=[Period("day", 12), Period("night", 12)],
            installed=[Lightpath(("A", "B"), "R")],
        )
    )

    for tab, cell, text in (
        ("Nodes", (2, 0), "Shed"),
        ("Links", (0, 2), "6"),
        ("Rates", (0, 0), "S"),
    ):
        user.turn_to(tab)
        user.click(*cell)
        user.type(f"{text}\n")
    user.turn_to("Demands")
    user.tool("Matrix")
    user.click(0, 1)
    user.type("8\n")
    user.panel.traffic_actions[2].trigger()  # Mirror

    project, merged = (
        user.project,
        replace(demand, gbps=8, max_ms=2, by_period=(8, 4.8)),
    )  # the sum, (5, 3), grows as 5 does to 8
    assert (project.nodes[2], project.links[0]) == (Node("Shed", router=False), replace(link, km=6))
    assert (project.rates[0], project.installed[0].rate) == (replace(rate, name="S"), "S")
    assert project.demands == (merged, replace(merged, source="B", target="A"))
