"""Estimates of counts, from sweeps that keep only a sample of each layer of states.

`estimating` is the entry. `thinning` draws the samples, and `beliefs` tells it which states are promising.
"""
