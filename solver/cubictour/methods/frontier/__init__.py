"""Dynamic programming over a vertex order, for graphs that are narrow however long they are.

`method` is the entry. `planning` and `beam` find the order, `schedule` cuts it into steps, `sweep` and `lane` carry the
states through the steps, and `numbering` and `diagram` give cycles by number.
"""
