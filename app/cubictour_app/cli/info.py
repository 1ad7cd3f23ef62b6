"""Describe graphs: their size, degrees and edge states, and on request their properties."""

import argparse
import math

import cubictour as ct

from . import common
from .answering import Subject, add_inputs, answer_each
from .common import ANSWERED, STOPPED


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_inputs(parser)
    what = "add girth, connectivity, planar, bipartite, automorphisms, hamiltonian, traceable, hypohamiltonian and "
    parser.add_argument("--properties", action="store_true", help=what + "circumference")
    common.add_time_limit(parser)
    common.add_threads(parser)
    common.add_memory(parser)


def run(args: argparse.Namespace) -> int:
    return answer_each(args, _answer)


def _answer(subject: Subject) -> int:
    graph, args = subject.graph, subject.args
    lines = [] if args.json else [_describe(graph)]
    if not args.properties:
        subject.report("".join(lines), max_degree=graph.max_degree)
        return ANSWERED
    options = {name: getattr(args, name) for name in ("time_limit", "threads", "memory")}
    with common.interruptible() as cancel, common.progress_line() as progress:
        found = ct.graph_properties(graph, progress=progress, cancel=cancel, **options)
    args.interrupted = cancel.is_set()
    lines += [f"{name}: {_word(found.get(name))}" for name in ct.PROPERTIES]
    keys = {name: None if value == math.inf else value for name, value in found.items()}
    stopped = [name for name in ct.PROPERTIES if name not in found]
    subject.report("\n  ".join(lines), max_degree=graph.max_degree, **keys, undecided=stopped)
    return STOPPED if stopped else ANSWERED


def _word(value: float | None) -> str:
    if value is None:
        return "stopped before it was known"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "infinite, since there is no cycle" if value == math.inf else f"{value:,}"


def _describe(graph: ct.Graph) -> str:
    parts = [f"{graph.vertex_count:,} vertices", f"{graph.edge_count:,} {'arcs' if graph.directed else 'edges'}"]
    degrees = set(graph.degrees.tolist())
    if degrees:
        low, high = min(degrees), max(degrees)
        parts.append(f"degree {high}" if low == high else f"degrees {low} to {high}")
    for state in (ct.EdgeState.FORCED, ct.EdgeState.FORBIDDEN):
        if marked := int((graph.states == state).sum()):
            parts.append(f"{marked:,} {state.name.lower()}")
    if (graph.weights != 1).any():
        parts.append(f"weights {graph.weights.min()} to {graph.weights.max()}")
    return ", ".join(parts)
