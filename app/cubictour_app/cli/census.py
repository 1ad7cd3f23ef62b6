"""Count the Hamiltonian cycles of every graph in some catalogues, and sum up by order."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import cubictour as ct

from . import common
from .common import ANSWERED, STOPPED, complain
from .outputs import check_output
from .reading import add_reading_options, reading_options

_LISTED = 3
_HEADER = (
    *("vertices", "graphs", "non-Hamiltonian", "cycles"),
    *("most in a graph", "most on an edge", "2^floor(n/3)", "fewest in a graph"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_streaming_options(parser)
    what = "write the graphs without a cycle to OUT (.g6 or .s6)"
    parser.add_argument("--non-hamiltonian", type=Path, metavar="OUT", help=what)
    # These abbreviations would be ambiguous beside --no-edge.
    parser.add_argument("--n", "--no", dest="non_hamiltonian", type=Path, help=argparse.SUPPRESS)


def add_streaming_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="INPUT", help="a file of graphs, or - for standard input")
    common.add_json(parser)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="work on the Dask cluster at ADDRESS")
    common.add_time_limit(parser)
    common.add_threads(parser)
    common.add_memory(parser)
    add_reading_options(parser)


def streaming_options(args: argparse.Namespace) -> dict[str, Any]:
    settings = {name: getattr(args, name) for name in ("scheduler", "time_limit", "threads", "memory")}
    return settings | reading_options(args)


def run(args: argparse.Namespace) -> int:
    if args.non_hamiltonian is not None:
        check_output(args.non_hamiltonian, *args.inputs)
    options = {"non_hamiltonian": args.non_hamiltonian, **streaming_options(args)}
    with common.interruptible() as cancel, common.progress_line() as progress:
        rows = ct.take_census(args.inputs, progress=progress, cancel=cancel, **options)
    for notice in dict.fromkeys(notice for row in rows for notice in row.notices):
        complain(notice)
    if args.json:
        for row in rows:
            common.print_json(_record(row))
    elif rows:
        print(_table(rows), *_holders(rows), sep="\n")
    if not rows:
        complain("There are no graphs in the input.")
    elif rows[0].status == ct.Status.STOPPED:
        complain(f"Stopped: these figures cover only the first {sum(row.graphs for row in rows):,} graphs.")
        return STOPPED
    return ANSWERED


def _record(row: ct.CensusRow) -> dict[str, object]:
    """Counts of cycles are strings, since they outgrow the numbers of most JSON readers."""
    exact = ("total_cycles", "min_cycles", "max_cycles", "max_cycles_per_edge", "conjectured_bound")
    return vars(row) | {name: str(getattr(row, name)) for name in exact}


def _table(rows: Sequence[ct.CensusRow]) -> str:
    lines = [_HEADER, *(_cells(row) for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)


def _cells(row: ct.CensusRow) -> Sequence[str]:
    figures = (row.vertices, row.graphs, row.non_hamiltonian, row.total_cycles, row.max_cycles, row.max_cycles_per_edge)
    bound = f"{row.conjectured_bound:,}" if row.vertices < 120 else f"2^{row.vertices // 3}"
    return [*(f"{figure:,}" for figure in figures), bound, f"{row.min_cycles:,}"]


def _holders(rows: Sequence[ct.CensusRow]) -> list[str]:
    """The graphs that hold the records, and the verdict on the conjecture."""
    lines = []
    for row in rows:
        if row.max_cycles:
            lines += ["", f"{row.vertices:,} vertices"]
            lines += _listing("most cycles", row.max_cycles_reached_by, row.max_cycles_graphs[:_LISTED])
            per_edge = row.max_cycles_per_edge_graphs[:_LISTED]
            lines += _listing("most on an edge", row.max_cycles_per_edge_reached_by, per_edge)
        if 0 < row.min_cycles < row.max_cycles:
            lines += _listing("fewest cycles", row.min_cycles_reached_by, row.min_cycles_graphs[:_LISTED])
        if row.counterexamples:
            lines += _listing("BREAKS THE CONJECTURE", row.counterexamples, row.counterexample_graphs)
    if not any(row.counterexamples for row in rows):
        lines += ["", "No simple cubic graph here has an edge on more than 2^floor(n/3) Hamiltonian cycles."]
    return lines


def _listing(title: str, size: int, codes: Sequence[str]) -> list[str]:
    shown = [code if len(code) <= 1000 else f"{code[:60]}... (in full with --json)" for code in codes]
    part = f", the first {len(codes)}" if size > len(codes) else ""
    return [f"  {title} ({size:,} {'graph' if size == 1 else 'graphs'}{part}):", *(f"    {code}" for code in shown)]
