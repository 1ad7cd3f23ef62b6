import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage

import cubictour as ct
from cubictour_app.figures import FIGURE_FORMATS, Page, Style, save_pages, scene_image
from cubictour_app.figures.composing import Album
from cubictour_app.figures.series import with_cycle
from cubictour_app.figures.tikz import escape
from cubictour_app.scene import Mark, Overlay, Scene
from cubictour_app.scene.lettering import as_formula
from cubictour_app.scene.palette import DARK, LIGHT
from tests.drawings import closest_pair

LABELS = ["a_b & c", "$x^2$", "</text><script>", r"\input{x}%"]
SQUARE = ct.Graph.from_arrays(
    LABELS,
    [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 1), (1, 0)],
    [2.5, -1, 3, 4, 5, 6, 7],
    [0, 1, 0, 0, 2, 0, 0],
    [(0, 0), (200, 0), (200, 200), (0, 200)],
    name="<name> & co",
)
TOUR = ct.Cycle(tuple(LABELS), (0, 1, 2, 3), 8.5)

pytestmark = pytest.mark.usefixtures("qapp")


def save_figure(graph, cycle, path):
    return save_pages([Page([with_cycle(Scene.of(graph), cycle)])], path)


def figure_image(graph):
    return scene_image(Scene.of(graph))


def saved(tmp_path, extension, graph=SQUARE, cycle=TOUR):
    save_figure(graph, cycle, path := tmp_path / f"figure{extension}")
    return path.read_bytes()


def compose(graph, cycle):
    [figure] = Album([Page([with_cycle(Scene.of(graph), cycle)])], Style())
    return figure


def pixels_of(image):
    """Blue, green, red and alpha."""
    return np.array(image.constBits()).reshape(image.height(), image.width(), 4)


def svg_groups(content):
    return {group.get("id"): list(group) for group in ElementTree.fromstring(content)}


def test_svg_holds_every_edge_once_and_the_labels_as_text(tmp_path):
    groups = svg_groups(saved(tmp_path, ".svg"))
    assert [len(groups[name]) for name in ("tour", "forced-tour", "plain", "forbidden")] == [3, 1, 2, 1]
    assert len(groups["tour-vertices"]) == 4
    assert [text.text for text in groups["side-labels"] if text.text] == LABELS
    weights = [text.text for name in ("tour-weights", "weights") for text in groups[name] if text.text]
    assert weights == ["2.5", "3", "4", "−1", "5", "6", "7"]
    assert len({path.get("d") for name in ("tour", "plain") for path in groups[name]}) == 5


def test_characters_that_xml_forbids_do_not_spoil_the_file(tmp_path):
    groups = svg_groups(saved(tmp_path, ".svg", ct.Graph([("a\x00\ud800", "two\nlines\uffff")]), None))
    assert [groups[name][-1].text for name in ("labels", "side-labels")] == ["a??", "two lines?"]
    assert "weights" not in groups and "tour" not in groups


def test_tikz_escapes_labels_and_has_y_pointing_up(tmp_path):
    picture = saved(tmp_path, ".tikz").decode()
    assert picture in saved(tmp_path, ".tex").decode()
    assert r"{a\textunderscore{}b \& c}" in picture and r"{\textbackslash{}input\{x\}\%}" in picture
    assert picture.count(r"\draw[tour] (v") == 3 and picture.count("controls") == 3
    heights = [float(y) for y in re.findall(r"\\coordinate \(v\d\) at \(.*, (.*)\)", picture)]
    assert heights[0] > heights[3]
    assert escape("#$^~--λΩé") == r"\#\$\textasciicircum{}\textasciitilde{}-{}-{}$\lambda$$\Omega$é"


def test_png_shows_the_tour_and_clips_nothing(tmp_path):
    image, scene = QImage.fromData(saved(tmp_path, ".png")), compose(SQUARE, TOUR)
    x, y = (0.7 * scene.vertices[2] + 0.3 * scene.vertices[3]) * image.width() / scene.size[0]
    assert image.pixelColor(round(x), round(y)) == QColor(LIGHT.tour)
    assert image.pixelColor(round(x), round(y)) != figure_image(SQUARE).pixelColor(round(x), round(y))
    pixels = pixels_of(image)
    assert pixels[[0, -1]].min() == pixels[:, [0, -1]].min() == 255


def test_pdf_is_one_page_cropped_to_the_figure(tmp_path):
    content, scene = saved(tmp_path, ".pdf"), compose(SQUARE, TOUR)
    [box] = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", content)
    assert [float(side) for side in box] == pytest.approx(np.multiply(scene.size, scene.points_per_pixel), abs=1)


@pytest.mark.parametrize("extension", FIGURE_FORMATS)
def test_graphs_with_next_to_nothing_in_them(tmp_path, extension):
    coincident = ct.Graph([(0, 1), (0, 1)], positions={0: (5, 5), 1: (5, 5)})
    for graph in (ct.Graph(), ct.Graph([(0, 0, 2)]), ct.Graph(vertices="ab"), coincident):
        content = saved(tmp_path, extension, graph, None)
        assert len(content) > 100 and not re.search(rb"\b(nan|inf)\b", content[:1000])


@pytest.mark.parametrize("unit", [1e-200, 0.01, 1, 1e3, 1e305])
def test_drawings_in_any_unit_come_out_at_a_readable_scale(unit):
    cube = ct.read_graph("example:cube")
    scene = compose(ct.Graph.from_arrays(8, cube.ends, positions=cube.positions * unit), None)
    assert closest_pair(scene.vertices) > 33 and max(scene.size) < 500


