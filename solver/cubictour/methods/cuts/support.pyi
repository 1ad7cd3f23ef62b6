from ...arrays import Floats
from .network import Network

class Support:
    def __init__(self, network: Network, x: Floats) -> None: ...
