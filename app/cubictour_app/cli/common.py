"""What every command shares: exit statuses, messages, Ctrl+C, the progress line and the usual options."""

from __future__ import annotations

import argparse
import json
import math
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

import cubictour as ct

from ..numerals import duration_text

ANSWERED, BAD_INPUT, STOPPED = 0, 2, 3
QUIET_SECONDS = 0.3
LONG_WAIT = 2.0


def printable(text: object) -> str:
    """Users' text with control characters spelled out, so that it cannot drive the terminal."""
    plain = str(text)
    return plain if plain.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in plain)


def complain(message: str) -> None:
    """Print an error, notice or warning on standard error."""
    print("cubictour:", "\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def print_json(record: Mapping[str, object]) -> None:
    print(json.dumps(record))


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, one object per line")


def add_time_limit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--time-limit", type=float, metavar="S", help="stop after S seconds with what is known by then")


def add_threads(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--threads", type=int, metavar="N", help="use at most N threads (default: all cores)")


def add_memory(parser: argparse.ArgumentParser) -> None:
    what = "keep the tables of all threads within SIZE, such as 500M or 4G (default: a third of the memory)"
    parser.add_argument("--memory", metavar="SIZE", help=what)


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="seed of the random choices (default: 0)")


@contextmanager
def interruptible() -> Iterator[threading.Event]:
    """Yield a cancel event that the first Ctrl+C sets, so that the work can hand back what it has."""
    cancel = threading.Event()

    def interrupt(*_: object) -> None:
        if cancel.is_set():
            raise KeyboardInterrupt
        cancel.set()

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def progress_line() -> Iterator[Callable[[ct.Progress], None]]:
    """Yield a callback that keeps one line of progress on standard error. A log gets only the long waits, once each."""
    shown = 0
    since: dict[str, float] = {}

    def log(progress: ct.Progress) -> None:
        stage = progress.stage
        if (
            stage.startswith("waiting for ")
            and progress.seconds - since.setdefault(stage, progress.seconds) >= LONG_WAIT
        ):
            since[stage] = math.inf
            complain(f"{stage[0].upper()}{stage[1:]}.")

    def show(progress: ct.Progress) -> None:
        nonlocal shown
        if progress.seconds >= QUIET_SECONDS:
            line = _describe(progress)[:79]
            print(f"\r{line:{shown}}\r", end="", file=sys.stderr, flush=True)
            shown = len(line)

    try:
        yield show if sys.stderr.isatty() else log
    finally:
        if shown:
            print(f"{'':{shown}}\r", end="", file=sys.stderr, flush=True)


def _describe(progress: ct.Progress) -> str:
    parts = [progress.stage, f"{progress.seconds:.1f} s"]
    if progress.fraction is not None:
        parts.append(f"{progress.fraction:.0%}")
    if progress.seconds_left is not None:
        parts.append(f"{duration_text(progress.seconds_left)} left")
    if progress.count is not None:
        parts.append(f"{progress.count:,} so far")
    if progress.cycle:
        parts.append(f"best {format_weight(progress.cycle.cost)}")
    if progress.lower_bound is not None:
        parts.append(f"bound {format_weight(progress.lower_bound)}")
    return ", ".join(parts)


def format_weight(weight: int | float) -> str:
    return str(weight) if isinstance(weight, int) else f"{weight:.15g}"
