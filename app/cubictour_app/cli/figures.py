"""The options of `export` that concern figures, and the pages that they ask for."""

import argparse
import itertools
from typing import Any

import cubictour as ct

from ..figures import Page, Style
from ..figures.pages import BACKGROUNDS
from ..figures.series import MOST_CYCLES, cycle_sheets
from ..scene import Scene
from ..steps.scenes import step_pages
from . import common

TRACED = {"steps": "tour", "list-steps": "list"}
MOST_STEPS = 500
PLAIN_STYLE = Style(labels=True, weights=True, maths=False)


def add_figure_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("figures")
    what = (
        "walk: the tour, edge by edge; steps, list-steps: the paper's search for a cheapest tour or for all cycles; "
        "these give pages in .pdf, and play in .html or .svg; cycles: a sheet of all cycles"
    )
    group.add_argument("--draw", choices=["walk", *TRACED, "cycles"], help=what)
    what = f"draw at most N steps (default: {MOST_STEPS}) or cycles (default: {MOST_CYCLES})"
    group.add_argument("--most", type=int, metavar="N", help=what)
    group.add_argument("--width", type=float, metavar="CM", help="the printed width (default: at most 16 cm a side)")
    group.add_argument("--background", choices=BACKGROUNDS, help="the paper (default: white)")
    group.add_argument("--greyscale", "--grayscale", action="store_true", help="use no colour")
    group.add_argument("--no-labels", action="store_true", help="leave the labels out")
    group.add_argument("--no-weights", action="store_true", help="leave the weights out")
    group.add_argument("--maths", action="store_true", help="set labels such as v_1 as mathematics")


def figure_style(args: argparse.Namespace) -> Style:
    if args.most is not None and args.most < 1:
        raise ct.InputError(f"--most is {args.most}; it must be at least 1.")
    background = args.background or BACKGROUNDS[0]
    return Style(args.width, background, args.greyscale, not args.no_labels, not args.no_weights, maths=args.maths)


def traced_pages(graph: ct.Graph, scene: Scene, args: argparse.Namespace) -> list[Page]:
    with common.interruptible() as cancel:
        limit = args.most or MOST_STEPS
        steps = ct.trace_search(graph, task=TRACED[args.draw], limit=limit, time_limit=args.time_limit, cancel=cancel)
    if steps[-1].rule == "limit":
        common.complain(f"Only the first {len(steps):,} steps are drawn. --most N draws more.")
    return step_pages(scene, steps)


def sheets(graph: ct.Graph, scene: Scene, args: argparse.Namespace, options: dict[str, Any]) -> tuple[list[Page], int]:
    """The sheets of cycles, and the exit status."""
    most = args.most or MOST_CYCLES
    with common.interruptible() as cancel:
        listing = ct.cycles(graph, limit=most + 1, cancel=cancel, **options)
        cycles = list(listing)
    summary = listing.summary()
    stopped, total = summary.status == ct.Status.STOPPED, summary.count if summary.status == ct.Status.COUNTED else None
    if stopped and not cycles:
        raise ct.StoppedError(f"Stopped before any was found; {args.output} was not written.")
    if stopped or len(cycles) > most:
        advice = "Stopped" if stopped else "--most N draws more"
        common.complain(f"Only the first {min(len(cycles), most):,} are drawn. {advice}.")
    return cycle_sheets(scene, itertools.islice(cycles, most), total), common.STOPPED if stopped else common.ANSWERED
