"""The simulation's sheets, and three methods as a check on one another."""

import math
from dataclasses import replace

import openpyxl
import pytest
from pytest import approx

from tests.app import plants
from tests.app.plants import POINTS, TWO_FEEDS
from zonemodel.core.figure import NEVER, Figure
from zonemodel.core.results import Estimate, PointResult
from zonemodel.studies import run as running
from zonemodel.studies.agreement import Referee

YEARS = "--set", "Simulated years=20000"
ONE = Figure(1, 1)


def simulated(figure, interval, interruptions=1000, upper_bound=None):
    return PointResult(figure, "simulation", estimate=Estimate(interval, interruptions, upper_bound))


def test_the_interval_widens_with_the_number_of_points():
    """Normal quantiles from a table: 2.241 at 0.9875, and 3.662 at 0.999875."""
    assert Referee(1, 1000).widening == approx(2.241 / 1.960, rel=1e-3)
    assert Referee(100, 1000).widening == approx(3.662 / 1.960, rel=1e-3)
    point = simulated(Figure(0.84, 1), Figure(0.1, 0.1))
    assert Referee(100, 1000).judge(ONE, ONE, point).verdict == "agree"
    assert Referee(1, 1000).judge(ONE, ONE, point).differences == (
        "failure rate: revised and simulation",
        "failure rate: cutset and simulation",
    )


@pytest.mark.parametrize(("downtime", "verdict"), [(1.009, "agree"), (1.011, "disagree")])
def test_the_two_calculations_get_no_interval(downtime, verdict):
    assert Referee(1, 1000).judge(ONE, Figure(1, downtime), simulated(ONE, ONE)).verdict == verdict


@pytest.mark.parametrize(
    ("rate", "seen", "verdict"),
    [
        (0, 0, "too few to judge"),
        (0.002, 0, "too few to judge"),
        (0.02, 0, "disagree"),
        (0.002, 3, "too few to judge"),
        (0.00001, 3, "disagree"),
        (0, 1, "disagree"),
    ],
)
def test_a_point_with_few_interruptions(rate, seen, verdict):
    bound = {0: 0.003, 1: 0.0047, 3: 0.0078}[seen]  # the Poisson 95 % bounds over 1,000 years
    point = simulated(Figure(seen / 1000, seen / 1000), NEVER, seen, Figure(bound, bound))
    assert Referee(10, 1000).judge(Figure(rate, rate), Figure(rate, rate), point).verdict == verdict


def test_a_sound_model_agrees(cli, radial):
    record = cli("verify", radial, *YEARS, "--json").json
    assert (record["agree"], {point["verdict"] for point in record["points"]}) == (True, {"agree"})
    pump = plants.rows(radial, "Verification", "Point")[2]
    assert (pump["Revised: rate (per year)"], pump["Cutset: downtime (hours per year)"]) == approx(
        POINTS["Pump"]
    )
    assert pump["Simulation: rate (per year)"] == approx(
        2.15, abs=2 * pump["95 % interval, ±: rate (per year)"]
    )


def test_a_wrong_method_is_flagged(cli, radial, monkeypatch):
    solve = running.solve

    def wrong(study, progress):
        results = solve(study, progress)
        if study.settings.method != "cutset":
            return results
        return replace(results, points=[*results.points[:2], PointResult(Figure(2.4, 2.7), "cut sets")])

    monkeypatch.setattr(running, "solve", wrong)
    assert 'disagree on 1 of 3 points: "Pump"' in cli("verify", radial, *YEARS).out
    found = plants.rows(radial, "Verification", "Point")
    assert [row["Verdict"] for row in found] == ["agree", "agree", "DISAGREE"]
    assert "revised and simulation" not in found[2]["What differs"]


