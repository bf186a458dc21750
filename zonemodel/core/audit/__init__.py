"""What alone interrupts each load, and what cannot be taken out for maintenance. It needs no rates.

tried      the failures that are tried, on a network whose demands are sure
reach      whom each of them leaves without supply, as ranges of loads
overload   whom each leaves short of capacity
evenly     a flow that loads the rated items as evenly as it can
routing    the flows once switching is done after a failure
loading    each rated item's loading, normally and after the worst failure
verdicts   what the audit gives
scoring    the findings and each load's score, from the ranges
review     the audit from beginning to end
"""
