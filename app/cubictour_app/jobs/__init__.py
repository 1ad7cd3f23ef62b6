"""Long work, kept off the GUI thread."""

from .runner import NO_MEMORY, Job, Runner, running, shutdown

__all__ = ["NO_MEMORY", "Job", "Runner", "running", "shutdown"]
