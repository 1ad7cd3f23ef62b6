"""The events in the log of a traced search, as a Python enum. They are declared in events.pxd."""
