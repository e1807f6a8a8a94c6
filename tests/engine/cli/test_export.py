"""`lipto export` and `lipto analyse`."""

from dataclasses import replace

import highspy
import pytest
from PIL import Image
from pypdf import PdfReader

from lipto_engine import load, save, save_plan
from lipto_engine.cli.main import main
from lipto_engine.exporters import FORMATS
from lipto_engine.exporters.declaration import ExportFormat
from lipto_engine.model import Equipment, LineRate
from tests.engine.analysis.plans import solved, square, with_rules


@pytest.fixture
def lipto(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save(square(), "solved.lipto")
    save(replace(square(), plan=None), "bare.lipto")
    save_plan(square().plan, "good.json")
    save_plan(replace(square().plan, power=1), "bad.json")

    def run(command):
        status = main(command.split(), open_window=None)
        out, err = capsys.readouterr()
        return status, " ".join(out.split()), err

    return run


def test_an_image_has_the_size_asked_for(lipto):
    assert lipto("export solved.lipto --out a.PNG --width 127 --height 76.2 --dpi 100")[0] == 0
    with Image.open("a.PNG") as image:
        assert image.size == (500, 300)


def test_a_pdf_is_the_report_unless_the_map_alone_is_asked_for(lipto):
    lipto("export bare.lipto --plan good.json --out report.pdf --sections routing,rules")
    lipto("export bare.lipto --plan good.json --out map.pdf --map-only --view load")

    assert [entry.title for entry in PdfReader("report.pdf").outline] == [
        *("Summary", "Rules and service", "Routing")
    ]
    assert len(PdfReader("map.pdf").pages) == 1


def test_without_a_plan_it_says_so(lipto):
    status, _, err = lipto("export bare.lipto --out a.xlsx")

    assert status == 0
    assert "There is no plan" in err


@pytest.mark.parametrize(("flag", "optimum"), [("", 1), ("--no-bypass", 2)])
def test_the_programme_solves_to_the_optimum(lipto, flag, optimum):
    rates = (LineRate("10G", 10, 1),)
    save(solved([("AB", 1), ("BC", 1)], [("ABC", "10G", 1)], [("AC", 9)], rates=rates), "l.lipto")
    lipto(f"export l.lipto --out a.lp {flag}")
    highs = highspy.Highs()
    highs.silent()

    highs.readModel("a.lp")
    highs.run()

    assert highs.getObjectiveValue() == pytest.approx(optimum)


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("export solved.lipto --plan bad.json --out a.csv", 1, "adds up to 7"),
        ("export solved.lipto --out a.docx", 2, ".docx is not a format"),
        ("export solved.lipto --out a.pdf --dpi 300", 2, "--map-only"),
        ("export solved.lipto --out a.graphml --view load", 2, "Give logical"),
        ("export solved.lipto --out a.png --dpi 0", 2, "resolution in dpi is 0"),
        ("export solved.lipto --out a/a.csv", 2, "Create the folder"),
        ("export solved.lipto --out a.csv --table wavelengths", 2, "no wavelength grid"),
        ("export bare.lipto --out a.csv --table cuts", 2, "Solve the project first"),
        ("export solved.lipto --out a.csv --table recovery", 2, "has no recovery"),
        ("export solved.lipto --out a.pdf --sections powr", 2, "no section 'powr'"),
        ("export solved.lipto --out a.xlsx --sections all", 2, "It is for .pdf, .html"),
        ("export solved.lipto --out a.kml", 2, "position in degrees"),
        ("analyse solved.lipto --risk duct", 2, "names no risk"),
        ("analyse solved.lipto --out a.lipto", 2, "Give --reach"),
        ("analyse bare.lipto", 2, "holds no plan"),
        ("analyse bare.lipto --plan bad.json", 1, "adds up to 7"),
        ("analyse solved.lipto --wavelengths", 2, "--grid"),
        ("analyse solved.lipto --grid 0", 2, "for --grid is 0"),
        ("analyse solved.lipto --cut A C", 2, "'A' has links to B, D"),
        ("analyse solved.lipto --cut a B", 2, "Did you mean 'A'"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(lipto, tmp_path, command, status, message):
    given, out, err = lipto(command)

    assert (given, out) == (status, "")
    assert message in err
    assert not list(tmp_path.glob("a*"))


def test_analyse_shows_every_part(lipto):
    status, out, _ = lipto("analyse solved.lipto --grid 4")

    assert status == 0
    for text in ("transponders 7.00", "Ports Node 10G 40G", "2 of 4", "A B 100 2 2 42.0 2.0 40.0"):
        assert text in out


def test_analyse_shows_one_cut_alone(lipto):
    _, out, _ = lipto("analyse solved.lipto --cut B A")

    assert out.startswith("Cutting A – B takes down 2 lightpaths and hits 42 Gb/s.")
    assert "40 Gb/s, 80% of all traffic, is lost" in out
    assert "Ports" not in out


def test_analyse_shows_the_rules_and_a_risk(lipto):
    save(with_rules(), "rules.lipto")

    _, out, _ = lipto("analyse rules.lipto --rules --failures --risk bridge")

    for text in ("Fullest pair 55% 80% A → C", "1 would cut off traffic", "6.0 A → B → C"):
        assert text in out


def test_analyse_marks_a_shortfall_and_saves_the_derived_reach(lipto):
    pytest.importorskip("gnpy")
    rates = (LineRate("400G", 400, 1, required_osnr_db=27),)
    save(solved([("AB", 400)], [("AB", "400G", 1)], [], rates=rates), "far.lipto")

    _, out, _ = lipto("analyse far.lipto --signal --reach --out near.lipto")

    assert "falls short A → B" in out and "solve it again" in out
    assert load("near.lipto").rates[0].reach_km < 400


def test_a_declared_format_needs_nothing_else_to_be_a_command(lipto, monkeypatch, capsys):
    def write(request):
        request.path.write_text(request.project.name)
        return []

    monkeypatch.setitem(FORMATS, ".txt", ExportFormat(".txt", "Text", "just the name", write))

    assert lipto("export solved.lipto --out a.txt")[:2] == (0, "Wrote a.txt")
    with pytest.raises(SystemExit):
        lipto("export --help")
    assert "just the name" in capsys.readouterr().out


def test_another_grid_is_refused_where_it_would_change_the_power(lipto):
    save(square(equipment=Equipment(0, 1, 80, 4)), "amplified.lipto")

    assert lipto("analyse amplified.lipto --wavelengths --grid 4")[0] == 0
    assert "solve it again" in lipto("analyse amplified.lipto --grid 1")[2]
