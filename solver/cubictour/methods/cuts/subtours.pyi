from ...runtime.pulse import Pulse
from .constraints import Rows
from .support import Support

def subtour_cuts(support: Support, reach: int, exact: bool, pulse: Pulse) -> Rows: ...
