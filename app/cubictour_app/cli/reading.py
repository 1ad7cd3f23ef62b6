"""The options that say how graph files are read. Every command that reads graphs takes them."""

import argparse
from typing import Any

_FLAGS: dict[str, dict[str, Any]] = {
    "format": {"metavar": "NAME", "help": "read it as this format, such as edges, matrix or graph6, with no guessing"},
    "weight": {"metavar": "NAME", "help": "the column or attribute that holds the weights; none to weigh every edge 1"},
    "no_edge": {
        "metavar": "VALUE",
        "type": lambda text: None if text.lower() == "none" else text,
        "help": "the entry of a matrix that means no edge; none if every entry is an edge",
    },
    "directed": {"action": "store_true", "help": "arcs are one-way; a row without a direction runs source to target"},
    "columns": {
        "metavar": "ROLES",
        "type": lambda text: [role.strip().lower() for role in text.split(",")],
        "help": "the role of each column of a table, such as ,source,target,weight to pass over the first",
    },
}


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading graphs")
    for keyword, settings in _FLAGS.items():
        flag = "--" + keyword.replace("_", "-")
        group.add_argument(flag, dest=f"read_{keyword}", default=argparse.SUPPRESS, **settings)


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments for `read_graph`, `read_graphs`, `Catalogue` and `take_census`: those that were given."""
    return {keyword: getattr(args, f"read_{keyword}") for keyword in _FLAGS if f"read_{keyword}" in args}
