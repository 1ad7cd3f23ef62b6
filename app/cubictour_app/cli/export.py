"""Draw a graph as a figure, convert it to another format, or write its tour, as the extension of OUT says."""

import argparse
import itertools
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import cubictour as ct

from .. import layout
from ..figures import FIGURE_FORMATS, MOVING_FORMATS, Style, save_pages
from ..layout.units import Points
from . import common, figures
from .answering import Subject, add_path_options
from .common import ANSWERED, STOPPED, complain, format_weight, printable
from .outputs import check_output
from .reading import add_reading_options, reading_options

DOCUMENT = ".cubictour"
CATALOGUE_EXTENSIONS = (".g6", ".s6", ".d6")
_ALONE = object()
LAYOUTS = {
    "auto": layout.auto_layout,
    "stress": layout.stress_layout,
    "planar": layout.tutte_layout,
    "symmetric": layout.symmetric_layout,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    what = "a graph file, a mesh file (its dual), - for standard input, or example:NAME"
    parser.add_argument("input", metavar="INPUT", help=what)
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help=_choices())
    parser.add_argument("--tour", action="store_true", help="draw or write a cheapest tour")
    parser.add_argument("--any", action="store_true", help="like --tour, but settle for any tour, which is faster")
    parser.add_argument("--index", type=int, metavar="K", help="take graph K, from 0, of a file with several")
    what = "place the vertices anew; auto places only those without a position, and circle follows a tour"
    parser.add_argument("--layout", choices=[*LAYOUTS, "circle"], help=what)
    add_path_options(parser)
    # Alone, --to is short for --tour, as it was before paths.
    parser._option_string_actions["--to"].nargs = "?"
    parser._option_string_actions["--to"].const = _ALONE
    common.add_time_limit(parser)
    common.add_threads(parser)
    common.add_memory(parser)
    common.add_seed(parser)
    add_reading_options(parser)
    figures.add_figure_options(parser)
    parser.set_defaults(force=[], forbid=[])


def run(args: argparse.Namespace) -> int:
    if args.target is _ALONE:
        args.target, args.tour = None, True
    kind = _kind_of_output(args.output, _asks_for_tour(args))
    _check_figure_options(kind, args)
    check_output(args.output, args.input)
    graphs = _with_notices(_chosen_graphs(args.input, args.index, reading_options(args)), args.input)
    if kind == "graph" and not args.layout and _extension(args.output) in CATALOGUE_EXTENSIONS:
        return _finish(args.output, ct.write_graphs(graphs, args.output), ANSWERED)
    graph = next(graphs)
    if next(graphs, None) is not None:
        raise ct.InputError(
            f"{args.input} holds several graphs. Pick one with --index K, or convert them all to .g6, .s6 or .d6."
        )
    return _export(Subject(args.input, args.index or 0, graph, args), kind)


def _export(subject: Subject, kind: str) -> int:
    graph, args = subject.graph, subject.args
    needs_tour = kind == "tour" or args.layout == "circle" or args.draw == "walk"
    cycle, status = _solve(subject) if needs_tour or _asks_for_tour(args) else (None, ANSWERED)
    if cycle is None and needs_tour:
        complain(f"{args.output} was not written, as it needs a {_noun(subject)}.")
        return status
    if args.layout:
        place = (
            partial(layout.circle_layout, cycle=cycle) if cycle and args.layout == "circle" else LAYOUTS[args.layout]
        )
        graph = _placed(graph, place(graph))
    if kind == "tour" and cycle:
        ct.write_tour(graph, cycle, args.output)
        return _finish(args.output, (), status)
    document = _document(args.input)
    if kind == "graph":
        return _finish(args.output, _convert(graph, document, args.output), status)
    pages, listed = figures.pages(subject, figures.scene_of(graph, document), cycle)
    return _finish(args.output, save_pages(pages, args.output, figures.figure_style(args)), max(status, listed))


def _asks_for_tour(args: argparse.Namespace) -> bool:
    """A path asks for the cheapest, unless it only says what `--draw` is about."""
    ends = args.source is not None or args.target is not None
    return bool(args.tour or args.any or ((args.path or ends) and not args.draw))


def _placed(graph: ct.Graph, positions: Points) -> ct.Graph:
    columns = (graph.labels, graph.ends, graph.weights, graph.states, positions)
    return ct.Graph.from_arrays(*columns, name=graph.name, directed=graph.directed, weight_name=graph.weight_name)