@pytest.mark.parametrize(("switched", "agrees"), [(0.9992, True), (0.98, True), (0.97, False)])
def test_the_split_may_differ_by_its_interval_and_a_little_of_the_whole(switched, agrees):
    """Repair ends 0.0008 a year by the formulas, and the simulation's interval on that is 0.02."""
    claimed = PointResult(ONE, "formulas", Figure(0.9992, 0.5))
    estimate = Estimate(ONE, 10**6, None, ONE, Figure(0.02, 0.02))
    seen = PointResult(ONE, "simulation", Figure(switched, 0.5), estimate=estimate)
    differences = (
        Referee(1, 10**6).judge_point(claimed, claimed._replace(switched=Figure(1, 0.5)), seen).differences
    )
    assert differences == (
        ()
        if agrees
        else tuple(f"failure rate ended by repair: {each} and simulation" for each in ("revised", "cutset"))
    )


def test_loads_with_figures_of_their_own_are_compared(cli, book, monkeypatch):
    loads = [
        ["Load", "Point", "MW", "Ride-through"],
        ["Fan", "Grid", 2, "30 min"],
        ["Office", "Bus", 1, None],
    ]
    path = book(plants.RADIAL | {"Loads": loads, "Settings": [["Setting", "Value"], ["Format", 2]]})
    (fan,) = cli("verify", path, *YEARS, "--json").json["loads"]
    assert (fan["load"], fan["verdict"]) == ("Fan", "agree")
    (row,) = plants.rows(path, "Verification", "Load")
    ens = 2 * (2 * math.exp(-0.5) + 0.05 * math.exp(-0.1))
    assert row["Revised: energy not supplied (MWh per year)"] == approx(ens, rel=1e-3)
    assert fan["simulation"]["ens"] == approx(ens, abs=2 * fan["simulation"]["ens_ci"])

    solve = running.solve

    def wrong(study, progress):
        results = solve(study, progress)
        if study.settings.method != "cutset":
            return results
        return replace(results, loads=[results.loads[0]._replace(ens=3.0), results.loads[1]])

    monkeypatch.setattr(running, "solve", wrong)
    record = cli("verify", path, *YEARS, "--json").json
    assert record["agree"] is False
    assert "energy not supplied: cutset and simulation" in record["loads"][0]["differences"]
    assert 'disagree on 1 of 1 load: "Fan"' in plants.words(path, "Verification")


def test_verify_counts_once_whatever_the_workbook_says(cli, book):
    record = cli("verify", book(TWO_FEEDS), "--set", "Method=original", *YEARS, "--json").json
    assert record["points"][2]["revised"]["failure_rate"] == approx(plants.two_feed_rate(0.1))
    assert 'counting "once"' in record["warnings"][0]


def test_the_spread_of_the_years(cli, radial):
    cli("run", radial)
    record = cli("run", radial, "--set", "Method=simulation", *YEARS, "--json").json
    assert record["points"][2]["failure_rate_ci"] == approx(1.96 * math.sqrt(2.15 / 20000), rel=0.2)
    system, cooling, _ = plants.rows(radial, "Yearly spread", "Load")
    assert (system["Load"], cooling["Load"]) == ("Whole system", "Cooling")
    assert cooling["Chance of a year without interruption"] == approx(math.exp(-2.15), abs=0.01)
    assert cooling["Downtime, 99th percentile (hours)"] == record["loads"][0]["downtime_p99"]
    _, cost = openpyxl.load_workbook(radial)["Yearly spread"]._charts
    amounts, chances = (each.numRef.numCache.pt for each in (cost.series[1].xVal, cost.series[1].yVal))
    assert (float(amounts[0].v), float(chances[0].v)) == approx((0, 1 - math.exp(-2.15)), abs=0.01)
    assert float(amounts[1].v) > 1500  # the least that an outage of Cooling costs
    assert plants.cells(radial, "Contributors")[0][0] == "Contributors: nothing to show"


def test_too_few_interruptions_give_a_bound_and_not_zero(cli, book):
    settings = "Method=simulation", "Simulated years=20", "Common cause factor=0"
    done = cli("run", path := book(TWO_FEEDS), *(part for each in settings for part in ("--set", each)))
    bus = plants.rows(path, "Point results")[2]
    assert "Too few" in bus["Note"]
    assert bus["Upper bound: rate (per year)"] >= -math.log(0.05) / 20 * 0.999
    assert "too few to judge" in done.out
