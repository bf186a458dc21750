"""Finds the terms of a point from the network alone.

The modules, in the order in which they build on each other:

circuit      the supply of a point as a small graph, and who is live in it
contraction  from the network to that graph
timeline     which standbys close and which stores run out: the rules of switching and ride-through
darkness     the chance that the point is dark, over the ways in which the demands can turn out
conditions   at which ages, and with what chance, some failures are enough and no fewer are
boxes        those conditions as few terms
rows         the zones of an open loop or a ring, all solved at once
sorting      the outages, in groups that act alike
stretch      a circuit with the outages that act on it
search       the sets of failures that are worth judging, and the sum of their terms
omissions    what has to be said when the search falls short
"""
