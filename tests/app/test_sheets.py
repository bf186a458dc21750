"""The sheets of a run, as a reader finds them in the file."""

import math

import openpyxl
import pytest
from pytest import approx

from tests.app import plants
from tests.app.plants import POINTS, RADIAL, RISKS, TWO_FEEDS, ZONES, figure, rows
from zonemodel import jobs
from zonemodel.problems import Problem
from zonemodel.studies import causes
from zonemodel.version import VERSION
from zonemodel.xlsx.file import FileBook

TABLES = [
    "Zone results",
    "Point results",
    "Breaker split",
    "Component summary",
    "Load results",
    "Contributors",
    "Cut sets",
]


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    path = plants.write(tmp_path_factory.mktemp("sheets") / "plant.xlsx", RADIAL)
    jobs.calculate(book := FileBook(path))
    book.save()
    return path


@pytest.mark.parametrize("name", TABLES)
def test_a_table_has_a_frozen_header_a_filter_and_room(solved, name):
    sheet = openpyxl.load_workbook(solved)[name]
    assert sheet.freeze_panes == "B2"
    assert sheet.auto_filter.ref.startswith("A1:")
    for header, first, *_ in sheet.columns:
        assert sheet.column_dimensions[header.column_letter].width > len(
            first.value if first.data_type == "s" else ""
        )
        if "(per year)" in header.value:
            assert (first.data_type, first.number_format != "General") == ("n", True)


def test_zones_and_points(solved):
    assert {row["Zone"]: figure(row) for row in rows(solved, "Zone results")} == {
        name: approx(each) for name, each in ZONES.items()
    }
    pump = rows(solved, "Point results")[2]
    assert figure(pump) == approx(POINTS["Pump"])
    assert pump["MTTR (hours)"] == approx(2.7 / 2.15)
    assert pump["Availability"] == approx(8760 / 8762.7, rel=1e-12)
    assert (pump["MTBF (years)"], pump["Reliability (one year)"]) == approx((1 / 2.15, math.exp(-2.15)))
    assert pump["Solved by"] == "formulas"


def test_breakers_and_components(solved):
    main = rows(solved, "Breaker split")[0]
    assert [main[key] for key in ("Role", "Short goes to", "Open goes to")] == ["series", "Grid", "Bus"]
    assert (main["Short rate (per year)"], main["Open rate (per year)"]) == approx((0.01, 0.01))
    gear = rows(solved, "Component summary")[3]
    assert (gear["Quantity"], gear["Total: rate (per year)"]) == approx((2, 0.04))
    assert gear["Share of all repair time"] == approx(0.2 / 2.7)


def test_loads_with_totals_and_indices(solved):
    cooling, office = rows(solved, "Load results")
    assert [row["Annual risk (EUR per year)"] for row in (cooling, office)] == approx(list(RISKS.values()))
    assert cooling["Restore time (hours)"] == approx(2.7 / 2.15 + 1)
    total = next(row for row in plants.cells(solved, "Load results") if row[0] == "Total")
    energy, power = 2 * 2.7 + 0.5 * 2.25, 2 * 2.15 + 0.5 * 2.04
    assert [value for value in total[1:] if value is not None] == approx([4, 2.5, energy, 4800, power])
    assert cooling["Chance of an interruption in 5 years"] == approx(1 - math.exp(-5 * 2.15))
    assert plants.facts(solved, "Load results")["SAIDI (hours per year)"] == approx((3 * 2.7 + 2.25) / 4)


def test_contributors_and_cut_sets(solved):
    for sheet in ("Contributors", "Cut sets"):
        pump = [row for row in rows(solved, sheet) if row["Point"] == "Pump"]
        assert [row["Share of downtime"] for row in pump[:3]] == approx([2 / 2.7, 0.4 / 2.7, 0.1 / 2.7])
        assert sum(row["Share of interruptions"] for row in pump) == approx(1)
    utility = rows(solved, "Contributors")[0]
    assert "Utility" in utility["Contributor"]
    assert (utility["Fussell-Vesely importance"], utility["Risk reduction worth"]) == approx(
        (2 / 2.7, 2.7 / 0.7)
    )


def test_summary(solved):
    facts = plants.facts(solved, "Summary")
    assert (facts["Method"], facts["Common cause factor"], facts["zonemodel version"]) == (
        "revised",
        0.1,
        VERSION,
    )
    assert facts["Fingerprint of the inputs"] == jobs.check(FileBook(solved)).fingerprint
    sheet = openpyxl.load_workbook(solved)["Summary"]
    plotted = [[point.v for point in chart.series[0].val.numRef.numCache.pt] for chart in sheet._charts]
    assert list(map(float, plotted[0])) == approx(list(RISKS.values()))
    # The utility costs Cooling 2 × (1,000 + 500 × 2) and the office 200. The cable costs 0.1 × 3,500.
    assert list(map(float, plotted[1][:2])) == approx([4200, 350])


