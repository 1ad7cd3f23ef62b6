"""Commands whose standard streams are closed or full."""

import json
import shlex
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses a shell's redirections")


def shell(words):
    command = f"{shlex.quote(sys.executable)} -m cubictour_app {words}"
    return subprocess.run(command, shell=True, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("count example:cube >&-", "Standard output is closed"),
        ("count example:cube >/dev/full", "No space left"),
        ("count - <&-", "tandard input"),
    ],
)
def test_an_unusable_stream_is_named(words, cause):
    done = shell(words)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert cause in done.stderr


def test_messages_stay_out_of_the_answers_when_standard_error_is_closed():
    done = shell("count missing.g6 example:cube --json 2>&-")
    assert (done.returncode, json.loads(done.stdout)["count"]) == (2, "6")
