"""The command line: what it prints, how it fails, and what it leaves alone."""

import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest
from PIL import Image
from pytest import approx

from tests.app import plants
from tests.app.plants import POINTS, RADIAL, RISKS, ZONES
from zonemodel.cli import terminal
from zonemodel.live import doctor
from zonemodel.studies import run as running

WRITERS = ["run", "compare", "sweep", "verify"]


def test_json_has_the_figures_and_nothing_else(cli, radial):
    before = radial.read_bytes()
    record = cli("run", radial, "--no-write", "--json").json
    assert list(record) == [
        "method",
        "counting",
        "option",
        "zones",
        "points",
        "loads",
        "system",
        "audit",
        "warnings",
    ]
    assert (record["method"], record["counting"], record["option"]) == ("revised", "once", None)
    for kind, expected in (("zone", ZONES), ("point", POINTS)):
        found = {row[kind]: (row["failure_rate"], row["downtime"]) for row in record[f"{kind}s"]}
        assert found == {name: approx(figure) for name, figure in expected.items()}
    assert {row["load"]: row["annual_risk"] for row in record["loads"]} == approx(RISKS)
    assert record["system"]["saifi"] == approx((3 * 2.15 + 2.04) / 4)
    assert radial.read_bytes() == before


def test_what_never_fails_has_null_and_no_nan(cli, book):
    path = book(
        plants.without(RADIAL, "Breakers", "Loads")
        | {"Equipment": [["Zone", "Component"], ["Pump", "Cable"]]}
    )
    record = cli("run", path, "--json").json
    assert (record["points"][0]["failure_rate"], record["points"][0]["mttr"]) == (0, None)
    assert record["system"]["saifi"] is None
    assert plants.rows(path, "Point results")[0]["MTBF (years)"] is None


def test_run_prints_a_table_and_the_answer(cli, radial):
    done = cli("run", radial)
    assert next(line for line in done.out.splitlines() if line.startswith("Pump")).split()[1:3] == [
        "2.7",
        "2.15",
    ]
    assert '"Cooling"' in done.out
    assert "without power for 2.7 hours a year" in done.out
    assert "4,800 EUR" in done.out
    assert "written" in done.err


def test_set_and_option(cli, choices):
    record = cli(
        "run", choices, "--no-write", "--json", "--option", "firm", "--set", "short fraction = 0"
    ).json
    assert record["option"] == "Firm"
    assert record["points"][0]["failure_rate"] == approx(1)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["run", "--set", "Method"], "SETTING=VALUE"),
        (["run", "--set", "Metod=cutset"], 'Did you mean "Method"'),
        (["run", "--set", "Seed=1", "--set", "seed=2"], "twice"),
        (["run", "--set", "Short fraction=2"], "Short fraction"),
        (["run", "--option", "Frim"], 'Did you mean "Firm"'),
        (["run", "--no-write", "--output", "x.xlsx"], "not both"),
        (["run", "--live", "--output", "x.xlsx"], "--output"),
        (["run", "--output", "x.csv"], ".xlsx"),
        (["sweep", "--vary", "Method=revised,cutset"], "cannot be swept"),
        (["sweep", "--vary", "Short fraction=0,x"], '"x"'),
        (["sweep", "--vary", "Short fraction="], "0 values"),
        (["sweep", "--vary", "Life=" + ",".join(map(str, range(1, 102)))], "101 values"),
        (["diagram", "--point", "Pumq"], 'Did you mean "Pump"'),
        (["diagram", "--output", "x.pdf"], ".svg or .png"),
        (["new"], "exists already"),
    ],
)
def test_bad_usage_gives_status_2_and_writes_nothing(cli, choices, monkeypatch, arguments, said):
    monkeypatch.chdir(choices.parent)
    before = choices.read_bytes()
    done = cli(arguments[0], choices, *arguments[1:], status=2)
    assert said in done.err
    assert (done.out, choices.read_bytes(), list(choices.parent.iterdir())) == ("", before, [choices])


@pytest.mark.parametrize("command", [*WRITERS, "check", "diagram"])
def test_bad_input_is_listed_whole(cli, choices, command):
    plants.edit(choices, "Zones", "B4", "Buss")
    plants.edit(choices, "RAM", "B3", -1)
    before = choices.read_bytes()
    lines = cli(command, choices, status=2).err.splitlines()
    assert sorted(line.partition(":")[0] for line in lines) == ["RAM!B3", "Zones!B4"]
    assert choices.read_bytes() == before


@pytest.mark.parametrize("command", WRITERS)
def test_an_open_workbook_is_refused_before_any_solving(cli, choices, monkeypatch, command):
    choices.with_name(f"~${choices.name}").touch()
    monkeypatch.setattr(running, "solve", lambda *_: pytest.fail("it began to solve"))
    assert "--output" in cli(command, choices, status=1).err


def test_output_leaves_the_workbook_as_it_is_even_if_open(cli, radial):
    radial.with_name(f"~${radial.name}").touch()
    before, output = radial.read_bytes(), radial.with_name("out.xlsx")
    cli("run", radial, "--output", output)
    assert radial.read_bytes() == before
    assert plants.figure(plants.rows(output, "Point results")[2]) == approx(POINTS["Pump"])


