import os
import shlex
import subprocess
import sys

import pytest

LAUNCH = "import sys; from cubictour_app.launch import launch; sys.exit(launch(*sys.argv[1:]))"
FINDER = """
import sys
from PySide6.QtCore import QUrl
from PySide6.QtGui import QFileOpenEvent
from cubictour_app.window.tabs import Tabs
from cubictour_app import launch

def request_next(app):
    app.sendEvent(app, QFileOpenEvent(QUrl.fromLocalFile(sys.argv.pop(1)))) if sys.argv[1:] else app.exit()

def run(app, source, run=launch._run):
    Tabs.add = lambda self, editor: (print(editor.document.name), request_next(app))
    request_next(app)
    return run(app, source)

launch._run = run
launch.launch()
"""
DISPLAY_NAMES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


def launched(*arguments, script=LAUNCH, **environment):
    kept = {name: value for name, value in os.environ.items() if name not in DISPLAY_NAMES}
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(command, env=kept | environment, capture_output=True, text=True, timeout=120)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_it_shows_a_command_that_works(capsys):
    from cubictour_app.cli.main import main

    done = launched()
    assert done.returncode == 2 and "no display" in done.stderr
    command = next(shlex.split(line) for line in done.stderr.splitlines() if line.startswith("    cubictour"))
    assert main(command[1:]) == 0
    assert "20" in capsys.readouterr().out


def test_an_unusable_display_is_explained_and_does_not_abort():
    done = launched("my graph.csv", QT_QPA_PLATFORM="no-such-platform")
    assert done.returncode == 2
    assert "no-such-platform" in done.stderr and "cubictour tour 'my graph.csv'" in done.stderr


def test_files_from_the_macos_finder_open_before_and_after_the_window_is_up(tmp_path):
    paths = [tmp_path / f"{name}.csv" for name in ("early", "late")]
    for path in paths:
        path.write_text("a,b\nb,c\nc,a\n")
    done = launched(*paths, script=FINDER, QT_QPA_PLATFORM="offscreen", XDG_CONFIG_HOME=str(tmp_path))
    assert done.stdout.split() == ["early", "late"]
