"""The options of `export` that concern figures, and the pages that they ask for."""

import argparse
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

import cubictour as ct

from ..figures import Page, Style
from ..figures.pages import BACKGROUNDS
from ..figures.series import MOST_CYCLES, cycle_sheets, walk_pages, with_cycle
from ..scene import Scene
from ..scene.model import Colours
from ..steps.scenes import step_pages
from . import common
from .answering import Subject

TRACED = {"steps": "tour", "list-steps": "list", "split-steps": "tour"}
MOST_STEPS = 500


def add_figure_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("figures")
    what = (
        "walk: the tour, edge by edge; steps, list-steps: the paper's search for a cheapest tour or for all cycles; "
        "split-steps: as steps, splitting vertices of degree four; "
        "these give pages in .pdf, and play in .html or .svg; cycles: a sheet of all cycles"
    )
    group.add_argument("--draw", choices=["walk", *TRACED, "cycles"], help=what)
    what = f"draw at most N steps (default: {MOST_STEPS}) or cycles (default: {MOST_CYCLES})"
    group.add_argument("--most", type=int, metavar="N", help=what)
    group.add_argument("--width", type=float, metavar="CM", help="the printed width (default: at most 16 cm a side)")
    group.add_argument("--background", choices=BACKGROUNDS, default=BACKGROUNDS[0], help="the paper (default: white)")
    group.add_argument("--greyscale", "--grayscale", action="store_true", help="use no colour")
    group.add_argument("--no-labels", dest="labels", action="store_false", default=None, help="leave the labels out")
    group.add_argument("--no-weights", dest="weights", action="store_false", default=None, help="leave the weights out")
    group.add_argument("--maths", action="store_true", default=None, help="set labels such as v_1 as mathematics")


def figure_style(args: argparse.Namespace) -> Style:
    if args.most is not None and args.most < 1:
        raise ct.InputError(f"--most is {args.most}; it must be at least 1.")
    return Style(args.width, args.background, args.greyscale, args.labels, args.weights, maths=args.maths)


def scene_of(graph: ct.Graph, document: ct.Document) -> Scene:
    scene = Scene.of(graph)
    body = replace(
        scene.body,
        vertex_colours=_column(document.vertex_colours, graph.vertex_count),
        edge_colours=_column(document.edge_colours, graph.edge_count),
    )
    return replace(scene, body=body, maths=document.options.get("math_labels") is True)


def pages(subject: Subject, scene: Scene, cycle: ct.Cycle | None) -> tuple[list[Page], int]:
    """What `--draw` asks for, and the exit status."""
    draw = subject.args.draw
    if draw == "cycles":
        return _sheets(subject, scene)
    if draw in TRACED:
        return _traced(subject, scene), common.ANSWERED
    return walk_pages(scene, cycle) if cycle and draw else [Page([with_cycle(scene, cycle)])], common.ANSWERED


def _column(colours: Mapping[int, str], count: int) -> Colours:
    column = np.zeros(count, np.uint32)
    column[list(colours)] = [int("ff" + colour[1:], 16) for colour in colours.values()]
    return column


def _traced(subject: Subject, scene: Scene) -> list[Page]:
    if subject.noun == "path":
        raise ct.InputError("The steps are those of a search for cycles, so they cannot be drawn for paths.")
    with subject.solver_options() as options:
        taken = {name: options[name] for name in ("time_limit", "progress", "cancel")}
        taken["split"] = subject.args.draw == "split-steps"
        steps = ct.trace_search(
            subject.graph, task=TRACED[subject.args.draw], limit=subject.args.most or MOST_STEPS, **taken
        )
    if steps[-1].rule == "limit":
        common.complain(f"Only the first {len(steps):,} steps are drawn. --most N draws more.")
    return step_pages(scene, steps)


def _sheets(subject: Subject, scene: Scene) -> tuple[list[Page], int]:
    """The sheets of cycles, and the exit status."""
    with subject.solver_options() as options:
        listing = ct.cycles(subject.graph, **options)
        pages = cycle_sheets(scene, listing, subject.noun, subject.args.most or MOST_CYCLES)
    summary, drawn = listing.summary(), sum(len(page.scenes) for page in pages)
    if summary.status == ct.Status.STOPPED:
        common.complain(f"Stopped; only the first {drawn:,} {subject.noun}s are drawn.")
        return pages, common.STOPPED
    if summary.count > drawn:
        common.complain(f"Only the first {drawn:,} {subject.noun}s are drawn. --most N draws more.")
    return pages, common.ANSWERED