@pytest.mark.parametrize("command", WRITERS)
def test_ctrl_c_leaves_the_workbook_as_it_was(cli, choices, monkeypatch, command):
    def interrupt(*_):
        raise KeyboardInterrupt

    before = choices.read_bytes()
    monkeypatch.setattr(running, "solve", interrupt)
    assert "Interrupted" in cli(command, choices, status=1).err
    assert (choices.read_bytes(), list(choices.parent.iterdir())) == (before, [choices])


def test_a_fault_of_our_own_is_a_message(cli, radial, monkeypatch):
    monkeypatch.delenv("ZONEMODEL_TRACEBACK")
    monkeypatch.setattr(running, "solve", lambda *_: 1 / 0)
    assert "fault of its own: ZeroDivisionError" in cli("run", radial, status=1).err


def test_progress_shows_only_on_a_terminal(cli, choices, monkeypatch):
    monkeypatch.setattr(terminal, "QUIET_SECONDS", 0)
    assert "Comparing" not in cli("compare", choices, "--no-write").err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    done = cli("compare", choices, "--no-write", "--json")
    assert "Comparing the options" in done.err
    assert done.json["winners"] == ["Firm"]


def test_names_stay_text_on_the_terminal(cli, book):
    name = "[bold]x[/bold] :smile:"
    path = book(RADIAL | {"Zones": [*RADIAL["Zones"], [name, "Bus"]]})
    assert name in cli("run", path, "--no-write").out
    assert "\x1b" not in cli("run", path, "--option", "\x1b[2J", status=2).err


def test_check_gives_what_the_method_refuses(cli, book):
    zones = [
        ["Zone", "Series", "Parallel 1", "Parallel 2", "Parallel 3", "Required"],
        *([name, 0] for name in ("North", "South", "West")),
        ["Bus", None, "North", "South", "West", 2],
    ]
    path = book(
        plants.TWO_FEEDS | {"Zones": zones, "Settings": [["Setting", "Value"], ["Method", "original"]]}
    )
    assert cli("check", path, status=2).err.startswith("Zones!F5: ")
    done = cli("diagram", path)
    assert "no figures" in done.err
    assert "West" in path.with_name("plant-diagram.svg").read_text(encoding="utf-8")


def test_new_from_another_workbook_gives_the_same_results(cli, choices):
    copy = choices.with_name("copy.xlsx")
    cli("new", copy, "--from", choices)
    assert cli("compare", copy, "--json").json == cli("compare", choices, "--json").json


def test_new_example_runs(cli, tmp_path):
    cli("new", tmp_path / "a.xlsx", "--example", "main-tie-main")
    cli("run", tmp_path / "a.xlsx")
    assert "Diagram" in openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames


def test_diagram_as_svg_and_png(cli, radial):
    svg, png = radial.with_name("a.svg"), radial.with_name("a.PNG")
    cli("diagram", radial, "--output", svg, "--point", " bus")
    cli("diagram", radial, "--output", png)
    texts = " ".join(each.text or "" for each in ElementTree.parse(svg).iterfind(".//{*}text"))
    assert "2.04" in texts
    assert "2.15" not in texts
    cli("diagram", radial, "--output", (of_load := radial.with_name("b.svg")), "--point", "Office")
    assert of_load.read_bytes() == svg.read_bytes()
    with Image.open(png) as image:
        assert image.format == "PNG"


@pytest.mark.skipif(sys.platform in ("win32", "darwin"), reason="Excel may be installed here")
def test_without_excel_live_and_doctor_say_so(cli, radial):
    assert "--live" in cli("run", radial, "--live", status=1).err
    assert "MISSING Excel" in cli("doctor", status=1).out


@pytest.mark.parametrize(("passed", "status"), [(True, 0), (False, 1)])
def test_doctor_prints_the_trial_in_excel(cli, monkeypatch, passed, status):
    monkeypatch.setattr(doctor, "examine", list)
    monkeypatch.setattr(doctor, "try_in_excel", lambda: (["The trial's report"], passed))
    assert "trial" not in cli("doctor").out
    assert "The trial's report" in cli("doctor", "--excel", status=status).out


def test_strict_check_fails_only_on_stale_results(cli, radial):
    cli("check", radial, "--strict")
    cli("run", radial)
    cli("check", radial, "--strict")
    plants.edit(radial, "RAM", "B2", 3)
    cli("check", radial)
    assert "stale" in cli("check", radial, "--strict", status=1).out


def test_strict_verify_fails_only_on_flagged_points_and_still_writes(cli, radial, monkeypatch):
    def wrong(study, *others, solve=running.solve):
        results = solve(study, *others)
        return replace(results, points=results.points[::-1]) if study.settings.method == "cutset" else results

    years = "--set", "Simulated years=2000"
    cli("verify", radial, *years, "--strict", "--no-write")
    monkeypatch.setattr(running, "solve", wrong)
    cli("verify", radial, *years, "--no-write")
    cli("verify", radial, *years, "--strict", status=1)
    assert "DISAGREE" in plants.words(radial, "Verification")


def imported_by(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "zonemodel", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


def test_heavy_packages_stay_out(radial):
    headless = imported_by("run", radial)
    assert "zonemodel.jobs" in headless
    assert not headless & {"pandas", "openpyxl", "xlwings", "python_calamine", "xlrd"}
    assert not imported_by("--help") & {"zonemodel.jobs", "numpy", "rich", "PIL", "xlsxwriter"}
