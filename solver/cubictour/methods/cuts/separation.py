"""Finds cuts for a fractional solution: from a pool of earlier ones, or new subtour and parity cuts."""

import numpy as np

from ...arrays import Floats
from ...runtime.run import Run
from .constraints import Rows
from .local import Scout
from .network import Network
from .parity import parity_cuts
from .subtours import subtour_cuts
from .support import Support

REACH = 40  # the most nodes of a grown set
PASSES = 4
MOST_CUTS = 3000
POOL_TERMS = 400_000
ENOUGH_FROM_POOL = 5
QUICK_ROUNDS = 10  # easy models are done before growing sets would pay


class Separator:
    def __init__(self, network: Network, scout: Scout, run: Run) -> None:
        self._scout = scout
        self.news: Rows | None = None  # what others have yet to learn, if there are others
        self._network, self._run = network, run
        self._pool = Rows()
        self._last_used = np.zeros(0, np.int64)
        self._round = 0
        self._most = min(network.vertex_count // 8 + 20, MOST_CUTS)

    def separate(self, x: Floats, *, eager: bool) -> Rows:
        """Violated cuts, by the cheapest means that finds some. There are none only if `x` obeys all subtour cuts.

        With `eager`, new ones are sought even if the pool has enough.
        """
        self._round += 1
        known = self._pool.deepest(x, self._most)
        self._last_used[known] = self._round
        cuts = self._pool.take(known)
        if eager or len(cuts) < ENOUGH_FROM_POOL:
            cuts += self._new_cuts(x, REACH if self._round > QUICK_ROUNDS else 0, exact=False)
        return cuts or self._new_cuts(x, REACH, exact=True)

    def _new_cuts(self, x: Floats, reach: int, *, exact: bool) -> Rows:
        support = Support(self._network, x)
        found = subtour_cuts(support, reach, exact, self._run.pulse)
        found += parity_cuts(support, PASSES, 4 * self._most, self._round, self._run.pulse)
        if not exact:
            found += self._scout.cuts(x)
        self._run.check()
        cuts = found.take(found.deepest(x, self._most))
        self.remember(cuts)
        if self.news is not None:
            self.news += cuts
        return cuts

    def remember(self, cuts: Rows) -> None:
        if self._pool.term_count > POOL_TERMS:
            kept = np.argsort(self._last_used, kind="stable")[len(self._pool) // 2 :]
            self._pool, self._last_used = self._pool.take(kept), self._last_used[kept]
        self._pool += cuts
        self._last_used = np.concatenate([self._last_used, np.full(len(cuts), self._round)])
