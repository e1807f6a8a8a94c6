import io
import re
import warnings
from dataclasses import replace

import pytest
from matplotlib import font_manager, image
from pypdf import PdfReader

from lipto_engine.drawing import View
from lipto_engine.errors import InputError
from lipto_engine.exporters.image import ImageOptions, export_image, image_bytes, map_figure
from lipto_engine.model import Demand, Flow, Lightpath, Link, Node, Plan, Project

NAMES = "$a_$", "<script>", "Αθήνα"
PROJECT = Project(
    name="R&D $x^$",
    nodes=(Node(NAMES[0], 0, 0), Node(NAMES[1], 400, 0), Node(NAMES[2], 400, 300)),
    links=(Link(*NAMES[:2], 400), Link(*NAMES[1:], 300)),
    demands=(Demand(NAMES[0], NAMES[2], 70),),
)
PLAN = Plan(
    method="rounding",
    power=4.8,
    lower_bound=4,
    status="feasible",
    lightpaths=(Lightpath(NAMES, "40G", 2),),
    flows=(Flow(NAMES[::2], 70),),
)


def test_a_png_has_the_size_and_resolution_asked_for(tmp_path):
    options = ImageOptions(width_mm=127, height_mm=76.2, dpi=110)  # 5 by 3 inches

    assert export_image(PROJECT, PLAN, tmp_path / "map.PNG", options) == []
    assert image.imread(tmp_path / "map.PNG").shape[:2] == (330, 550)


def test_a_pdf_has_names_totals_legend_and_scale_as_text():
    content, _ = image_bytes(PROJECT, PLAN, "pdf")
    (page,) = PdfReader(io.BytesIO(content)).pages
    text = page.extract_text()

    expected = (
        *NAMES,
        PROJECT.name,
        "Total power 4.8 units",
        "could still be saved",
        "×2, 4.8 units",
    )
    assert [words for words in expected if words not in text] == []
    assert re.search(r"\d+ km", text)
    assert page.mediabox.width == pytest.approx(180 / 25.4 * 72, abs=0.5)


@pytest.mark.parametrize("view", View)
def test_each_view_makes_the_same_svg_every_time_and_no_markup_of_a_name(view):
    first, second = (image_bytes(PROJECT, PLAN, "svg", ImageOptions(view=view))[0] for _ in "12")

    assert first == second and b"<svg" in first and b"<script" not in first


def test_the_scale_bar_is_true_to_the_map():
    axes = map_figure(PROJECT, None, ImageOptions())[0].axes[0]
    km = float(axes.texts[-1].get_text().removesuffix(" km"))
    bar = axes.collections[-1].get_segments()[0]
    link = next(
        c
        for c in axes.collections
        if len(c.get_paths()) == 2 and len(c.get_paths()[0]) == 2 and c.get_linewidth()[0] > 1
    )

    a, b = link.get_segments()[0]
    assert (bar[-1, 0] - bar[0, 0]) / km == pytest.approx((b[0] - a[0]) / 400)


@pytest.mark.parametrize("lowest_x", [0, 400])
def test_the_scale_bar_takes_the_corner_that_has_no_node(lowest_x):
    nodes = Node("A", lowest_x, 0), Node("B", 400 - lowest_x, 300)
    project = Project(nodes=nodes, links=(Link("A", "B", 500),))
    axes = map_figure(project, None, ImageOptions())[0].axes[0]

    at_the_left = axes.texts[-1].get_position()[0] < sum(axes.get_xlim()) / 2
    assert at_the_left == (lowest_x == 400)


def test_a_script_without_a_font_gets_one_warning_that_names_the_font(monkeypatch):
    bundled = [font for font in font_manager.fontManager.ttflist if font.name == "DejaVu Sans"]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", bundled)
    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    project = Project(nodes=(Node("東京", 0, 0), Node("おおさか", 9, 9), Node("दिल्ली", 0, 9)))

    with warnings.catch_warnings(action="error"):
        _, notes = image_bytes(project, None, "png", ImageOptions(dpi=40))

    assert len(notes) == 2
    assert "Noto Sans Devanagari" in notes[0]
    assert '"東京" and 1 more' in notes[1] and "Noto Sans CJK" in notes[1]


def test_names_that_find_no_room_are_reported():
    nodes = [Node(f"A rather long name {n}", n % 8, n // 8) for n in range(64)]

    _, notes = image_bytes(Project(nodes=nodes), None, "svg", ImageOptions(width_mm=60))

    assert re.fullmatch(r"The map has no room for \d+ node names\..*", *notes)


@pytest.mark.parametrize("project", [Project(), Project(canvas="map"), replace(PROJECT, rates=())])
def test_a_bare_project_is_drawn(project):
    assert image_bytes(project, None, "png", ImageOptions(dpi=30))[0].startswith(b"\x89PNG")


def test_an_oversized_image_is_refused_and_the_old_file_kept(tmp_path):
    (path := tmp_path / "map.png").write_bytes(b"old")

    with pytest.raises(InputError, match="pixels"):
        export_image(PROJECT, PLAN, path, ImageOptions(width_mm=2000, dpi=2400))
    with pytest.raises(InputError, match="width"):
        ImageOptions(width_mm=float("nan"))
    assert path.read_bytes() == b"old"
