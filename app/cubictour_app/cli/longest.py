"""Find a cycle, or a path, through the most vertices. Edge states and arcs are obeyed, and weights play no part."""

import argparse

import cubictour as ct

from .answering import Subject, add_solver_options, answer_each, cycle_keys, cycle_text, labels_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solver_options(parser, None)


def run(args: argparse.Namespace) -> int:
    return answer_each(args, _answer)


def _answer(subject: Subject) -> int:
    with subject.solver_options() as options:
        result = ct.longest_cycle(subject.graph, **options)
    lines = [_headline(result, subject.noun, subject.graph.vertex_count)]
    keys = {**cycle_keys(result.cycle), "lower_bound": None, "upper_bound": result.upper_bound}
    if result.cycle:
        lines += [cycle_text(result.cycle), *([f"missed: {labels_text(result.missed)}"] if result.missed else [])]
        keys["missed"] = list(map(str, result.missed))
    return subject.report_result("\n".join(lines), result, **keys)


def _headline(result: ct.TourResult, noun: str, order: int) -> str:
    if result.cycle is None:
        return f"no {noun}" if result.status == ct.Status.NONE else f"stopped before a {noun} was found"
    share = f"{len(result.cycle.vertices):,} of the {order:,} vertices"
    if result.status == ct.Status.OPTIMAL:
        return f"the longest {noun} has {share}"
    return f"stopped; the longest {noun} so far has {share}, and none has more than {result.upper_bound:,}"
