"""The terms of loads that stay live but get less than their demand. It is imported only for rated items.

ratings     which rated items can ever bind, and which loads compete for them
transport   maximum flow, and who is shed
dispatcher  who is short in one state of a transport network, and what holds the rest back
mains       a circuit as a transport network
dispatch    the shortfall in one state, and the standbys that it calls for
footprint   which failures could shed more together than apart
strain      what one set of failures does to the loads
level       its terms, gathered for one load level
shortfalls  the search for the sets of failures that are worth judging
"""
