"""What the report says, for plants whose figures are known."""

import math
import re

import pytest

import zonemodel
from tests import libreoffice, office
from tests.app import plants
from tests.word.plants import refinery
from tests.word.reading import descriptions, everything, front_page, paragraphs, table, value
from zonemodel.starter.create import create_workbook

_ = None
NO_COSTS = [["Load", "Point"], ["Cooling", "Pump"]]


@pytest.fixture
def report(cli, book):
    def write(tables, *arguments):
        path = book(tables)
        cli("report", path, *arguments)
        return path.with_name("plant-report.docx")

    return write


def test_page_one_gives_the_answer_worked_out_by_hand(report):
    """Firm saves 2,100 a year of the 4,800, for 1,050 a year of capital."""
    page = front_page(report(plants.CHOICES))
    assert 'Buy "Firm".' in page
    assert '"Firm" saves 1,050 EUR a year, or 22 %, against the baseline, "Now".' in page
    assert "10,500 EUR more to build, and its outages cost 2,100 EUR a year less" in page
    assert "repays the extra capital in 5.00 years" in page
    assert '"Now" would win if outages cost less than 50 % of what was entered.' in page
    assert "Utility in Grid. Removing this cause would save 2,100 EUR a year, 78 % of the annual risk" in page
    assert "Cable in Pump. Removing this cause would save 350 EUR a year" in page
    assert page.count("Removing this cause") == 3


@pytest.mark.parametrize(
    ("capital", "answer", "also"),
    [
        (42_000, 'Stay with the baseline, "Now".', '"Firm" would win if outages cost more than 2.00 times'),
        (21_000, '"Now" and "Firm" come out equal.', "saves nothing"),
        (20_900, '"Firm" comes first, but by too little to decide on.', "saves 10 EUR a year"),
        (0, 'Buy "Firm".', 'There is no Capital cost for "Firm"'),
    ],
)
def test_the_advice_is_no_firmer_than_the_figures(report, capital, answer, also):
    options = [["Option", "Capital cost"], ["Now", 0], ["Firm", capital], ["Dear", 99_000]]
    path = report(plants.CHOICES | {"Options": options})
    assert paragraphs(path, "Answer") == [answer]
    assert also in front_page(path)


def test_the_trials_are_those_worked_out_by_hand(report):
    """The utility makes 4,200 of the 4,800. Repair makes 500 × 2.7 + 100 × 2.25 = 1,575."""
    [tornado] = [text for text in descriptions(report(plants.RADIAL)) if "tornado" in text]
    assert "Failure rate of Utility (half to double): 2,700 to 9,000" in tornado
    assert re.search(r"All repair times \(half to double\): 4,01[23] to 6,375", tornado)


def test_a_large_study_is_varied_only_upwards(report):
    spurs = [[f"Spur {number}", "Bus"] for number in range(150)]
    path = report(plants.RADIAL | {"Zones": [*plants.RADIAL["Zones"], *spurs]})
    assert "(doubled). It takes the annual cost of the plant from 4,800 to 9,000" in front_page(path)


def test_factors_that_are_given_on_rows_are_varied_too(report):
    zones = [
        [*row, factor] for row, factor in zip(plants.TWO_FEEDS["Zones"], ["CCF", _, _, 0.2], strict=True)
    ]
    options = [["Option", "Capital cost"], ["Now", 0], ["Dear", 9000]]
    path = report(plants.TWO_FEEDS | {"Zones": zones, "Options": options})
    low, high = (round(1000 * plants.two_feed_rate(factor)) for factor in (0.1, 0.4))
    assert f"All common cause factors (half to double): {low} to {high}" in everything(path)
    assert "still wins at common cause factors" not in front_page(path)


def test_the_figures_are_those_of_json(cli, book):
    path = book(refinery())
    cli("report", path)
    document = path.with_name("plant-report.docx")
    comparison = cli("compare", path, "--json", "--no-write").json
    options = {each["option"]: each for each in comparison["options"]}
    assert comparison["verdict"] in front_page(document)
    rows = table(document, "The options, ranked")
    assert [row["Option"] for row in rows] == sorted(options, key=lambda name: options[name]["rank"])
    for row in rows:
        option = options[row["Option"]]
        shown = [value(row[key]) for key in ("Interruptions (per year)", "Downtime (h/year)")]
        assert shown == pytest.approx([option["system"]["saifi"], option["system"]["saidi"]], rel=0.005)
        assert value(row["Annual risk (USD/year)"]) == round(option["system"]["annual_risk"])
        assert value(row["Annual cost (USD/year)"]) == round(option["system"]["annual_cost"])
        assert value(row["Payback (years)"] or "0") == pytest.approx(option["payback"] or 0, rel=0.005)
    for row in table(document, "rank at common cause factors"):
        for factor, rank in options[row["Option"]]["rank_at_ccf"].items():
            assert row[f"Factor {factor}"].endswith(f"({rank})")
    for row in table(document, "under each option"):
        for name, option in options.items():
            [load] = [each for each in option["loads"] if each["load"] == row["Load"]]
            shown = [*map(value, row[name].split("/"))]
            assert shown == pytest.approx([load["failure_rate"], load["downtime"]], rel=0.005)

    run = cli("run", path, "--json", "--no-write", "--option", comparison["winners"][0]).json
    loads = sorted(run["loads"], key=lambda load: -load["annual_risk"])
    for row, load in zip(table(document, "What each load"), loads, strict=True):
        shown = [
            value(row[key]) for key in ("Interruptions (per year)", "Mean length (h)", "Downtime (h/year)")
        ]
        assert shown == pytest.approx([load["failure_rate"], load["mttr"], load["downtime"]], rel=0.005)
        assert value(row["Annual risk (USD/year)"]) == round(load["annual_risk"])
        assert value(row["Chance (in 5 years)"]) == pytest.approx(
            100 * (1 - math.exp(-5 * load["failure_rate"])), abs=0.5
        )


