"""Estimates of counts, from sweeps that keep only a sample of each layer of states.

`estimating` is the entry, and repeats `sweeping`. `thinning` draws the samples, and `beliefs` says which states
promise most. `measuring` uses a sample to forecast an exact sweep.
"""
