"""Find a Hamiltonian cycle or path, or say why there is none."""

import argparse

import cubictour as ct

from .answering import Subject, add_plain, add_solver_options, answer_each, cycle_keys, cycle_text
from .common import format_weight


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solver_options(parser, "find")
    add_plain(parser)


def run(args: argparse.Namespace) -> int:
    return answer_each(args, _answer)


def _answer(subject: Subject) -> int:
    with subject.solver_options() as options:
        result = ct.find_cycle(subject.graph, prune=subject.args.prune, **options)
    noun = subject.noun
    if result.cycle:
        text = f"found a {noun} of cost {format_weight(result.cycle.cost)}\n{cycle_text(result.cycle)}"
    else:
        text = f"no Hamiltonian {noun}" if result.status == ct.Status.NONE else f"stopped before a {noun} was found"
    return subject.report_result(text, result, **cycle_keys(result.cycle))