def test_an_option_and_a_setting_are_followed_and_stated(report):
    path = report(plants.CHOICES, "--option", "now", "--set", "Life=20")
    assert '"Firm" saves 1,575 EUR a year' in front_page(path)
    assert 'What to fix first in "Now"' in front_page(path)
    assert value(table(path, "What each load")[0]["Annual risk (EUR/year)"]) == plants.RISKS["Cooling"]
    assert "Life = 20 years" in everything(path)


@pytest.mark.parametrize("loads", ["priced", "no costs", "none"])
@pytest.mark.parametrize(
    ("tables", "method"),
    [
        (plants.RADIAL, "original"),
        (plants.RADIAL, "simulation"),
        (plants.CHOICES, "cutset"),
        (plants.CHOICES, "simulation"),
    ],
)
def test_it_claims_nothing_that_the_study_lacks(report, tables, loads, method):
    options = "Options" in tables
    tables = {
        "priced": tables,
        "no costs": tables | {"Loads": NO_COSTS},
        "none": plants.without(tables, "Loads"),
    }
    path = report(tables[loads], "--set", f"Method={method}", "--set", "Simulated years=300")
    words = everything(path)
    assert not re.search(r'\b(None|nan|inf)\b|""|\( ?\)| \.', words)
    assert ("Which design to buy" in words) == options
    assert ("Annual risk" in words) == (loads == "priced")
    assert ("What each point" in words) == (loads == "none")
    assert ("may differ a little from the simulation" in words) == (method == "simulation")
    assert ("ignores the common cause" in front_page(path)) == (method == "original")
    assert paragraphs(path, "List Number")[0].startswith("Utility in Grid.")


def test_a_plant_that_never_fails(report):
    never = [["Component", "Failure rate", "MTTR"], *([name, 0, 1] for name in ("Utility", "Bars", "Cable"))]
    path = report(plants.without(plants.RADIAL, "Breakers", "Loads") | {"RAM": never})
    assert paragraphs(path, "Answer") == ["No interruption was found for any point."]
    assert paragraphs(path, "List Number") == []


def test_a_long_table_keeps_the_worst_rows_and_says_so(report):
    loads = [["Load", "Point", "Cost per outage"], *([f"L{n}", "Pump", n] for n in range(1, 51))]
    path = report(plants.RADIAL | {"Loads": loads})
    assert [row["Load"] for row in table(path, "What each load")] == [f"L{n}" for n in range(50, 30, -1)]
    assert "Of 50 loads, these are the 20 with the most annual risk." in everything(path)


def test_text_stays_text_and_the_file_is_valid(choices, tmp_path):
    odd = '</w:t><b>&amp; {PAGE} "=1+1" 母线'
    frames = zonemodel.load(choices).tables()
    frames["Loads"]["Load"] = [odd, "x" * 200]
    frames["Options"]["Description"] = "bell\x07 null\x00 \ufffe\u202eend" + "long " * 3000
    frames["RAM"]["Source"] = "line\x0bbreak\r\n<a href='x'>"
    zonemodel.load(frames).report(path := tmp_path / "odd.docx")
    assert table(path, "What each load")[0]["Load"] == odd
    assert "[1] line break <a href='x'>" in paragraphs(path)
    assert max(map(len, paragraphs(path))) <= 1500
    assert all(descriptions(path))
    office.assert_valid(path)
    assert office.sdk_faults(path) == set()


@libreoffice.needs_libreoffice
def test_the_page_limits_hold(cli, book, tmp_path):
    create_workbook(tmp_path / "small.xlsx", example="main-tie-main")
    for path in tmp_path / "small.xlsx", book(refinery(), "large.xlsx"):
        cli("report", path)
    made = libreoffice.convert_all(
        [tmp_path / "small-report.docx", tmp_path / "large-report.docx"], "pdf", tmp_path
    )
    small, large = (len(re.findall(rb"/Type ?/Page\b", each.read_bytes())) for each in made)
    assert 3 < small <= 8
    assert small < large <= 15


def test_single_points_of_failure_are_named_with_their_loads(report):
    words = everything(report(plants.CHOICES))
    assert "Concurrently maintainable: no, for 2 of 2 loads. 4 items cannot be taken out" in words
    assert words.index("The loads") < words.index("Main fails open") < words.index("What drives the risk")
