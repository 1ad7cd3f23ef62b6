"""What can be seen in a straight-line drawing: its crossings, and its symmetries about its centre of mass."""

import numpy as np
from numpy.typing import NDArray

from .parts import Plane
from .units import Ends

EXACT = 1e-3  # of the radius of a drawing


def crossing(tails: Plane, heads: Plane, starts: Plane, stops: Plane) -> NDArray[np.bool_]:
    """Whether two segments cross away from their ends. The arguments are broadcast against each other."""
    first, second, between = (heads - tails).conj(), (stops - starts).conj(), starts - tails
    side, other_side, turn = (between * first).imag, -(between * second).imag, (second.conj() * first).imag
    return np.asarray((side * (side + turn) < -1e-3) & (other_side * (other_side - turn) < -1e-3))


def crossing_count(plane: Plane, ends: Ends) -> int:
    starts, stops = plane[ends.T]
    return int(crossing(starts[:, None], stops[:, None], starts, stops).sum()) // 2


def rotation_order(plane: Plane, ends: Ends, tolerance: float = EXACT) -> int:
    """How many turns, the full one included, take the drawing to itself."""
    centred, count = plane - plane.mean(), len(plane)
    orders = (order for order in range(count, 1, -1) if count % order <= 1)
    return next((k for k in orders if _matches(centred, centred * np.exp(2j * np.pi / k), ends, tolerance)), 1)


def mirror_heading(plane: Plane, ends: Ends) -> complex | None:
    """The direction of a mirror line, through an outermost vertex if there is such a line."""
    centred = plane - plane.mean()
    outermost = centred[abs(centred) > (1 - EXACT) * abs(centred).max()]
    outermost = outermost[np.argsort(np.angle(outermost / outermost[0]) % (2 * np.pi))]
    headings = [*outermost[:4], *(outermost[0] * np.exp(0.5j * np.angle(outermost[1:] / outermost[0])))]
    for heading in (complex(heading / abs(heading)) for heading in headings):
        if _matches(centred, centred.conj() * heading**2, ends, EXACT):
            return heading
    return None


def upright(plane: Plane, ends: Ends) -> Plane:
    """Turned about its centre so that a mirror line, or else an outermost vertex, points up."""
    centred = plane - plane.mean()
    if _matches(centred, -centred.conj(), ends, EXACT):
        return np.asarray(centred)
    heading = mirror_heading(plane, ends) or centred[abs(centred).argmax()]
    return np.asarray(centred * -1j * abs(heading) / heading)


def _matches(plane: Plane, image: Plane, ends: Ends, tolerance: float) -> bool:
    """Whether each vertex of the image lies on a vertex, and each edge on an edge."""
    reach = tolerance * abs(plane).max()
    if abs(image[:6, None] - plane).min(axis=1).max() > reach:
        return False
    distances = abs(image[:, None] - plane)
    joined = np.zeros(distances.shape, bool)
    joined[ends[:, 0], ends[:, 1]] = joined[ends[:, 1], ends[:, 0]] = True
    first, second = distances.argmin(axis=1)[ends.T]
    return bool(distances.min(axis=1).max() <= reach and joined[first, second].all())
