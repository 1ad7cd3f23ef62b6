"""Long work, kept off the GUI thread."""

from .buffer import Buffer
from .runner import NO_MEMORY, Job, Runner, running, shutdown

__all__ = ["NO_MEMORY", "Buffer", "Job", "Runner", "running", "shutdown"]
