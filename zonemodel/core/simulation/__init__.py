"""Sequential Monte Carlo. It referees the other methods, so it shares their events and none of their solving.

protection   what each event puts out, and until when
courses      the same as arrays, for each way in which an event comes about
history      failures laid out in time, and the standbys that close
supply       who is live
points       rates, downtimes and their intervals
rare         what a run may have missed, for those intervals
years        the spread of the years
plan         the size of a batch, and the refusal of too long a run
"""
