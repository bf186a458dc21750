"""A load that a transfer sheds, with its rate and duration worked out by hand."""

from math import exp

from tests.simulation.running import Site


def shed_by_a_transfer(repair, store, held):
    site = (
        Site().source("Grid").zone("T1", ["Grid"], (1, repair), capacity=10).zone("T2", ["Grid"], capacity=10)
    )
    site.zone("UPS", ["T1"], ride_through=store).zone("A", ["UPS"]).zone("B", ["T2"])
    site.breaker("Tie", "A", "B", closed=False, switching_time=1)
    return site.load("Crude", "A", mw=8, priority=1).load("Pumps", "B", mw=4, ride_through=held)


SHED_BY_A_TRANSFER = [
    # The transfer takes 1 hour of the mean repair, and the ride-through is set against the other 3.
    ((4, 0, 0.5), (exp(-0.5 / 3), 3)),
    # The repair must outlast the store, the transfer and the ride-through.
    ((4, 2, 0), (exp(-3 / 4), 4)),
    ((4, 2, 0.5), (exp(-3.5 / 4), 4)),
    ((1.5, 2, 0), (exp(-3 / 1.5), 1.5)),
    # Nobody transfers where the repair is quicker.
    ((0.8, 0, 0.25), (0, 0)),
    ((0.8, 0.5, 0.25), (0, 0)),
]