def test_a_large_graph_drops_its_labels_and_keeps_the_image_bounded():
    graph = ct.read_graph("example:grid-3x400")
    assert "labels" not in compose(graph, None).names and figure_image(graph).width() == 4000


@pytest.mark.parametrize(("name", "message"), [("figure.bmp", r"\.svg"), ("missing/figure.svg", "Cannot write")])
def test_a_bad_path_is_a_clear_error(tmp_path, name, message):
    with pytest.raises(ct.InputError, match=message):
        save_figure(SQUARE, None, tmp_path / name)
    assert not list(tmp_path.iterdir())


def drawn(scene, path):
    """What a file draws, without the date and identity that a PDF has."""
    save_pages([Page([scene])], path)
    content = path.read_bytes()
    return (
        b"".join(re.findall(rb"stream\r?\n(x.*?)endstream", content, re.DOTALL)) if path.suffix == ".pdf" else content
    )


@pytest.mark.parametrize("extension", [".svg", ".pdf", ".png", ".tikz"])
def test_every_overlay_reaches_the_figure_with_a_look_of_its_own(tmp_path, extension):
    scene = Scene.of(ct.Graph(["ab", "bc"], positions={"a": (0, 0), "b": (80, 0), "c": (160, 0)}))
    overlays = [Overlay({mark: [0]}, {mark: [1]}) for mark in Mark]
    overlays += [Overlay(), Overlay(groups=[[0, 1]]), Overlay(shares=np.array([0.5, 1]))]
    overlays.append(Overlay({Mark.GUESSED: [0], Mark.DELETED: [0]}))
    changes = [
        {"directed": True},
        {"start": 0, "finish": 2},
        {"vertex_colours": np.array([0, 0xFF123456, 0], np.uint32)},
        {"edge_colours": np.array([0xFF123456, 0], np.uint32)},
    ]
    scenes = [*map(scene.marked, overlays), *(replace(scene, body=replace(scene.body, **new)) for new in changes)]
    path = tmp_path / f"figure{extension}"
    assert drawn(scene, path) == drawn(scene, path)
    assert len({drawn(each, path) for each in scenes}) == len(scenes)


def test_a_long_label_stands_beside_its_vertex_and_leaves_the_others_inside(tmp_path):
    groups = svg_groups(saved(tmp_path, ".svg", ct.Graph([(1, 2), (2, "a long name " * 9)]), None))
    assert [text.text for text in groups["labels"]] == ["1", "2"]
    assert groups["side-labels"][-1].text == ("a long name " * 9).strip()
    assert {float(circle.get("r")) > 10 for circle in groups["vertices"]} == {True}


@pytest.mark.parametrize(
    ("label", "latex"),
    [
        ("v_1", "$v_{1}$"),
        ("$x_{i,j}^2$", "$x_{i,j}^{2}$"),
        (r"\alpha'^2_k", r"${\alpha '}_{k}^{2}$"),
        ("λ_12", r"$\lambda _{12}$"),
        ("new_york", r"new\textunderscore{}york"),
        ("v_1_2", r"v\textunderscore{}1\textunderscore{}2"),
        (r"$v_{\input}$", r"\$v\textunderscore{}\{\textbackslash{}input\}\$"),
    ],
)
def test_only_harmless_formulas_become_mathematics(label, latex):
    assert escape(as_formula(label)) == latex


def test_mathematics_is_an_option(tmp_path):
    pages = [Page([Scene.of(ct.Graph([("v_1", "v_2")]))])]
    for maths, latex, texts in ((False, r"{v\textunderscore{}1}", ["v_1", "v_2"]), (True, "{$v_{1}$}", list("v1v2"))):
        for name in ("a.tikz", "a.svg"):
            save_pages(pages, tmp_path / name, Style(maths=maths))
        assert latex in (tmp_path / "a.tikz").read_text()
        assert [text.text for text in svg_groups((tmp_path / "a.svg").read_bytes())["labels"]] == texts


def test_the_style_sets_size_paper_and_colours():
    scene = with_cycle(Scene.of(SQUARE), TOUR)
    scene = replace(scene, body=replace(scene.body, vertex_colours=np.array([0xFFFF0000, 0, 0, 0], np.uint32)))
    image = scene_image(scene, Style(width=20))
    assert image.width() / image.dotsPerMeterX() == pytest.approx(0.2, rel=0.01) and image.width() >= 2362
    assert pixels_of(scene_image(scene, Style(background="transparent")))[0, 0, 3] == 0
    assert scene_image(scene, Style(background="dark")).pixelColor(0, 0) == QColor(DARK.canvas)
    assert np.ptp(pixels_of(scene_image(scene, Style(greyscale=True)))[..., :3], axis=2).max() == 0
    [bare] = Album([Page([scene])], Style(labels=False, weights=False, tour=False))
    assert not [name for name in bare.names if re.search("label|weight|tour", name)]


def test_what_has_no_room_is_reported_and_a_wider_figure_has_room():
    pages = [Page([Scene.of(ct.read_graph("example:grid-2x200"))])]
    assert Album(pages, Style()).notices == (
        "The figure has no room for 400 labels. A greater width makes room for more.",
    )
    assert Album(pages, Style(width=150)).notices == ()
