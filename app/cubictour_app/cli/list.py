"""List the Hamiltonian cycles in a stable order, or draw some at random."""

import argparse
import random
import time
from contextlib import suppress
from typing import Any

import cubictour as ct

from .answering import Subject, add_solver_options, answer_each, count_text, cycle_keys, cycle_text
from .common import format_weight, print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solver_options(parser, "list")
    parser.add_argument("--start", type=int, default=0, metavar="K", help="skip the first K cycles")
    parser.add_argument("--limit", type=int, metavar="N", help="print at most N cycles")
    what = "draw N cycles (default: --limit, or 1) uniformly and independently, by --seed"
    parser.add_argument("--random", type=int, nargs="?", const=True, metavar="N", help=what)


def run(args: argparse.Namespace) -> int:
    if args.random is True:
        args.random = 1 if args.limit is None else args.limit
    if args.random is not None and (args.random < 0 or args.start):
        raise ct.InputError("--random takes a number that is not negative, and does not go with --start.")
    if args.random is not None and args.method not in ct.methods_for("index"):
        raise ct.InputError(f"--random needs the frontier tables, so it does not go with --method {args.method}.")
    return answer_each(args, _answer)


def _answer(subject: Subject) -> int:
    with subject.solver_options() as options:
        result = _list(subject, options) if subject.args.random is None else _draw(subject, options)
    return subject.report_result(count_text(result, subject.noun), result, count=str(result.count))


def _list(subject: Subject, options: dict[str, Any]) -> ct.CountResult:
    cycles = ct.cycles(subject.graph, start=subject.args.start, limit=subject.args.limit, **options)
    with suppress(ct.StoppedError):
        for cycle in cycles:
            _print_cycle(subject, cycle)
    return cycles.summary()


def _draw(subject: Subject, options: dict[str, Any]) -> ct.CountResult:
    started, seeds = time.perf_counter(), random.Random(options.pop("seed"))
    status, count, limit = ct.Status.COUNTED, 0, options["time_limit"]
    try:
        index = ct.index_cycles(subject.graph, **{**options, "method": "frontier"})
        count = index.count
        for _ in range(subject.args.random if count else 0):
            if options["cancel"].is_set() or (limit is not None and time.perf_counter() - started > limit):
                raise ct.StoppedError
            _print_cycle(subject, index.random(seeds.getrandbits(128)))
    except ct.StoppedError:
        status = ct.Status.STOPPED
    return ct.CountResult(status=status, method="frontier", seconds=time.perf_counter() - started, count=count)


def _print_cycle(subject: Subject, cycle: ct.Cycle) -> None:
    if subject.args.json:
        print_json({"file": subject.file, "index": subject.index, **cycle_keys(cycle)})
    else:
        print(f"{cycle_text(cycle)}  (cost {format_weight(cycle.cost)})")
