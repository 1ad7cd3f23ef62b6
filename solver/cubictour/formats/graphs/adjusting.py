"""Carries out the options that a reader had no use for, so that none is ever ignored in silence."""

import numpy as np

from ...errors import InputError
from ...graph import EdgeState, Graph
from .options import AUTO, NONE
from .records import Batch, Records
from .values import shown


def adjusted(records: Records, batch: Batch, *, has_rows: bool = False) -> Records:
    """With `has_rows` each edge was given from a source to a target; otherwise it is two-way."""
    options = batch.options
    if (options.weight, options.no_edge, options.directed, options.columns) == (None, AUTO, False, None):
        return records
    if options.weight not in (None, "weight", NONE) or options.directed:
        records = records._replace(packed=None, line=None)
    return records._replace(graph=lambda index: _adjust(records.graph(index), batch, has_rows))


def _adjust(graph: Graph, batch: Batch, has_rows: bool) -> Graph:
    options, findings = batch.options, batch.findings
    ends, weights, states, notices = graph.ends, graph.weights, graph.states, list(graph.notices)
    name = graph.weight_name
    if options.weight is not None and not findings.weighed:
        if options.weight.lower() == NONE:
            weights, name = np.ones(len(ends), np.int64), ""
        elif options.weight not in ("weight", name):
            raise InputError(f"This format has no columns or attributes, so no weights called {shown(options.weight)}.")
    if options.no_edge != AUTO and not findings.is_matrix:
        notices.append("This is not a matrix, so --no-edge was not used.")
    if options.columns and not findings.columns:
        notices.append("This is not a table with roles for its columns, so --columns was not used.")
    if options.directed and not graph.directed and not has_rows:
        if (states == EdgeState.FORCED).any():
            raise InputError("An edge is forced but has no direction, which arcs cannot express.")
        back = ends[:, 0] != ends[:, 1]
        ends = np.concatenate([ends, ends[back, ::-1]])
        weights, states = (np.concatenate([values, values[back]]) for values in (weights, states))
        notices.append("The format has no directions, so each edge became two arcs.")
    return Graph.from_arrays(
        graph.labels,
        ends,
        weights,
        states,
        graph.positions,
        name=graph.name,
        notices=notices,
        directed=graph.directed or options.directed,
        weight_name=name,
    )
