"""TSPLIB's distances and tables of coordinates."""

import math
from itertools import combinations

import numpy as np
import pytest

import cubictour as ct
from tests.graph_samples import edges_of

MATRIX = np.array([[0, 1, 2, 3], [1, 0, 0, 5], [2, 0, 0, 6], [3, 5, 6, 0]])


def problem(order, body, kind="TSP"):
    return f"NAME: small\nTYPE: {kind}\nDIMENSION: {order}\n{body}\nEOF\n"


@pytest.mark.parametrize(
    ("kind", "one", "other", "distance"),
    [
        ("EUC_2D", "0 0", "1.5 2", 3),
        ("EUC_3D", "0 0 0", "1 2 2", 3),
        ("CEIL_2D", "0 0", "3 4.1", 6),
        ("MAN_2D", "0 0", "1.4 -2.4", 4),
        ("MAN_3D", "0 0 0", "1 2 3", 6),
        ("MAX_2D", "0 0", "1.4 -2.4", 2),
        ("MAX_3D", "0 0 0", "1 2 3.5", 4),
        ("ATT", "0 0", "30 40", 16),
        ("GEO", "0 0", "0 -1.30", 167),  # a degree and a half of the equator, which has 111.32 km per degree
        ("GEO", "0.59 0", "0 0", 110),
        ("GEOM", "0 0", "0 1", 111324),
        ("XRAY1", "10 0 0", "350 5 7", 2000),
        ("XRAY2", "10 0 0", "350 30 7", 2000),
    ],
)
def test_distances(kind, one, other, distance):
    graph = ct.parse_graph(problem(2, f"EDGE_WEIGHT_TYPE : {kind}\nNODE_COORD_SECTION\n1 {one}\n2 {other}"))
    assert edges_of(graph) == [("1", "2", distance)] and graph.positions is not None


@pytest.mark.parametrize("half", ["UPPER", "LOWER"])
@pytest.mark.parametrize("diagonal", ["", "DIAG_"])
@pytest.mark.parametrize("way", ["ROW", "COL"])
def test_explicit_triangles(half, diagonal, way):
    cells = [(a, b) if way == "ROW" else (b, a) for a in range(4) for b in range(4)]
    kept = [MATRIX[u, v] for u, v in cells if (u == v and diagonal) or (u < v if half == "UPPER" else u > v)]
    body = f"EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {half}_{diagonal}{way}\nEDGE_WEIGHT_SECTION\n"
    text = problem(4, body + " ".join(map(str, kept)))
    assert ct.parse_graph(text).weights.tolist() == [1, 2, 3, 0, 5, 6]
    assert ct.parse_graph(text, directed=True).edge_count == 12


def test_atsp_gives_arcs_and_an_asymmetric_tsp_is_refused():
    body = (
        "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n9999 1 5 6\n9999 2 3 7 9999"
    )
    graph = ct.parse_graph(problem(3, body, "ATSP"))
    assert graph.directed and graph.weights.tolist() == [1, 5, 6, 2, 3, 7] and ct.shortest_tour(graph).cost == 6
    for text, cause in (
        (problem(3, body), "--directed"),
        (problem(4, body), "promises 16"),
        (problem(3, body, "SOP"), "SOP"),
    ):
        with pytest.raises(ct.InputError, match=cause):
            ct.parse_graph(text)


def test_fixed_edges_and_a_list_of_edges():
    body = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n3 0 4\n1 0 0\n2 3 0\nFIXED_EDGES_SECTION\n3 2\n-1"
    assert ct.parse_graph(problem(3, body)).states.tolist() == [0, 0, 1]
    listed = ct.parse_graph(problem(3, body + "\nEDGE_DATA_SECTION\n2 1\n-1"))
    assert edges_of(listed) == [("1", "2", 3), ("2", "3", 5)]


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("x,y\n", "{x},{y}"),
        ("Places\nY;Name;X\n", "{y};p{at};{x}"),
        (",x,y\n", "{at},{x},{y}"),
        ('"x" "y"\n', '"{at}" {x} {y}'),
        ("", "{at} {x} {y}"),
        ("", "p{at}\t{x}\t{y}"),
        ("5\n", "{x} {y}"),
    ],
)
def test_tables_of_points(head, row):
    points = [(10.5, 0), (13, 7), (23, 55), (33, 17.25), (43, 20)]
    graph = ct.parse_graph(head + "\n".join(row.format(at=at, x=x, y=y) for at, (x, y) in enumerate(points)))
    assert graph.weights.tolist() == pytest.approx([math.dist(*pair) for pair in combinations(points, 2)])
    assert graph.positions.tolist() == [[x, -y] for x, y in points]


def test_latitude_and_longitude():
    graph = ct.parse_graph("city,lon,lat\nPole,0,90\nGulf,10,0")
    assert edges_of(graph) == [("Pole", "Gulf", pytest.approx(10007.56))] and graph.positions[1].tolist() == [10, 0]
