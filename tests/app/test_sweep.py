"""Sweeps and the tornado."""

import openpyxl
from pytest import approx

from tests.app import plants
from tests.app.plants import CHOICES, RADIAL, TWO_FEEDS


def test_the_usual_sweeps(cli, book):
    path = book(TWO_FEEDS | {"Settings": [["Setting", "Value"], ["Common cause factor", 0.07]]})
    record = cli("sweep", path, "--json").json
    factor, fraction = record["sweeps"]
    assert (factor["setting"], fraction["setting"]) == ("Common cause factor", "Short fraction")
    assert {0, 0.07, 0.5} <= set(factor["values"])
    expected = approx(list(map(plants.two_feed_rate, factor["values"])))
    assert [step["loads"][0]["failure_rate"] for step in factor["results"]] == expected
    assert [row["Plant"] for row in plants.rows(path, "Sensitivity", "Common cause factor")] == expected
    assert "Short fraction changes none of the figures." in record["warnings"]
    assert len(openpyxl.load_workbook(path)["Sensitivity"]._charts) == 2 * 3 + 1


def test_each_option_is_swept(cli, choices):
    """The office sees all of Main, and the short part of Feeder."""
    sweep = cli("sweep", choices, "--vary", "short fraction=1;0;0,25", "--json").json["sweeps"][0]
    found = {(step["option"], step["value"]): step["loads"][1]["failure_rate"] for step in sweep["results"]}
    utility = {"Now": 2, "Firm": 1, "Dear": 1}
    assert found == approx(
        {(o, x): rate + 0.03 + 0.02 * x for o, rate in utility.items() for x in (0, 0.25, 1)}
    )


def test_a_setting_that_moves_only_the_cost(cli, choices):
    record = cli("sweep", choices, "--vary", "Life=5,10", "--option", "Firm", "--json").json
    assert [step["system"]["annual_cost"] for step in record["sweeps"][0]["results"]] == approx([4800, 3750])
    assert record["tornado"]["option"] == "Firm"


def test_the_answer_says_which_option_wins_where(cli, choices):
    """Firm saves 2,100 a year and costs 10,500, so it needs a life of five years to break even."""
    found = cli("sweep", choices, "--vary", "Life=2,4,5,10", "--vary", "Short fraction=0,1").out
    assert 'depends on Life: "Now" wins at 2 and 4; "Now" and "Firm" tie at 5; "Firm" wins at 10.' in found
    assert '"Firm" wins at every value of Short fraction' in found
    alone = cli("sweep", choices, "--vary", "Life=5,10", "--option", "Firm").out
    assert "As Life goes from 5 to 10, annual cost goes from 4,800 to 3,750 EUR a year." in alone


def test_an_option_that_drops_a_load_wins_no_sweep(cli, book):
    header, cooling, office = RADIAL["Loads"]
    path = book(CHOICES | {"Loads": [[*header, "Options"], [*cooling, "Now, Dear"], office]})
    assert '"Now" wins at every value' in cli("sweep", path, "--vary", "Life=5,10").out


def test_a_chart_spans_the_values_and_no_more(cli, radial):
    cli("sweep", radial, "--vary", "Short fraction=0.2,0.9,0.5")
    *lines, _ = openpyxl.load_workbook(radial)["Sensitivity"]._charts
    assert [(each.x_axis.scaling.min, each.x_axis.scaling.max) for each in lines] == [(0.2, 0.9)] * 3


def test_the_tornado(cli, radial):
    """The utility's rate carries 2 × 2,100 of the 4,800 a year, and its repair time 2 × 600."""
    tornado = cli("sweep", radial, "--json").json["tornado"]
    assert (tornado["measure"], tornado["base"]) == ("annual_risk", approx(4800))
    assert tornado["bars"][:2] == [
        {"component": "Utility", "quantity": "failure rate", "halved": approx(2700), "doubled": approx(9000)},
        {"component": "Utility", "quantity": "MTTR", "halved": approx(4200), "doubled": approx(6000)},
    ]
    assert plants.rows(radial, "Sensitivity", "RAM figure")[1]["Change if doubled"] == approx(0.25)


def test_rows_with_their_own_value_are_pointed_out(cli, book):
    header, main, feeder = RADIAL["Breakers"]
    path = book(RADIAL | {"Breakers": [[*header, "Short fraction"], [*main, 0.2], feeder]})
    assert "given on 1 input row does not follow" in cli("sweep", path, "--no-write").err
