"""The windows in which local cuts are sought: coverings of a model by overlapping balls, each with larger ones."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ids
from ...runtime.run import Run
from .constraints import Rows
from .covers import Covers, window_covers
from .hull import local_cut
from .model import Model
from .simplex import Meter

NODES = (8_000, 50_000, 250_000)  # that a window's diagram should take to build, by covering
WORK_PER_NODE = 3e-8
NODE_BYTES = 8
FIRST_SIZE, MOST_SIZE = 60, 400
CENTRAL_SHARE = 1 / 3  # of a ball, whose vertices start no other
OVERLAP = 4  # about how many balls of a covering hold a vertex
USES = 4  # the work of cutting with a covering until it is spent, over that of building it
SAMPLES = 8
CYCLIC = 1.12  # edges per vertex within a small ball
MOVED = 0.05


class Window(NamedTuple):
    covers: Covers
    edges: Ids


class Atlas:
    """The coverings of one model. They are built by one thread, and then read by any."""

    def __init__(self, model: Model, run: Run) -> None:
        self._model, self._run = model, run
        self.windows: list[Window] = []
        self._depth = 0
        self._size = FIRST_SIZE * min(1.5 * model.network.vertex_count / len(model.ends), 1) ** 2

    def is_due(self, work: float) -> bool:
        """Whether there is a next covering, and using it should take less than this work."""
        order = self._model.network.vertex_count
        if self._depth == len(NODES) or order < 2 * FIRST_SIZE:
            return False
        nodes = NODES[self._depth] * OVERLAP * order / self._size
        if nodes * WORK_PER_NODE * USES > work or nodes * NODE_BYTES > self._run.memory / 2:
            return False
        if not self._depth and not self._has_neighbourhoods():
            self._depth = len(NODES)
        return self._depth < len(NODES)

    def deepen(self, meter: Meter) -> None:
        """Add the next covering. Each ball's size follows from how the last one's diagram came out."""
        network, aim = self._model.network, NODES[self._depth]
        self._depth += 1
        central = np.zeros(network.vertex_count, bool)
        for centre in np.random.default_rng(self._depth).permutation(network.vertex_count).tolist():
            while not central[centre]:
                self._run.check()
                ball = network.ball(centre, int(min(self._size, MOST_SIZE, network.vertex_count // 2)))
                covers = window_covers(network, self._model.state, ball, 3 * aim)
                nodes = 4 * aim if covers is None else covers.work
                meter.work += 2e-4 + WORK_PER_NODE * nodes
                self._size = max(len(ball) * min(aim / (nodes + 1), 4) ** 0.12, 4)
                if covers is not None or len(ball) <= 4:
                    central[ball[: int(len(ball) * CENTRAL_SHARE) + 1]] = True
                if covers is not None and len(covers) > 2:
                    self.windows.append(Window(covers, np.array(covers.edges, np.int32)))

    def _has_neighbourhoods(self) -> bool:
        """In a random graph a ball is nearly a tree, and rules nothing out. In a dense one it has too many covers."""
        network, edges = self._model.network, 0
        for centre in np.linspace(0, network.vertex_count - 1, SAMPLES, dtype=int).tolist():
            inside = np.zeros(network.vertex_count, bool)
            inside[network.ball(centre, FIRST_SIZE // 2)] = True
            edges += int(inside[self._model.ends].all(axis=1).sum())
        return edges > CYCLIC * SAMPLES * (FIRST_SIZE // 2) and len(self._model.ends) <= 3 * network.vertex_count


class Scout:
    """Seeks local cuts for one thread, passing over the windows where a solution within the hull has hardly moved."""

    def __init__(self, atlas: Atlas, run: Run, meter: Meter) -> None:
        self.atlas, self._run, self._meter = atlas, run, meter
        self._within: dict[int, Floats] = {}

    def cuts(self, x: Floats) -> Rows:
        rows = Rows()
        for number, (covers, edges) in enumerate(self.atlas.windows):
            values, count = x[edges], len(rows)
            if number not in self._within or np.abs(values - self._within[number]).max() > MOVED:
                self._run.check()
                self._meter.work += 2e-5 + 1e-9 * local_cut(covers, x, rows)
                if len(rows) == count:
                    self._within[number] = values
        return rows
