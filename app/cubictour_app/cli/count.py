"""Count the Hamiltonian cycles or paths, exactly or as an estimate."""

import argparse
from collections.abc import Callable
from decimal import Decimal

import cubictour as ct

from ..numerals import duration_text
from .answering import Subject, add_plain, add_solver_options, answer_each, count_text
from .common import complain


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solver_options(parser, "count")
    add_plain(parser)
    what = "estimate the count in seconds, with a 95%% interval, unless an exact count is as quick"
    parser.add_argument("--estimate", action="store_true", help=what)
    parser.add_argument("--checkpoint", metavar="FILE", help="save a long count in FILE as it goes, and resume from it")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="count the parts on the Dask cluster at ADDRESS")
    # This was short for --seed before --scheduler began the same way.
    parser.add_argument("--s", dest="seed", type=int, default=0, help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> int:
    return answer_each(args, _answer, only_one="--checkpoint" if args.checkpoint else "")


def _answer(subject: Subject) -> int:
    args = subject.args
    with subject.solver_options() as options:
        options |= {name: getattr(args, name) for name in ("prune", "estimate", "checkpoint", "scheduler")}
        if not args.estimate:
            options["progress"] = _with_outlook(subject, options["progress"])
        result = ct.count_cycles(subject.graph, **options)
    estimate = result.estimate
    numbers = {"estimate": estimate.value, "low": estimate.low, "high": estimate.high} if estimate else {}
    if result.status != ct.Status.ESTIMATED:
        numbers = {"count": result.count, **numbers}
    keys = {key: f"{Decimal(number):f}" for key, number in numbers.items()}
    return subject.report_result(_text(subject, result), result, **keys)


def _text(subject: Subject, result: ct.CountResult) -> str:
    if result.status == ct.Status.ESTIMATED:
        return f"{result.estimate} Hamiltonian {subject.noun}s, with 95% confidence"
    lines = [count_text(result, subject.noun)]
    if result.status == ct.Status.STOPPED:
        if result.estimate:
            lines.append(f"estimated at {result.estimate}")
        if subject.args.checkpoint:
            lines.append("the same command goes on from the checkpoint")
    return "\n".join(lines)


def _with_outlook(subject: Subject, show: Callable[[ct.Progress], None]) -> Callable[[ct.Progress], None]:
    """A callback that also says, once, that the count will be long."""
    said = False

    def report(progress: ct.Progress) -> None:
        nonlocal said
        if progress.estimate and progress.seconds_left is not None and not said:
            said = True
            advice = "" if subject.args.checkpoint else " With --checkpoint FILE it can be stopped and resumed."
            complain(
                f"{subject.title}: There are {progress.estimate} Hamiltonian {subject.noun}s. "
                f"The exact count should take about {duration_text(progress.seconds_left)}.{advice}"
            )
        show(progress)

    return report
