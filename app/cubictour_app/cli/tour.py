"""Find a cheapest Hamiltonian cycle or path that uses every forced edge and no forbidden one."""

import argparse

import cubictour as ct

from .answering import Subject, add_plain, add_solver_options, answer_each, cycle_keys, cycle_text
from .common import format_weight


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solver_options(parser, "tour")
    add_plain(parser)
    what = "how often monte-carlo may miss the cheapest tour (default: 0.001)"
    parser.add_argument("--failure-probability", type=float, default=0.001, metavar="P", help=what)


def run(args: argparse.Namespace) -> int:
    return answer_each(args, _answer)


def _answer(subject: Subject) -> int:
    args = subject.args
    with subject.solver_options() as options:
        result = ct.shortest_tour(
            subject.graph, prune=args.prune, failure_probability=args.failure_probability, **options
        )
    keys = {**cycle_keys(result.cycle), "lower_bound": result.lower_bound}
    if result.failure_probability is not None:
        keys["failure_probability"] = result.failure_probability
    text = _headline(result, "path" if subject.noun == "path" else "tour") + (
        f"\n{cycle_text(result.cycle)}" if result.cycle else ""
    )
    return subject.report_result(text, result, **keys)


def _headline(result: ct.TourResult, noun: str) -> str:
    cost = "" if result.cost is None else format_weight(result.cost)
    if result.status == ct.Status.OPTIMAL:
        return f"the cheapest {noun} costs {cost}"
    if result.status == ct.Status.PROBABLE:
        seen = f"the cheapest {noun} seen costs {cost}" if cost else f"no {noun} was seen"
        return f"{seen}; the chance of a miss is at most {result.failure_probability:g}"
    if result.status == ct.Status.STOPPED:
        seen = f"the best {noun} so far costs {cost}" if cost else f"no {noun} so far"
        return f"stopped; {seen}, and none costs less than {format_weight(result.lower_bound or 0)}"
    return f"no {noun}"
