"""Complete graphs on points. The rounded distances are TSPLIB's, to the letter, so that published optima hold.

Sources: G. Reinelt, "TSPLIB 95", and its list of questions, which has GEO truncate the degrees.
"""

from collections.abc import Callable

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...matrices import Array

Metric = Callable[[Floats, Floats], Floats]  # from one point to each of many

_EARTH_KM = 6371.0088


def complete_graph(points: Floats, metric: Metric, directed: bool) -> tuple[Array, Array]:
    """The ends and weights, row by row of the matrix."""
    pairs = ~np.eye(len(points), dtype=bool)
    pairs = pairs if directed else np.triu(pairs)
    with np.errstate(all="ignore"):
        weights = np.concatenate([[], *(metric(point, points[row]) for point, row in zip(points, pairs, strict=True))])
    if not (weights < 2**53).all():
        raise InputError("The points are too far apart for their distances to be exact.")
    return np.argwhere(pairs), weights.astype(np.int64) if (weights % 1 == 0).all() else weights


def euclidean(point: Floats, others: Floats) -> Floats:
    return np.asarray(np.sqrt(((others - point) ** 2).sum(axis=1)))


def great_circle(point: Floats, others: Floats) -> Floats:
    """Kilometres between points of latitude and longitude."""
    return _EARTH_KM * _angle(point, others)


def _angle(point: Floats, others: Floats) -> Floats:
    (latitude, longitude), (latitudes, longitudes) = np.radians(point), np.radians(others).T
    across = np.cos(latitude) * np.cos(latitudes) * np.sin((longitudes - longitude) / 2) ** 2
    return np.asarray(2 * np.arcsin(np.sqrt(np.minimum(np.sin((latitudes - latitude) / 2) ** 2 + across, 1))))


def _nearest(values: Floats) -> Floats:
    return np.floor(values + 0.5)


def _geo(point: Floats, others: Floats) -> Floats:
    """The digits after the point are minutes."""

    def radians(angles: Floats) -> Floats:
        return 3.141592 * (np.trunc(angles) + 5 * (angles - np.trunc(angles)) / 3) / 180

    (latitude, longitude), (latitudes, longitudes) = radians(point), radians(others).T
    q1, q2, q3 = np.cos(longitude - longitudes), np.cos(latitude - latitudes), np.cos(latitude + latitudes)
    return np.asarray(np.floor(6378.388 * np.arccos(np.clip(((1 + q1) * q2 - (1 - q1) * q3) / 2, -1, 1)) + 1))


def _x_ray(*speeds: float) -> Metric:
    """The slowest of a diffractometer's three motors. The first may turn either way round."""

    def metric(point: Floats, others: Floats) -> Floats:
        turns = abs(others - point)
        turns[:, 0] = np.minimum(turns[:, 0], abs(turns[:, 0] - 360))
        return _nearest(100 * (turns / speeds).max(axis=1))

    return metric


_BY_NORM: dict[str, Metric] = {
    "EUC": lambda point, others: _nearest(euclidean(point, others)),
    "MAN": lambda point, others: _nearest(abs(others - point).sum(axis=1)),
    "MAX": lambda point, others: _nearest(abs(others - point).max(axis=1)),
    "CEIL": lambda point, others: np.ceil(euclidean(point, others)),
}
TSPLIB: dict[str, tuple[int, Metric]] = {  # the number of coordinates, and the distance
    **{f"{norm}_{size}D": (size, metric) for norm, metric in _BY_NORM.items() for size in (2, 3)},
    "ATT": (2, lambda point, others: np.ceil(np.sqrt(((others - point) ** 2).sum(axis=1) / 10))),
    "GEO": (2, _geo),
    "GEOM": (2, lambda point, others: np.floor(6378388 * _angle(point, others) + 1)),
    "XRAY1": (3, _x_ray(1, 1, 1)),
    "XRAY2": (3, _x_ray(1.25, 1.5, 1.15)),
}
