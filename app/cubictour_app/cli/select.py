"""Print the graphs of some catalogues that meet conditions, as graph6 or sparse6."""

import argparse
import json
import sys
from contextlib import closing

import cubictour as ct

from . import common
from .census import add_streaming_options, streaming_options
from .common import ANSWERED, STOPPED, complain


def add_arguments(parser: argparse.ArgumentParser) -> None:
    names = ", ".join(("vertices", "edges", "cycles", *ct.PROPERTIES))
    what = f"conditions that must all hold, such as 'girth>=5 not planar', on {names}; may be repeated"
    parser.add_argument("--where", required=True, action="append", metavar="TEXT", help=what)
    add_streaming_options(parser)


def run(args: argparse.Namespace) -> int:
    told = 0
    lines: list[str] = []

    def catch_up(progress: ct.Progress | None = None) -> None:
        """Print what has come since the last report of progress, in one write."""
        nonlocal told
        text = "\n".join([*lines, ""])
        lines.clear()
        print(text, end="", flush=True)
        for notice in selection.notices[told:]:
            complain(notice)
        told = len(selection.notices)
        if progress and (progress.stage != "select" or not sys.stdout.isatty()):  # else it would garble the lines
            show(progress)

    with common.interruptible() as cancel, common.progress_line() as show:
        options = streaming_options(args)
        selection = ct.select_graphs(args.inputs, ", ".join(args.where), progress=catch_up, cancel=cancel, **options)
        try:
            with closing(selection):
                for found in selection:
                    lines.append(_json_line(*found) if args.json else found.line)
        except ct.CubicTourError as error:
            if not selection.examined or isinstance(error, ct.InputError | ct.MethodError):
                raise
            catch_up()
            cause = "Stopped" if isinstance(error, ct.StoppedError) else str(error).rstrip(".")
            complain(f"{cause}. This selection covers only the first {selection.examined:,} graphs.")
            return STOPPED
        finally:
            catch_up()
    if not selection.examined:
        complain("There are no graphs in the input.")
    return ANSWERED


def _json_line(file: object, index: int, line: str, vertices: int, edges: int, notices: tuple[str, ...]) -> str:
    size = {"vertices": vertices, "edges": edges}
    return json.dumps({"file": str(file), "index": index, **size, "graph": line, "notices": notices})
