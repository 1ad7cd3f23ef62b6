"""List the Hamiltonian cycles or paths in a stable order or by cost, or draw some at random."""

import argparse
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import cubictour as ct

from .answering import Subject, add_solver_options, answer_each, count_text, cycle_keys, cycle_text
from .common import format_weight, print_json, printable
from .listings import Classes, Draws
from .outputs import check_output


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solver_options(parser, "list")
    parser.add_argument("--start", type=int, default=0, metavar="K", help="skip the first K cycles")
    parser.add_argument("--limit", type=int, metavar="N", help="print at most N cycles")
    what = "in order of cost, so that --limit N gives the N cheapest"
    parser.add_argument("--cheapest", action="store_true", help=what)
    what = "only one of each class under the symmetries that keep weights and states, with the size of its class"
    parser.add_argument("--up-to-symmetry", action="store_true", help=what)
    what = "draw N cycles (default: --limit, or 1) uniformly and independently, by --seed"
    parser.add_argument("--random", type=int, nargs="?", const=True, metavar="N", help=what)
    what = "write the cycles of one graph to a .txt, .csv, .jsonl or .tour file, and print only the summary"
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help=what)


def run(args: argparse.Namespace) -> int:
    if args.random is True:
        args.random = 1 if args.limit is None else args.limit
    if args.random is not None and (min(args.random, args.limit or 0) < 0 or args.start):
        raise ct.InputError("--random takes a number that is not negative, and does not go with --start.")
    if args.random is not None and (args.cheapest or args.up_to_symmetry):
        raise ct.InputError("--random draws from all cycles, so it does not go with --cheapest or --up-to-symmetry.")
    if args.random is not None and args.method not in ct.methods_for("index"):
        raise ct.InputError(f"--random needs the frontier tables, so it does not go with --method {args.method}.")
    if args.output:
        check_output(args.output, *args.inputs)
    return answer_each(args, _answer, only_one="--output" if args.output else "")


def _answer(subject: Subject) -> int:
    args, keys = subject.args, dict[str, object]()
    with subject.solver_options() as options:
        listing = _listing(subject, options)
        if args.output:
            keys = {"written": ct.write_cycles(subject.graph, _until_stopped(listing), args.output)}
        else:
            for cycle in _until_stopped(listing):
                _print_cycle(subject, cycle, listing.size if isinstance(listing, Classes) else None)
    result = listing.summary()
    text, lost = count_text(result, subject.noun), ""
    if isinstance(listing, Classes):
        text += f" in {listing.classes:,} class{'' if listing.classes == 1 else 'es'}" if listing.classes else ""
        keys["classes"], lost = listing.classes, ", without the sizes of their classes"
    if args.output:
        text += f"\nwrote {keys['written']:,} to {printable(args.output)}{lost}"
        keys["output"] = str(args.output)
    return subject.report_result(text, result, count=str(result.count), **keys)


def _listing(subject: Subject, options: dict[str, Any]) -> ct.CycleIterator | Classes | Draws:
    args = subject.args
    if args.random is not None:
        return Draws(subject.graph, args.random if args.limit is None else min(args.random, args.limit), options)
    if args.up_to_symmetry:
        return Classes(subject.graph, args.start, args.limit, {**options, "cheapest": args.cheapest})
    return ct.cycles(subject.graph, start=args.start, limit=args.limit, cheapest=args.cheapest, **options)


def _until_stopped(cycles: Iterable[ct.Cycle]) -> Iterator[ct.Cycle]:
    with suppress(ct.StoppedError):
        yield from cycles


def _print_cycle(subject: Subject, cycle: ct.Cycle, class_size: int | None) -> None:
    if subject.args.json:
        size = {"class_size": str(class_size)} if class_size else {}
        print_json({"file": subject.file, "index": subject.index, **cycle_keys(cycle), **size, **subject.notices})
    else:
        among = f", class of {class_size:,}" if class_size else ""
        print(f"{cycle_text(cycle)}  (cost {format_weight(cycle.cost)}{among})")
