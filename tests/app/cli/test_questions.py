"""Paths, arcs, the cheapest few, longest cycles and exports on the command line."""

import csv
import gzip
import json

import pytest

import cubictour as ct
from cubictour_app.cli.main import main


@pytest.fixture
def answers(capsys):
    def call(*words, status=0):
        assert main([*map(str, words), "--json"]) == status
        output = capsys.readouterr()
        return [json.loads(line) for line in output.out.splitlines()] or output.err

    return call


@pytest.fixture
def streets(tmp_path):
    path = tmp_path / "streets.csv"
    path.write_text('source,target,weight\na,b,1\nb,"c, d",2\n"c, d",e,3\ne,a,4\na,"c, d",5\nb,e,7\n')
    return path


def test_a_path_is_printed_from_its_first_end(answers, streets):
    (line,) = answers("tour", streets, "--from", "e", "--to", "a")
    assert (line["tour"], line["tour_edges"], line["cost"]) == (["e", "c, d", "b", "a"], [2, 1, 0], 6)
    assert answers("count", streets, "--path")[0]["count"] == "12"
    assert "no vertex 'z'" in answers("find", streets, "--to", "z", status=2)


def test_arcs_are_obeyed(answers, streets):
    assert answers("count", streets, "--directed")[0]["count"] == "1"
    assert "no arc from 'b' to 'a'" in answers("find", streets, "--directed", "--force", "b", "a", status=2)


def test_the_text_speaks_of_paths(capsys):
    for command, text in [("find", "found a path"), ("tour", "cheapest path"), ("count", "120 Hamiltonian paths")]:
        assert main([command, "example:petersen", "--path"]) == 0
        assert text in capsys.readouterr().out


def test_cheapest_first_with_notices_in_every_line(answers, streets):
    lines = answers("list", streets, "--cheapest", "--memory", "100M")
    assert [line.get("cost") for line in lines] == [10, 16, 18, None]
    assert all(line["notices"] == [] for line in lines)


def test_longest(answers, capsys):
    (line,) = answers("longest", "example:petersen")
    assert (line["status"], len(line["tour"]), len(line["missed"]), line["upper_bound"]) == ("optimal", 9, 1, 9)
    assert main(["longest", "example:petersen", "--path"]) == 0
    assert "the longest path has 10 of the 10 vertices" in capsys.readouterr().out
    assert answers("longest", "example:petersen", "--time-limit", 0, status=3)[0]["status"] == "stopped"


def test_short_forms_of_older_flags_still_work(answers):
    (line,) = answers("count", "example:cube", "--me", "branch-reduce", "--no")
    assert (line["method"], line["count"]) == ("branch-reduce", "6")
    assert answers("count", "example:cube")[0]["count"] == "6"


def test_a_range_is_exported_in_each_format(answers, streets, tmp_path):
    def export(name):
        (line,) = answers("list", streets, "--cheapest", "--start", 1, "--limit", 2, "-o", tmp_path / name)
        assert (line["written"], line["count"]) == (2, "3")
        data = (tmp_path / name).read_bytes()
        return (gzip.decompress(data) if name.endswith(".gz") else data).decode().splitlines()

    assert export("out.txt.gz") == ['a b e "c, d"', 'a e b "c, d"']
    assert list(csv.reader(export("out.csv")))[1] == ["16", "0 5 2 4", "a", "b", "e", "c, d"]
    assert [json.loads(line)["cost"] for line in export("out.jsonl")] == [16, 18]
    assert export("out.tour")[-4:] == ["1 2 4 3 -1", "1 4 2 3 -1", "-1", "EOF"]


def test_a_refused_export_writes_nothing(answers, streets, tmp_path):
    (tmp_path / "two.g6").write_text("C~\nC~\n")
    assert "holds several" in answers("list", tmp_path / "two.g6", "-o", tmp_path / "out.txt", status=2)
    assert "must end in" in answers("list", streets, "-o", tmp_path / "out.png", status=2)
    assert "the input itself" in answers("list", streets, "-o", streets, status=2)
    cube = ct.read_graph("example:cube")
    with pytest.raises(ct.InputError, match="not one of this graph"):
        ct.write_cycles(ct.read_graph(streets), ct.cycles(cube), tmp_path / "out.txt")
    assert not list(tmp_path.glob("out*"))


def test_up_to_symmetry(answers):
    line, summary = answers("list", "example:dodecahedron", "--up-to-symmetry")
    assert (line["class_size"], summary["status"], summary["count"], summary["classes"]) == ("30", "counted", "30", 1)
    *lines, _ = answers("list", "example:cube", "--path", "--up-to-symmetry")
    line, summary = answers("list", "example:cube", "--path", "--up-to-symmetry", "--start", 1, "--limit", 1)
    assert (line, summary["status"]) == (lines[1], "found")


@pytest.mark.parametrize("flag", ["--random", "--up-to-symmetry"])
def test_every_listing_gives_the_simple_reason(answers, flag):
    (plain,), (other,) = (answers("list", "example:grid-3x3", *flags) for flags in ([], [flag]))
    assert (other["count"], other["reason"]) == ("0", plain["reason"])


def test_the_limit_bounds_random_draws_too(answers):
    assert len(answers("list", "example:dodecahedron", "--random", 5, "--limit", 2)[:-1]) == 2
