"""The closed forms against their Markov models, built state by state and solved in exact fractions."""

import random
from fractions import Fraction
from itertools import product

import pytest

from tests.core.plant import BUS, DIESEL, TRANSFORMER, UTILITY, Plant

H = 8760


def markov(feeds, factor):
    """The rate and MTTR of feeds in parallel. A state says which feeds are up."""
    rates, times = ([Fraction(value) for value in column] for column in zip(*feeds, strict=True))
    up, down = (True,) * len(feeds), (False,) * len(feeds)
    moves = {}
    for state in product((True, False), repeat=len(feeds)):
        for i, works in enumerate(state):
            moves[state, (*state[:i], not works, *state[i + 1 :])] = rates[i] if works else H / times[i]
    if len(feeds) == 2:
        moves[up, "common"] = Fraction(factor) * max(rates)
        moves["common", up] = H / max(times)
    else:
        moves[up, "common"] = Fraction(factor) * min(rates)
        moves["common", up] = H / sum(times)
        for i, time in enumerate(times):
            moves["common", (*down[:i], True, *down[i + 1 :])] = H / time
    chance = steady_state(moves)
    dark = chance[down] + chance["common"]
    leaving = sum(chance[start] * rate for (start, _), rate in moves.items() if start in (down, "common"))
    return float(leaving / (1 - dark)), float(H * dark / leaving)


def steady_state(moves):
    """Gauss-Jordan elimination of the balance equations, with one of them replaced by the sum of 1."""
    states = list(dict.fromkeys(start for start, _ in moves))
    rows = [[Fraction(0)] * (len(states) + 1) for _ in states]
    for (start, end), rate in moves.items():
        rows[states.index(end)][states.index(start)] += rate
        rows[states.index(start)][states.index(start)] -= rate
    rows[0] = [Fraction(1)] * (len(states) + 1)
    for i in range(len(rows)):
        pivot = next(row for row in rows[i:] if row[i])
        rows[rows.index(pivot)], rows[i] = rows[i], [value / pivot[i] for value in pivot]
        for j, row in enumerate(rows):
            if j != i and row[i]:
                rows[j] = [a - row[i] * b for a, b in zip(row, rows[i], strict=True)]
    return {state: row[-1] for state, row in zip(states, rows, strict=True)}


def bus_on(feeds, required=1, **settings):
    plant, names = Plant(), [f"Feed {number}" for number in range(len(feeds))]
    for name, data in zip(names, feeds, strict=True):
        plant.source(name, data)
    return plant.zone("Bus", names, required=required).point("Bus", **settings).figure


@pytest.mark.parametrize("counting", ["once", "published"])
@pytest.mark.parametrize("seed", range(18))
def test_parallel_feeds_match_their_markov_model(seed, counting):
    dice = random.Random(seed)
    feeds = [(2 ** dice.randint(-12, 3), 2 ** dice.randint(-4, 9)) for _ in range(2 + seed % 3)]
    factor = dice.choice((0, 0.125, 0.5))
    figure = bus_on(feeds, ccf=factor, counting=counting)
    assert (figure.rate, figure.mttr) == pytest.approx(markov(feeds, factor), rel=1e-10, abs=0)


@pytest.mark.parametrize("factor", [0, 2**-70, 0.125])
def test_no_digits_are_lost_when_the_bus_is_almost_never_down(factor):
    feeds = [(2**-10, 1), (2**-11, 2), (2**-9, 0.5), (2**-12, 4)]  # all down with a chance of 1e-28
    figure = bus_on(feeds, ccf=factor)
    assert (figure.rate, figure.mttr) == pytest.approx(markov(feeds, factor), rel=1e-10, abs=0)


@pytest.mark.parametrize(("counting", "sets_sharing_the_factor"), [("published", 1), ("once", 3)])
def test_two_of_three_is_the_sum_of_its_pairs(counting, sets_sharing_the_factor):
    pairs = (UTILITY, DIESEL), (UTILITY, TRANSFORMER), (DIESEL, TRANSFORMER)
    each = [markov(pair, 0.1 / sets_sharing_the_factor) for pair in pairs]
    expected = sum(rate for rate, _ in each), sum(rate * mttr for rate, mttr in each)
    assert bus_on([UTILITY, DIESEL, TRANSFORMER], 2, counting=counting) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("counting", ["once", "published"])
@pytest.mark.parametrize("method", ["revised", "cutset"])
def test_feeds_that_are_all_needed_are_in_series_with_no_common_cause(method, counting):
    figure = bus_on([UTILITY, BUS], 2, method=method, counting=counting)
    assert figure == pytest.approx((1.956 + 0.0024, 1.956 * 1.32 + 0.0024 * 24))


@pytest.mark.parametrize("counting", ["once", "published"])
@pytest.mark.parametrize("method", ["revised", "original", "cutset"])
def test_a_feed_that_never_fails_leaves_no_common_cause(method, counting):
    figure = bus_on([UTILITY, (0, 5)], method=method, counting=counting)
    assert figure == (0, 0)
    assert (figure.mttr, figure.mtbf, figure.availability, figure.reliability) == (None, None, 1, 1)


def propst(one, other, factor):
    """Each feed, and the result, is a rate and an availability."""
    (rate_1, a_1), (rate_2, a_2) = one, other
    r_1, r_2 = H * (1 - a_1) / rate_1, H * (1 - a_2) / rate_2
    m = H**2 / (rate_1 * rate_2 * (r_1 + r_2))
    rate = rate_1 * (1 - a_1) + rate_2 * (1 - a_2) + factor * max(rate_1, rate_2)
    return rate, 1 - (1 - a_1) * (1 - a_2) * m / (m + max(r_1, r_2))


def test_the_original_formulas_take_feeds_pair_by_pair_from_the_left():
    feeds = [UTILITY, DIESEL, TRANSFORMER]
    first, second, third = ((Fraction(rate), H / (H + Fraction(rate) * Fraction(r))) for rate, r in feeds)
    rate, availability = propst(propst(first, second, Fraction(1, 10)), third, Fraction(1, 10))
    expected = float(rate), float(H * (1 - availability))
    assert bus_on(feeds, method="original", counting="published") == pytest.approx(expected, rel=1e-10)


def test_the_original_formulas_multiply_availabilities_in_series():
    plant = Plant().source("Grid", (20, 100), (5, 300)).zone("Bus", ["Grid"], (1, 900))
    availability = H / (H + 2000) * H / (H + 1500) * H / (H + 900)
    figure = plant.point("Bus", method="original", counting="published").figure
    assert figure == pytest.approx((26, H * (1 - availability)))


@pytest.mark.parametrize(
    ("method", "counting"),
    [("revised", "once"), ("revised", "published"), ("cutset", "once"), ("cutset", "published")],
)
def test_a_chain_of_ten_thousand_zones_is_their_sum(method, counting):
    plant = Plant().source("0", (1e-5, 2))
    for number in range(1, 10_000):
        plant.zone(str(number), [str(number - 1)], (1e-5, 2))
    assert plant.point("9999", method=method, counting=counting).figure == pytest.approx((0.1, 0.2))
