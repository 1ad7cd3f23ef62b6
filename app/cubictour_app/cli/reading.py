"""The options that say how graph files are read. Every command that reads graphs takes them."""

import argparse
from typing import Any


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    pass


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments for `read_graph`, `read_graphs`, `Catalogue` and `take_census`."""
    return {}
