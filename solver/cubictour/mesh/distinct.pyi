from typing import Any

from numpy.typing import NDArray

from ..arrays import Ids

def number_rows(table: NDArray[Any]) -> tuple[Ids, Ids]: ...
