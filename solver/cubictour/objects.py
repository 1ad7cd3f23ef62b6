"""Graphs from other libraries' objects. Each is known by what it offers, so none of those libraries is imported."""

import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from . import matrices
from .errors import InputError, warn
from .graph import EdgeState, Graph
from .slips import is_square
from .wording import counted

GraphLike = Any
"""A Graph; a NetworkX or igraph graph; a dense or SciPy matrix; `{(u, v): weight}`; or a list or DataFrame of edges."""

Columns = Mapping[Any, Sequence[Any]]
"""For each attribute, its value on each edge, or None."""

_END_COLUMNS = (("source", "target"), ("from", "to"), ("src", "dst"), ("u", "v"), ("tail", "head"))


def as_graph(graph: GraphLike, weight: str | None = None) -> Graph:
    """Labels and the order of edges are kept. `weight` names the attribute with the weights; "state" has the states."""
    if (converted := convert(graph, weight, False)) is not None:
        return converted
    if is_square(graph) and all(row[at] in (0, None, np.inf) for at, row in enumerate(graph)):  # else they may be edges
        return _from_square(graph)
    if isinstance(graph, list | tuple | set | np.ndarray):
        return Graph(graph)
    remedy = " Read a file with read_graph." if isinstance(graph, str) or hasattr(graph, "__fspath__") else ""
    kinds = "a cubictour, NetworkX or igraph graph, a matrix, or edges in a list, dict or DataFrame"
    raise InputError(f"Expected {kinds}, not {type(graph).__name__}.{remedy}")


def convert(thing: Any, weight: str | None, directed: bool) -> Graph | None:
    """The graph, or None for what may be a plain collection of edges. `directed` is for things that do not say."""
    if isinstance(thing, Graph):
        if weight not in (None, thing.weight_name or "weight"):
            raise InputError(f"A Graph has one set of weights. Pass weight={weight!r} when it is read or made.")
        return thing
    if hasattr(thing, "is_directed"):
        if directed and not thing.is_directed():
            raise InputError("The graph has no directions to obey. Make it directed in its own library first.")
        return (_from_igraph if hasattr(thing, "get_edgelist") else _from_networkx)(thing, weight)
    if _is_frame(thing):
        return _from_frame(thing, weight, directed)
    if weight not in (None, "weight"):
        raise InputError(f"weight={weight!r} names an attribute or column, and this {type(thing).__name__} has none.")
    if hasattr(thing, "tocoo") or (is_square(thing) and len(thing) > 4):
        return _from_square(thing, directed)
    return _from_mapping(thing, directed) if isinstance(thing, Mapping) else None


def from_matrix(matrix: Any, no_edge: object, directed: bool) -> Graph:
    labels = None
    if _is_frame(matrix):
        labels = matrix.columns.tolist()
        matrix = (matrix.loc[labels] if _is_labelled_alike(matrix) else matrix).to_numpy()
    if no_edge is not None and not _is_number(no_edge):
        raise InputError(f"no_edge is {no_edge!r}; it must be a number, or None if every entry is an edge.")
    if hasattr(matrix, "tocoo"):
        _check_square(matrix.shape)
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        values, blank = _cells(entries.data)
        kept = ~blank & (values != no_edge) & ((values != 0) | (entries.row != entries.col))
        edges = matrices.sparse_edges(entries.row[kept], entries.col[kept], values[kept], directed)
        size = matrix.shape[0]
    else:
        values, blank = _cells(matrix)
        _check_square(values.shape)
        edges, size = matrices.dense_edges(values, blank, no_edge, directed), len(values)
    notices = []
    if edges.triangular:
        notices.append("The matrix is triangular, and was taken as undirected; for arcs, pass directed=True.")
    if no_edge == 0 and (value := matrices.placeholder(edges)) is not None:
        notices.append(f"Entries of {value} were taken as weights; if they mean no edge, use from_matrix's no_edge.")
    labels = range(size) if labels is None else labels
    return _warned(Graph.from_arrays(labels, edges.ends, edges.weights, notices=notices, directed=directed))


def _from_square(matrix: Any, directed: bool = False) -> Graph:
    """For callers that have no `directed` to pass, or may have meant edges."""
    try:
        return from_matrix(matrix, 0, directed)
    except matrices.AsymmetryError as error:
        remedy = "For arcs, pass Graph.from_matrix(matrix, directed=True); for edges, Graph(map(tuple, rows))."
        raise InputError(f"The matrix is not symmetric at [{error.row}, {error.column}]. {remedy}") from None


def _check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"A matrix must be square, and this one has the shape {shape}.")


def _cells(matrix: Any) -> tuple[np.ndarray, np.ndarray]:
    """The numbers, and a mask of the cells that are masked, None, NaN or infinite."""
    try:
        values = np.array(matrix)
    except ValueError:
        raise InputError("The rows of a matrix must all have the same length.") from None
    blank = np.ma.getmaskarray(matrix).copy() if np.ma.isMaskedArray(matrix) else np.zeros(values.shape, bool)
    if values.dtype.kind == "b":
        values = values.astype(np.int64)
    if values.dtype.kind not in "iuf":
        for cell in values.flat:
            if cell is not None and not _is_number(cell):
                raise InputError(f"A matrix must hold real numbers, and this one holds {str(cell)!r}.")
        blank |= np.equal(values, np.array(None))
    blank |= (values != values) | (values == np.inf)
    values[blank] = 0
    return values, blank


def _from_networkx(graph: Any, weight: str | None) -> Graph:
    edges = list(graph.edges(data=True))
    names = dict.fromkeys(name for _, _, data in edges for name in data)
    columns = {name: [data.get(name) for _, _, data in edges] for name in names}
    return _assemble(graph.nodes, [edge[:2] for edge in edges], columns, weight, graph.is_directed(), str(graph.name))


