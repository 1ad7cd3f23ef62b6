import os
import re
import subprocess
import sys

import numpy as np
import pytest

import cubictour as ct
from cubictour_app.cli.main import main

WEIGHTED = "source,target,weight\na,b,1\nb,c,1\nc,d,1\nd,a,9\na,c,2\nb,d,2\n"


@pytest.fixture
def export(tmp_path, monkeypatch, capsys, qapp):
    """Run the command in a folder with two inputs, and return its status and all that it prints."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "k4.csv").write_text(WEIGHTED)
    (tmp_path / "two.g6").write_text("C~\nIheA@GUAo\n")
    return lambda line: (main(["export", *line.split()]), "".join(capsys.readouterr()))


def test_a_figure_shows_the_cheapest_tour_only_when_asked(export, tmp_path):
    assert export("k4.csv -o k4.svg --tour") == (0, "The cheapest tour costs 6.\nWrote k4.svg\n")
    assert 'id="tour"' in (tmp_path / "k4.svg").read_text()
    assert export("k4.csv -o k4.svg") == (0, "Wrote k4.svg\n")
    assert 'id="tour"' not in (tmp_path / "k4.svg").read_text()


def test_to_alone_is_still_short_for_tour(export):
    assert export("k4.csv --to -o k4.svg") == export("k4.csv -o k4.svg --to") == export("k4.csv -o k4.svg --tour")
    assert "cheapest path" in export("k4.csv -o k4.svg --to d")[1]


def test_pixels_need_no_display(tmp_path):
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "QT_" not in name}
    script = "import sys; from cubictour_app.cli.main import main; sys.exit(main())"
    command = [sys.executable, "-c", script, "export", "example:cube", "--any", "-o", tmp_path / "cube.png"]
    assert subprocess.run(command, env=bare, check=False).returncode == 0
    assert (tmp_path / "cube.png").read_bytes().startswith(b"\x89PNG")


def test_without_a_tour_the_figure_is_drawn_but_no_tour_file(export, tmp_path):
    status, said = export("example:petersen -o p.tikz --tour")
    assert status == 0 and said.startswith("No tour: ") and (tmp_path / "p.tikz").exists()
    assert "not written" in export("example:petersen -o p.tour")[1] and not (tmp_path / "p.tour").exists()


def test_a_time_limit_gives_status_3(export):
    status, said = export("example:random-cubic-200-1 -o big.tour --time-limit 0")
    assert status == 3 and said.startswith("Stopped")


def test_csv_is_the_graph_or_with_tour_its_tour(export, tmp_path):
    export("k4.csv -o graph.csv")
    export("k4.csv -o tour.csv --tour")
    export("k4.csv -o k4.tour")
    assert [len((tmp_path / name).read_text().splitlines()) for name in ("graph.csv", "tour.csv")] == [7, 5]
    assert "TOUR_SECTION" in (tmp_path / "k4.tour").read_text()


def test_conversion_warns_of_what_is_lost(export):
    status, said = export("k4.csv -o k4.g6")
    assert status == 0 and "no weights" in said and ct.read_graph("k4.g6").edge_count == 6


def test_a_catalogue_is_converted_whole_or_picked_from(export):
    export("two.g6 -o all.s6.xz")
    export("two.g6 -o second.graphml --index 1")
    assert [graph.vertex_count for graph in ct.read_graphs("all.s6.xz")] == [4, 10]
    assert ct.read_graph("second.graphml").vertex_count == 10


def test_a_layout_is_kept_by_formats_with_positions(export):
    export("example:cube -o ring.cubictour --layout circle")
    radii = np.hypot(*ct.read_graph("ring.cubictour").positions.T)
    assert np.allclose(radii, radii[0])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("two.g6 -o out.svg", "several graphs"),
        ("two.g6 -o out.csv", "several graphs"),
        ("two.g6 -o out.svg --index 2", "no graph number 2"),
        ("two.g6 -o out.g6 --index -1", "no graph number -1"),
        ("k4.csv -o out.bmp", ".svg"),
        ("k4.csv -o out.g6 --tour", "cannot hold a tour"),
        ("k4.csv -o k4.csv --tour", "the input itself"),
        ("k4.csv -o nowhere/out.svg", "no folder"),
        ("example:k5 -o out.svg --layout planar", "not planar"),
        ("missing.csv -o out.svg", "missing.csv"),
        ("k4.csv -o out.png --draw steps", ".pdf, .html, .svg"),
        ("k4.csv -o out.pdf --draw steps --path", "for paths"),
        ("k4.csv -o out.pdf --draw cycles --most 0", "at least 1"),
        ("k4.csv -o out.pdf --width nan", "from 1 to 200"),
        ("k4.csv -o out.g6 --greyscale", "no figure"),
        ("k4.csv -o out.svg --from z", "z"),
    ],
)
def test_refusals_name_the_cause_and_write_nothing(export, tmp_path, line, message):
    status, said = export(line)
    assert status == 2 and message in said
    assert len(list(tmp_path.iterdir())) == 2 and (tmp_path / "k4.csv").read_text() == WEIGHTED


def test_steps_become_pages_and_an_animation(export, tmp_path):
    count = len(ct.trace_search(ct.read_graph("k4.csv")))
    assert export("k4.csv -o steps.pdf --draw steps") == (0, "Wrote steps.pdf\n")
    assert (tmp_path / "steps.pdf").read_bytes().count(b"/MediaBox") == count
    status, said = export("example:petersen -o steps.html --draw list-steps --most 9")
    assert status == 0 and "Only the first 9 steps" in said
    page = (tmp_path / "steps.html").read_text()
    assert page.count("<animate ") == 9 and "Step 9 of 9+" in page


def test_a_web_page_walks_the_tour(export, tmp_path):
    assert export("k4.csv -o walk.html")[0] == 0
    assert "4 of 4 edges, cost 6" in (tmp_path / "walk.html").read_text()


def test_a_sheet_has_all_cycles_or_says_that_it_has_not(export, tmp_path):
    assert export("k4.csv -o all.svg --draw cycles") == (0, "Wrote all.svg\n")
    assert "All 3 Hamiltonian cycles" in (tmp_path / "all.svg").read_text()
    assert "Only the first 5 paths" in export("k4.csv -o some.tikz --draw cycles --path --most 5")[1]
    assert "The first 5 of" in (tmp_path / "some.tikz").read_text()


def test_paths_and_arcs_are_solved_and_drawn(export, tmp_path):
    assert export("k4.csv -o path.svg --from a --to c") == (0, "The cheapest path costs 4.\nWrote path.svg\n")
    assert 'id="path-ends"' in (tmp_path / "path.svg").read_text()
    assert export("k4.csv -o arcs.svg --directed --tour --layout circle")[1].startswith("The cheapest tour costs 12.")
    assert 'id="tour-heads"' in (tmp_path / "arcs.svg").read_text()


def test_the_style_options_reach_the_figure(export, tmp_path):
    export("k4.csv -o bare.svg --width 5.08 --background transparent --no-labels --no-weights --greyscale --tour")
    figure = (tmp_path / "bare.svg").read_text()
    assert 'width="144.00pt"' in figure and not re.search("paper|<text", figure)
    assert all(len(set(bytes.fromhex(colour))) == 1 for colour in re.findall('"#(......)"', figure))


def test_the_colours_of_a_document_are_drawn_and_kept_or_missed(export, tmp_path):
    ct.Document(graph=ct.read_graph("k4.csv"), vertex_colours={1: "#123456"}).write("painted.cubictour")
    export("painted.cubictour -o painted.svg")
    assert 'fill="#123456"' in (tmp_path / "painted.svg").read_text()
    export("painted.cubictour -o tidy.cubictour --layout symmetric")
    assert ct.Document.read("tidy.cubictour").vertex_colours == {1: "#123456"}
    assert "colours are left out" in export("painted.cubictour -o plain.graphml")[1]
