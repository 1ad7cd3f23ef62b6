import re
import threading
from xml.etree import ElementTree

import numpy as np
import pytest

import cubictour as ct
from cubictour_app.figures import Page, Style, save_pages
from cubictour_app.figures.composing import Album
from cubictour_app.figures.series import cycle_sheets, walk_pages, with_cycle
from cubictour_app.figures.shapes import bounds
from cubictour_app.scene import Mark, Scene

CUBE = ct.read_graph("example:cube")
SVG = "{http://www.w3.org/2000/svg}"

pytestmark = pytest.mark.usefixtures("qapp")


def test_pages_share_one_frame_and_hold_their_captions():
    scene, small = Scene.of(CUBE), Scene.of(ct.Graph(["ab"]))
    pages = [Page([scene, scene], "Short", {"a guess": [Mark.GUESSED]}), Page([scene, small], "W" * 150 + " word" * 60)]
    first, second = Album(pages, Style())
    assert first.size == second.size and np.array_equal(first.vertices, second.vertices)
    for figure in (first, second):
        low, high = bounds(figure.shapes)
        assert (low >= 0).all() and (high <= figure.size).all()
    assert "".join(second.shapes[-1].lines).replace(" ", "") == pages[1].caption.replace(" ", "")


def test_an_animation_shows_each_frame_in_its_turn(tmp_path):
    pages = walk_pages(Scene.of(CUBE), ct.find_cycle(CUBE).cycle)
    save_pages(pages, tmp_path / "walk.svg")
    root = ElementTree.parse(tmp_path / "walk.svg").getroot()
    groups, frames = {f"#{group.get('id')}": group for group in root.find(f"{SVG}defs")}, root.findall(f"{SVG}g")
    times = [list(map(float, frame[0].get("keyTimes").split(";")[1:])) for frame in frames]
    assert [start for start, _ in times] == [0, *(stop for _, stop in times[:-1])] and times[-1][1] == 1
    used = [[groups[use.get("href")] for use in frame[1:]] for frame in frames]
    walked = [
        sum(len(group) for group in own if group.get("stroke") == "#0072b2" and group.get("fill") == "none")
        for own in used
    ]
    assert walked == list(range(9))


def test_labels_and_titles_cannot_run_in_a_web_page(tmp_path):
    graph = ct.Graph([("</svg><script>", "b"), ("b", "</svg><script>")], name="</title><script>{x}")
    save_pages(walk_pages(Scene.of(graph), ct.find_cycle(graph).cycle), tmp_path / "walk.html")
    assert (tmp_path / "walk.html").read_text().count("<script>") == 1


def test_sheets_hold_every_cycle_once(tmp_path):
    graph = ct.read_graph("example:dodecahedron")
    sheets = cycle_sheets(Scene.of(graph), ct.cycles(graph))
    assert len({frozenset(scene.overlay.edges[Mark.TOUR]) for sheet in sheets for scene in sheet.scenes}) == 30
    for name in ("all.pdf", "all.svg"):
        save_pages(sheets, tmp_path / name)
    assert (tmp_path / "all.pdf").read_bytes().count(b"/MediaBox") == len(sheets) == 2
    assert len(re.findall(r'id="tour(_\d+)?"', (tmp_path / "all.svg").read_text())) == 30
    petersen = ct.read_graph("example:petersen")
    assert cycle_sheets(Scene.of(petersen), ct.cycles(petersen))[0].caption == "There is no Hamiltonian cycle."


def test_a_path_marks_its_ends_and_what_it_misses():
    scene = Scene.of(ct.Graph(["ab", "cb", "cd"]))
    marks = with_cycle(scene, ct.Cycle(("c", "b", "a"), (1, 0), 2)).overlay.vertices
    assert [marks[mark].tolist() for mark in (Mark.START, Mark.END, Mark.MISSED)] == [[2], [0], [3]]


def test_a_refusal_or_a_stop_leaves_an_older_file_whole(tmp_path):
    pages, cancel = [Page([Scene.of(CUBE)])] * 2, threading.Event()
    cancel.set()
    for name, error in (("old.png", ct.InputError), ("old.pdf", ct.StoppedError)):
        (tmp_path / name).write_text("old")
        with pytest.raises(error):
            save_pages(pages, tmp_path / name, cancel=cancel)
        assert (tmp_path / name).read_text() == "old"
