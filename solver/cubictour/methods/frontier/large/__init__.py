"""Counts that outgrow the memory, or take long enough to be worth saving or sharing out.

`counting` is the entry. `dividing` makes a `job` of parts, by the use of a few edges, and `orbits` spares equal ones.
`piled` sweeps one part, with each `layer` of states in `piles` or on disk. `checkpoint` saves what has been done.
"""
