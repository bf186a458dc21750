"""Calculations by hand. Each lists what interrupts a point, as (rate, hours)."""

from math import exp

H = 8760
UTILITY = (1.956, 1.32)
TRANSFORMER = (0.0062, 356.11)
BUS = (0.0024, 24)
SHORT = OPEN = (0.00135, 4)
"""The two halves of a 480 V breaker."""


def cable(feet):
    return 0.0189 * feet / 1000, 4


def total(outages):
    """Interruptions and hours a year."""
    return sum(rate for rate, _ in outages), sum(rate * hours for rate, hours in outages)


def in_series(*outages):
    rate, downtime = total(outages)
    return rate, downtime / rate


def transferred(failure, hours=0.25, success=0.9):
    rate, repair = failure
    return rate, success * hours + (1 - success) * repair


def overlap(one, other):
    """Either fails while the other is out."""
    return one[0] * other[0] * (one[1] + other[1]) / H, one[1] * other[1] / (one[1] + other[1])


def both_lost(supply, factor=0.1):
    """Two like supplies: their common cause, and their overlap."""
    rate, repair = supply
    return [(factor * rate, repair), overlap(supply, supply)]


def scaled(outages, chance):
    return [(chance * rate, hours) for rate, hours in outages]


def outlasting(outages, ride_through):
    return [(rate * exp(-ride_through / hours), hours) for rate, hours in outages]


def hidden(rate, repair, years, copies=1):
    """The chance that all the copies are found failed: its mean over 1000 moments between two tests."""
    moments = [years * (step + 0.5) / 1000 for step in range(1000)]
    return sum((1 - exp(-rate * time) + rate * repair / H) ** copies for time in moments) / 1000
