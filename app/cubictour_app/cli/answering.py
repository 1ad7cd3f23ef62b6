"""The frame of the commands that answer once for each graph: their inputs, solver options and output lines."""

import argparse
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import cubictour as ct

from . import common
from .common import ANSWERED, BAD_INPUT, STOPPED, complain, print_json, printable
from .reading import add_reading_options, reading_options


@dataclass(frozen=True)
class Subject:
    """One graph of one input."""

    file: str
    index: int
    graph: ct.Graph
    args: argparse.Namespace

    @property
    def title(self) -> str:
        return f"{self.file} [{self.index}]" if self.index else self.file

    @property
    def noun(self) -> str:
        """What the command asks for."""
        args = self.args
        return "path" if args.path or args.source is not None or args.target is not None else "cycle"

    @property
    def notices(self) -> dict[str, object]:
        return {"notices": self.graph.notices}

    def report(self, text: str, **keys: object) -> None:
        """Print the answer: `keys` with --json, else `text`."""
        if self.args.json:
            size = {"vertices": self.graph.vertex_count, "edges": self.graph.edge_count}
            print_json({"file": self.file, "index": self.index, **size, **keys, **self.notices})
        else:
            print(f"{printable(self.title)}: {text}")

    def report_result(self, text: str, result: ct.TourResult | ct.CountResult, **keys: object) -> int:
        """Print a solver's answer, and return the exit status that it calls for."""
        headline, *details = text.split("\n")
        if result.reason:
            headline += f": {printable(result.reason)}"
            keys["reason"] = result.reason.message
        text = "\n  ".join([f"{headline} ({result.method}, {result.seconds:.3f} s)", *details])
        self.report(text, status=result.status, method=result.method, seconds=round(result.seconds, 6), **keys)
        return STOPPED if result.status == ct.Status.STOPPED else ANSWERED

    @contextmanager
    def solver_options(self) -> Iterator[dict[str, Any]]:
        """Yield the keyword arguments for a solving function. After Ctrl+C the command ends with the block."""
        args = self.args
        settings = ("method", "time_limit", "threads", "memory", "seed", "path")
        options = {name: getattr(args, name) for name in settings if name in args}
        options |= {"forced": self._edges(args.force), "forbidden": self._edges(args.forbid)}
        options |= {"source": self._label(args.source), "target": self._label(args.target)}
        with common.interruptible() as cancel, common.progress_line() as progress:
            yield {**options, "cancel": cancel, "progress": progress}
        args.interrupted = cancel.is_set()

    def _edges(self, pairs: list[list[str]]) -> list[list[object]]:
        return [list(map(self._label, pair)) for pair in pairs]

    def _label(self, name: str | None) -> object:
        return None if name is None else self._labels.get(name, name)

    @cached_property
    def _labels(self) -> dict[str, object]:
        return {str(label): label for label in self.graph.labels}


def add_inputs(parser: argparse.ArgumentParser) -> None:
    what = "a graph file, a mesh file (its dual), - for standard input, or example:NAME"
    parser.add_argument("inputs", nargs="+", metavar="INPUT", help=what)
    common.add_json(parser)
    add_reading_options(parser)
    parser.set_defaults(interrupted=False)


def add_solver_options(parser: argparse.ArgumentParser, task: str | None) -> None:
    """With no `task` there is no choice of method."""
    add_inputs(parser)
    add_path_options(parser)
    if task:
        parser.add_argument("--method", choices=ct.methods_for(task), default="auto", help="(default: auto)")
        # These were short for --method before --memory began the same way.
        parser.add_argument("--m", "--me", dest="method", choices=ct.methods_for(task), help=argparse.SUPPRESS)
    common.add_time_limit(parser)
    common.add_threads(parser)
    common.add_memory(parser)
    common.add_seed(parser)
    for verb in ("force", "forbid"):
        what = f"{verb} the edge between the vertices labelled U and V, or the arc from U to V; may be repeated"
        parser.add_argument(f"--{verb}", nargs=2, action="append", default=[], metavar=("U", "V"), help=what)


def add_path_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--path", action="store_true", help="ask for paths in place of cycles")
    parser.add_argument("--from", dest="source", metavar="U", help="a path that starts at the vertex labelled U")
    parser.add_argument("--to", dest="target", metavar="V", help="a path that ends at the vertex labelled V")


def add_plain(parser: argparse.ArgumentParser) -> None:
    what = "run branch-reduce as the paper has it, without bounds or connectivity tests"
    parser.add_argument("--no-prune", dest="prune", action="store_false", help=what)
    # These were short for --no-prune before --no-edge began the same way.
    parser.add_argument("--n", "--no", "--no-", dest="prune", action="store_false", help=argparse.SUPPRESS)


def answer_each(args: argparse.Namespace, answer: Callable[[Subject], int], only_one: str = "") -> int:
    """Answer for every graph of every input. A bad input is reported, and the others still get their answers.

    `only_one` names a flag in use that cannot serve several graphs.
    """
    if only_one and len(args.inputs) > 1:
        raise ct.InputError(f"{only_one} takes one graph, and there are {len(args.inputs)} inputs.")
    statuses = set()
    for file in args.inputs:
        try:
            graphs: Iterable[ct.Graph] = ct.read_graphs(file, **reading_options(args))
            if only_one and len(graphs := list(islice(graphs, 2))) > 1:
                raise ct.InputError(f"{only_one} takes one graph, and {file} holds several.")
            for index, graph in enumerate(graphs):
                statuses.add(_answer_one(Subject(file, index, graph, args), answer))
                if args.interrupted:
                    return STOPPED
        except ct.InputError as error:
            complain(str(error))
            statuses.add(BAD_INPUT)
    return next((status for status in (BAD_INPUT, STOPPED) if status in statuses), ANSWERED)


def _answer_one(subject: Subject, answer: Callable[[Subject], int]) -> int:
    for notice in subject.graph.notices:
        complain(f"{subject.title}: {notice}")
    try:
        return answer(subject)
    except (ct.InputError, ct.MethodError) as error:
        complain(f"{subject.title}: {error}")
        return BAD_INPUT


def cycle_keys(cycle: ct.Cycle | None) -> dict[str, object]:
    if cycle is None:
        return {}
    return {"cost": cycle.cost, "tour": list(map(str, cycle.vertices)), "tour_edges": cycle.edges}


def cycle_text(cycle: ct.Cycle) -> str:
    return labels_text(cycle.vertices)


def labels_text(vertices: Iterable[object]) -> str:
    """The labels in order, quoting those that spaces would make ambiguous."""
    labels = (printable(label) for label in vertices)
    return " ".join(label if label and " " not in label else f'"{label}"' for label in labels)


def count_text(result: ct.CountResult, noun: str = "cycle") -> str:
    cycles = f"{result.count:,} Hamiltonian {noun}{'' if result.count == 1 else 's'}"
    if result.status == ct.Status.COUNTED:
        return cycles if result.count else f"no Hamiltonian {noun}"
    if result.status == ct.Status.STOPPED:
        return f"stopped; at least {cycles}" if result.count else "stopped before the count was known"
    return f"at least {cycles}"