def _from_igraph(graph: Any, weight: str | None) -> Graph:
    labels = graph.vs["name"] if "name" in graph.vs.attributes() else []
    if len(set(labels) - {None}) < graph.vcount():
        labels = range(graph.vcount())
    pairs = [(labels[u], labels[v]) for u, v in graph.get_edgelist()]
    columns = {name: graph.es[name] for name in graph.es.attributes()}
    name = str(graph["name"]) if "name" in graph.attributes() else ""
    return _assemble(labels, pairs, columns, weight, graph.is_directed(), name)


def _is_frame(thing: Any) -> bool:
    return hasattr(thing, "iloc") and hasattr(thing, "columns")


def _is_labelled_alike(frame: Any) -> bool:
    return len(frame) == len(frame.columns) and set(frame.index) == set(frame.columns)


def _from_frame(frame: Any, weight: str | None, directed: bool) -> Graph:
    """A table whose rows and columns have the same names is a matrix, and any other has an edge in each row."""
    names = frame.columns.tolist()
    if len(set(names)) < len(names) or len(names) < 2:
        raise InputError("A table of edges needs at least two columns, each with a name of its own.")
    if _is_labelled_alike(frame) and weight is None:
        return _from_square(frame, directed)
    columns = {name: frame[name].astype(object).where(frame[name].notna(), None).tolist() for name in names}
    plain = {str(name).lower(): name for name in names}
    named = ([plain[one], plain[other]] for one, other in _END_COLUMNS if one in plain and other in plain)
    ends = next(named, None) or [name for name in names if name != weight and str(name).lower() != "weight"][:2]
    pairs = list(zip(*(columns.pop(name) for name in ends), strict=True))
    for row, pair in enumerate(pairs):
        if len(pair) < 2 or None in pair:
            raise InputError(f"Row {row} of the table lacks an end of its edge.")
    if weight is None and names == [0, 1, 2]:
        columns["weight"] = columns.pop(2)
    columns = {"state" if str(name).lower() == "state" else name: values for name, values in columns.items()}
    if weight is None and "weight" not in columns and "weight" in plain:
        weight = plain["weight"]
    return _assemble((), pairs, columns, weight, directed)


def _from_mapping(edges: Mapping[Any, Any], directed: bool) -> Graph | None:
    """`{(u, v): weight}`. Without directions, a key and its reverse are one edge, as in a matrix."""
    values = list(edges.values())
    if values and all(isinstance(key, tuple) and len(key) == 2 for key in edges) and all(map(_is_number, values)):
        kept: dict[tuple[Hashable, Hashable], Any] = {}
        for (u, v), value in edges.items():
            if directed or (v, u) not in kept:
                kept[u, v] = value
            elif kept[v, u] != value:
                raise InputError(f"{(v, u)} and {(u, v)} differ in weight; for arcs, pass Graph(..., directed=True).")
        return _assemble((), list(kept), {"weight": list(kept.values())}, None, directed)
    if any(isinstance(value, list | set | tuple | Mapping) and value and _within(value, edges) for value in values):
        raise InputError("This mapping seems to give the neighbours of each vertex. Pass networkx.Graph(mapping).")
    if any(value not in (None, {}) for value in values):
        warn("Only the mapping's keys were taken, as edges. For weights pass {(u, v): weight}, or the whole graph.")
    return Graph(list(edges), directed=directed)


def _within(items: Iterable[Any], keys: Mapping[Any, Any]) -> bool:
    try:
        return all(item in keys for item in items)
    except (TypeError, ValueError):
        return False


def _assemble(
    vertices: Iterable[Hashable],
    pairs: Sequence[Sequence[Hashable]],
    columns: Columns,
    weight: str | None,
    directed: bool,
    name: str = "",
) -> Graph:
    numeric = [key for key, values in columns.items() if key != "state" and _is_numeric(values)]
    choices = ", ".join(map(repr, numeric))
    notices, chosen = [], "weight" if weight is None else weight
    if chosen not in columns and pairs and weight not in (None, "weight", "none"):
        raise InputError(f"No edge has the attribute {weight!r}." + (f" Choose from {choices}." if numeric else ""))
    if chosen not in columns and numeric and weight != "none":
        notices.append(f"Every edge weighs 1, and {choices} went unused; for weights, pass weight={numeric[0]!r}.")
    weights = columns.get(chosen, [1] * len(pairs))
    if missing := sum(value is None for value in weights):
        notices.append(f"{counted(missing, 'edge')} with no {chosen!r} got the weight 1.")
    states = columns.get("state", [None] * len(pairs)) if chosen != "state" else [None] * len(pairs)
    if any(state and not isinstance(state, str | EdgeState) for state in states):
        notices.append("A 'state' of 1 forces an edge, and 2 forbids it; if it means something else, rename it.")
    rows = zip(pairs, weights, states, strict=True)
    graph = Graph(
        ((u, v, 1 if value is None else value, state or "free") for (u, v), value, state in rows),
        vertices=vertices,
        name=name,
        directed=directed,
    )
    vars(graph).update(notices=tuple(notices), weight_name=str(chosen) if chosen in columns else "")
    return _warned(graph)


def _warned(graph: Graph) -> Graph:
    for notice in graph.notices:
        warn(notice)
    return graph


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal)


def _is_numeric(values: Sequence[Any]) -> bool:
    given = [value for value in values if value is not None]
    return bool(given) and all(_is_number(value) and not isinstance(value, bool) for value in given)
