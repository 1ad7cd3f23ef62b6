"""The algorithms of David Eppstein, "The Traveling Salesman Problem for Cubic Graphs", JGAA 11(1), 2007."""