def _document(source: str) -> ct.Document:
    """What a document of the app holds besides its graph; for any other input, nothing."""
    path = Path(source)
    return ct.Document.read(path) if _extension(path) == DOCUMENT and path.is_file() else ct.Document()


def _convert(graph: ct.Graph, document: ct.Document, path: Path) -> tuple[str, ...]:
    if document.graph is not None and _extension(path) == path.suffix.lower() == DOCUMENT:
        replace(document, graph=graph).write(path)
        return ()
    coloured = bool(document.vertex_colours or document.edge_colours)
    return ct.write_graph(graph, path) + (f"The colours are left out; a plain {DOCUMENT} file keeps them.",) * coloured


def _check_figure_options(kind: str, args: argparse.Namespace) -> None:
    """A web page shows the walk unless told otherwise."""
    extension = args.output.suffix.lower()
    args.draw = args.draw or ("walk" if extension == ".html" else None)
    if figures.figure_style(args) != Style() and kind != "figure":
        raise ct.InputError(f"{args.output.name} is no figure, so the options for figures do not apply to it.")
    formats = FIGURE_FORMATS if args.draw == "cycles" else MOVING_FORMATS
    if args.draw and extension not in formats:
        raise ct.InputError(f"--draw {args.draw} writes a file that ends in one of {', '.join(formats)}.")


def _kind_of_output(path: Path, with_tour: bool) -> str:
    """One of figure, tour and graph. It is settled first, so that a wrong name costs no solving time."""
    extension = _extension(path)
    if path.suffix.lower() in {*FIGURE_FORMATS, *MOVING_FORMATS}:
        return "figure"
    if extension == ".tour" or (extension == ".csv" and with_tour):
        return "tour"
    if not any(kind.writable and extension in kind.extensions for kind in ct.graph_formats()):
        raise ct.InputError(f"Cannot tell what to write from the name {path.name}. It should be {_choices()}.")
    if with_tour:
        raise ct.InputError(f"A {extension} file cannot hold a tour. Write a figure, a .tour or a .csv file.")
    return "graph"


def _extension(path: Path) -> str:
    return Path(re.sub(r"\.(gz|xz|bz2)$", "", path.name.lower())).suffix


def _choices() -> str:
    graphs = " ".join(kind.extensions[0] for kind in ct.graph_formats() if kind.writable)
    pictures = " ".join(FIGURE_FORMATS | MOVING_FORMATS)
    return f"a figure ({pictures}), a graph ({graphs}) or a tour (.tour, or .csv with --tour)"


def _chosen_graphs(source: str, index: int | None, reading: dict[str, Any]) -> Iterator[ct.Graph]:
    graphs = ct.read_graphs(source, **reading)
    if index is None:
        return graphs
    for number, graph in enumerate(graphs if index >= 0 else ()):
        if number == index:
            return iter([graph])
    raise ct.InputError(f"{source} has no graph number {index}; they are numbered from 0.")


def _with_notices(graphs: Iterator[ct.Graph], source: str) -> Iterator[ct.Graph]:
    """Print each distinct notice of the reader once."""
    seen: set[str] = set()
    for graph in graphs:
        for notice in itertools.filterfalse(seen.__contains__, graph.notices):
            complain(f"{source}: {notice}")
            seen.add(notice)
        yield graph


def _solve(subject: Subject) -> tuple[ct.Cycle | None, int]:
    """The tour, if there is one, and the exit status. Prints what was found."""
    any_will_do, noun = subject.args.any, _noun(subject)
    with subject.solver_options() as options:
        result = (ct.find_cycle if any_will_do else ct.shortest_tour)(subject.graph, **options)
    stopped = result.status == ct.Status.STOPPED
    if result.cycle:
        tour = (
            f"Stopped; the best {noun} so far" if stopped else f"The {noun}" if any_will_do else f"The cheapest {noun}"
        )
        print(f"{tour} costs {format_weight(result.cycle.cost)}.")
    else:
        print(f"Stopped before a {noun} was found." if stopped else f"No {noun}: {printable(result.reason)}.")
    return result.cycle, STOPPED if stopped else ANSWERED


def _noun(subject: Subject) -> str:
    return "path" if subject.noun == "path" else "tour"


def _finish(path: Path, warnings: tuple[str, ...], status: int) -> int:
    for warning in warnings:
        complain(f"{path}: {warning}")
    print(f"Wrote {printable(path)}")
    return status
