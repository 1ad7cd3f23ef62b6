"""List the Hamiltonian cycles or paths in a stable order or by cost, or draw some at random."""

import argparse
import random
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import cubictour as ct

from .answering import Subject, add_solver_options, answer_each, count_text, cycle_keys, cycle_text
from .common import format_weight, print_json, printable
from .outputs import check_output


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solver_options(parser, "list")
    parser.add_argument("--start", type=int, default=0, metavar="K", help="skip the first K cycles")
    parser.add_argument("--limit", type=int, metavar="N", help="print at most N cycles")
    parser.add_argument(
        "--cheapest", action="store_true", help="in order of cost, so that --limit N gives the N cheapest"
    )
    what = "draw N cycles (default: --limit, or 1) uniformly and independently, by --seed"
    parser.add_argument("--random", type=int, nargs="?", const=True, metavar="N", help=what)
    what = "write the cycles of one graph to a .txt, .csv, .jsonl or .tour file, and print only the summary"
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help=what)


def run(args: argparse.Namespace) -> int:
    if args.random is True:
        args.random = 1 if args.limit is None else args.limit
    if args.random is not None and (args.random < 0 or args.start or args.cheapest):
        raise ct.InputError("--random takes a number that is not negative, and does not go with --start or --cheapest.")
    if args.random is not None and args.method not in ct.methods_for("index"):
        raise ct.InputError(f"--random needs the frontier tables, so it does not go with --method {args.method}.")
    if args.output:
        check_output(args.output, *args.inputs)
    return answer_each(args, _answer, only_one="--output" if args.output else "")


def _answer(subject: Subject) -> int:
    args = subject.args
    with subject.solver_options() as options:
        cycles: ct.CycleIterator | _Draws
        if args.random is None:
            cycles = ct.cycles(subject.graph, start=args.start, limit=args.limit, cheapest=args.cheapest, **options)
        else:
            cycles = _Draws(subject.graph, args.random, options)
        written = _put(subject, _until_stopped(cycles))
    result = cycles.summary()
    text, keys = count_text(result, subject.noun), {"count": str(result.count)}
    if written is None:
        return subject.report_result(text, result, **keys)
    text += f"\nwrote {written:,} to {printable(args.output)}"
    return subject.report_result(text, result, **keys, written=written, output=str(args.output))


def _until_stopped(cycles: Iterable[ct.Cycle]) -> Iterator[ct.Cycle]:
    with suppress(ct.StoppedError):
        yield from cycles


def _put(subject: Subject, cycles: Iterable[ct.Cycle]) -> int | None:
    """Print the cycles, or write them and return how many."""
    if subject.args.output:
        return ct.write_cycles(subject.graph, cycles, subject.args.output)
    for cycle in cycles:
        if subject.args.json:
            print_json({"file": subject.file, "index": subject.index, **cycle_keys(cycle), **subject.notices})
        else:
            print(f"{cycle_text(cycle)}  (cost {format_weight(cycle.cost)})")
    return None


class _Draws:
    """Random cycles, with a summary like that of a listing."""

    def __init__(self, graph: ct.Graph, wanted: int, options: dict[str, Any]) -> None:
        self._graph, self._wanted, self._options = graph, wanted, {**options, "method": "frontier"}
        self._seeds = random.Random(self._options.pop("seed"))
        self._started, self._status, self._count = time.perf_counter(), ct.Status.STOPPED, 0

    def __iter__(self) -> Iterator[ct.Cycle]:
        index, limit = ct.index_cycles(self._graph, **self._options), self._options["time_limit"]
        self._count = index.count
        for _ in range(self._wanted if index.count else 0):
            if self._options["cancel"].is_set() or (limit is not None and self._seconds > limit):
                return
            yield index.random(self._seeds.getrandbits(128))
        self._status = ct.Status.COUNTED

    def summary(self) -> ct.CountResult:
        return ct.CountResult(status=self._status, method="frontier", seconds=self._seconds, count=self._count)

    @property
    def _seconds(self) -> float:
        return time.perf_counter() - self._started
