"""Print the graphs of some catalogues that meet conditions, as graph6 or sparse6."""

import argparse
import sys
from collections.abc import Iterable
from contextlib import closing
from typing import Any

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

    def catch_up(progress: ct.Progress | None = None) -> None:
        nonlocal told
        sys.stdout.flush()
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
                _print(selection, args.json)
        except ct.CubicTourError as error:
            if not selection.examined or isinstance(error, ct.InputError | ct.MethodError):
                raise
            cause = "Stopped" if isinstance(error, ct.StoppedError) else str(error).rstrip(".")
            complain(f"{cause}. This selection covers only the first {selection.examined:,} graphs.")
            return STOPPED
        finally:
            catch_up()
    if not selection.examined:
        complain("There are no graphs in the input.")
    return ANSWERED


def _print(selection: Iterable[Any], as_json: bool) -> None:
    if not as_json:
        sys.stdout.writelines(found.line + "\n" for found in selection)
        return
    for source, number, line, vertices, edges, notices in selection:
        size = {"vertices": vertices, "edges": edges}
        common.print_json({"file": source, "index": number, **size, "graph": line, "notices": notices})
