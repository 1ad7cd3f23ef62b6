"""Signs that a guess has made a graph of something else. Each check raises the sign as an error."""

import re
from collections.abc import Iterable

import numpy as np

from ...errors import InputError
from ...graph import Graph
from .values import is_whole, shown

_BRACKETS = ("()", "[]", "{}")
_SEPARATOR = re.compile(r"(?<=.)[-–—→:;,|>=\t](?=.)|(?<=\d) +(?=[-.\d])|[:,]$")
_SAMPLE = 1000


def check_names(names: Iterable[object]) -> None:
    """Program text such as `add_edge(1,2)` falls apart into names with half a bracket each."""
    for name in names:
        if not isinstance(name, str) or not name or name.isalnum():
            continue
        if name[0] in ",;|" and name.strip(",;|"):
            raise InputError(f"{shown(name)} would be a name, but it starts with a separator.")
        if name in _BRACKETS or any(name.count(pair[0]) != name.count(pair[1]) for pair in _BRACKETS):
            raise InputError(f"{shown(name)} would be a name, but its brackets are empty or not closed.")


def check_separators(graph: Graph) -> None:
    """Rows cut in the wrong places leave a separator in one column's names only, or in names that never recur."""
    ends = graph.ends[:_SAMPLE]
    marked = np.array([[_separator(graph.labels[end]) for end in pair] for pair in ends.tolist()]).reshape(-1, 2)
    for column, other in ((0, 1), (1, 0)):
        marks = set(marked[:, column])
        apart = not marks & set(marked[:, other]) or (graph.degrees[ends] == 1).all()
        if marks and "" not in marks and apart and (len(ends) > 1 or marks - {"-"}):
            name = str(graph.labels[ends[0, column]])
            raise InputError(f"{shown(name)} and its like would be names, but each holds a separator.")


def check_shape(graph: Graph) -> None:
    """Pairs of unrelated things, such as coordinates, make many loops or many small trees.

    Small trees are believed if their names are exactly the numbers up to n.
    """
    u, v = graph.ends.T.astype(np.int64)
    loops = np.count_nonzero(u == v)
    if loops > 1 and graph.max_degree > 4 and 3 * len(np.unique((u << 32 | v)[u != v])) < 2 * len(u):
        raise InputError(f"As edges, over a third of the rows would be repeats or loops ({loops:,} loops).")
    degrees = graph.degrees
    names, once = np.count_nonzero(degrees), np.count_nonzero(degrees == 1)
    if 2 * once > names and 2 < graph.edge_count < names - 1 and not _is_numbering(graph):
        raise InputError(f"As edges, the rows would fall into pieces, with {once:,} of {names:,} names used only once.")


def _is_numbering(graph: Graph) -> bool:
    return all(is_whole(name) and int(name) <= graph.vertex_count for name in map(str, graph.labels))


def _separator(name: object) -> str:
    found = _SEPARATOR.search(re.sub(r"(?<=\d)[eE]-(?=\d)", "", str(name)))
    return found[0] if found else ""
