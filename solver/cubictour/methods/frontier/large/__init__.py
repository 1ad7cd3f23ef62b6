"""Counts that outgrow the memory, or take long enough to be worth saving or sharing out.

`counting` is the entry. `parts` splits a count by the use of a few edges. `piled` sweeps one part, with each `layer` of
states kept in `piles` and, past the budget, on disk. `checkpoint` saves what has been done.
"""
