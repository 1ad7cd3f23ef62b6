import json
import signal
import subprocess
import sys
from decimal import Decimal

import pytest

import cubictour as ct
from cubictour_app.cli.main import main

SQUARE = "source,target,weight,state\na,b,1,\nb,c,2,\nc,d,3,\nd,a,4,\na,c,9,\nb,d,9,\n"
COMMAND = [sys.executable, "-m", "cubictour_app"]


@pytest.fixture
def square(tmp_path):
    path = tmp_path / "square.csv"
    path.write_text(SQUARE)
    return str(path)


@pytest.fixture
def ask(capsys):
    def run(*words, status=0):
        assert main([*words, "--json"]) == status
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


def test_info(ask, square):
    keys = {"file": square, "index": 0, "vertices": 4, "edges": 6, "max_degree": 3, "notices": []}
    assert ask("info", square) == [keys]


def test_tour(ask, square):
    (answer,) = ask("tour", square)
    assert (answer["status"], answer["cost"], answer["lower_bound"]) == ("optimal", 10, 10)
    assert (answer["tour"], answer["tour_edges"]) == (["a", "b", "c", "d"], [0, 1, 2, 3])
    assert ask("tour", square, "--force", "a", "c")[0]["cost"] == 22
    assert ask("tour", square, "--forbid", "a", "b")[0]["cost"] == 24


def test_none_is_an_answer(ask):
    (answer,) = ask("find", "example:petersen")
    assert answer["status"] == "none"
    assert "tour" not in answer


def test_list_closes_with_the_count(ask):
    *cycles, closing = ask("list", "example:dodecahedron")
    assert (len(cycles), closing["count"], closing["status"]) == (30, "30", "counted")
    assert ask("list", "example:dodecahedron", "--start", "28", "--limit", "5")[:-1] == cycles[28:]
    drawn = ask("list", "example:dodecahedron", "--random", "4", "--seed", "1")[:-1]
    assert len(drawn) == 4
    assert all(cycle in cycles for cycle in drawn)


def test_a_count_of_thousands_of_digits(ask, tmp_path):
    ring = [(v, (v + 1) % 15_000) for v in range(15_000)]
    ct.write_graph(ct.Graph(ring * 2), tmp_path / "doubled.csv")
    assert Decimal(ask("count", str(tmp_path / "doubled.csv"))[0]["count"]) == 2**15_000


def test_a_time_limit_gives_status_3(ask):
    assert ask("count", "example:sphere", "--time-limit", "0.05", status=3)[0]["status"] == "stopped"


def test_a_bad_input_does_not_cost_the_others_their_answers(capsys, square):
    assert main(["count", "missing.g6", square]) == 2
    output = capsys.readouterr()
    assert "missing.g6" in output.err
    assert "3 Hamiltonian cycles" in output.out


def test_labels_cannot_drive_the_terminal(capsys, tmp_path):
    ct.write_graph(ct.Graph([("\x1b[2J", "b"), ("b", "c d"), ("c d", "\x1b[2J")]), tmp_path / "odd.cubictour")
    assert main(["find", str(tmp_path / "odd.cubictour")]) == 0
    assert '\\x1b[2J b "c d"' in capsys.readouterr().out


def test_a_mistyped_command_gets_a_suggestion(capsys):
    with pytest.raises(SystemExit) as exit_status:
        main(["cuont", "example:petersen"])
    assert exit_status.value.code == 2
    assert "did you mean 'count'" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and pipes")
@pytest.mark.parametrize(("interrupt", "status"), [(True, 3), (False, 0)])
def test_an_endless_listing_ends_cleanly_on_ctrl_c_or_a_closed_pipe(interrupt, status):
    words = [*COMMAND, "list", "example:grid-10x10"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline()
        if interrupt:
            process.send_signal(signal.SIGINT)
            assert "stopped; at least" in process.stdout.read()
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (status, "")