def test_without_costs_the_summary_goes_by_downtime(cli, book):
    done = cli("run", path := book(RADIAL | {"Loads": [row[:4] for row in RADIAL["Loads"]]}))
    assert '"Cooling" has the most downtime: 2.7 hours a year' in done.out
    assert "What to fix first at Cooling" in plants.words(path, "Summary")
    assert [row["Downtime (hours per year)"] for row in rows(path, "Summary", "Contributor")[:2]] == approx(
        [2, 0.4]
    )


def test_infinite_worth_and_common_causes(cli, book):
    cli("run", path := book(plants.without(TWO_FEEDS, "Loads")))
    first = {row["Point"]: row for row in rows(path, "Contributors") if row["Rank"] == 1}
    assert first["North"]["Risk reduction worth"] == "infinite"
    rates = [first["Bus"][f"Point {which} common causes: rate (per year)"] for which in ("with", "without")]
    assert rates == approx([plants.two_feed_rate(0.1), plants.two_feed_rate(0)], rel=0.01)


def test_switching_and_repair_are_parted(cli, book):
    standby = [["Breaker", "From", "To", "State", "CCF"], ["Spare", "South", "Bus", "open", 0.25]]
    cli("run", path := book(TWO_FEEDS | {"Breakers": standby}))
    bus = rows(path, "Point results")[2]
    assert bus["Ended by switching: rate (per year)"] == approx(2 * 0.75, rel=0.01)
    assert bus["Ended by repair: downtime (hours per year)"] == approx(2 * 0.25 * 1, rel=0.01)


def test_published_counting_has_the_once_figure_beside_it(cli, book):
    zones = [TWO_FEEDS["Zones"][0], ["Grid", 0], ["North", "Grid"], ["South", "Grid"], TWO_FEEDS["Zones"][3]]
    path = book(TWO_FEEDS | {"Zones": zones, "Equipment": [["Zone", "Component"], ["Grid", "Utility"]]})
    assert "Warning" in cli("run", path, "--set", "Counting=published").err
    bus = rows(path, "Point results")[3]
    assert bus["Failure rate (per year)"] == approx(plants.two_feed_rate(0.1))
    assert bus["Counted once: rate (per year)"] == approx(2)


def test_the_original_method_says_its_fault_wherever_it_shows(cli, book):
    done = cli("run", path := book(TWO_FEEDS), "--set", "Method=original")
    assert "ignores the common cause" in done.err
    for sheet in ("Summary", "Point results", "Load results", "Contributors", "Diagram"):
        assert "ignores the common cause" in plants.words(path, sheet)


def test_a_large_model_lists_the_worst_points_and_says_so(cli, book):
    count = causes.SMALL_POINTS + 10
    tables = plants.without(RADIAL, "Breakers", "Loads") | {
        "Zones": [["Zone", "Series"], *([n, n - 1] for n in range(1, count + 1))],
        "Equipment": [["Zone", "Component"], *([n, "Cable"] for n in range(1, count + 1))],
    }
    cli("run", path := book(tables))
    listed = rows(path, "Contributors")
    assert {int(row["Point"]) for row in listed} == set(range(count - causes.WORST_POINTS + 1, count + 1))
    last = [row for row in listed if row["Point"] == str(count)]
    assert last[-1]["Contributor"] == "All other contributors together"
    assert sum(row["Downtime (hours per year)"] for row in last) == approx(count * 0.4)
    assert f"most downtime, of {count}" in last[0]["Note"]


def test_names_stay_text(cli, book):
    names = ["=1+1", "007", "1e3", "<b>&", "变电站"]
    cli("run", path := book(RADIAL | {"Zones": [*RADIAL["Zones"], *([name, "Bus"] for name in names)]}))
    column = list(openpyxl.load_workbook(path)["Point results"]["A"])[4:]
    assert [(cell.value, cell.data_type) for cell in column] == [(name, "s") for name in names]


def test_problems_link_to_their_cells(radial):
    book = FileBook(radial)
    problems = [Problem("too low.", "RAM", "B3", "Firm"), Problem("none.", "Options"), Problem("odd.")]
    jobs.show_problems(book, problems)
    book.save()
    assert plants.cells(radial, "Problems")[1] == ["RAM!B3", "Too low.", "Firm"]
    links = [cell.hyperlink for cell in openpyxl.load_workbook(radial)["Problems"]["A"][1:]]
    assert [link and link.location.replace("'", "") for link in links] == ["RAM!B3", None, None]
    jobs.calculate(book)
    book.save()
    assert plants.cells(radial, "Problems")[0][0] == "No problems"
