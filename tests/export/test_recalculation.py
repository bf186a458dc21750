"""LibreOffice works out the formulas, and the program is run on the same cells."""

from dataclasses import replace

from tests.core.networks import random_network, random_plant
from tests.export import plants
from tests.export.clients import (
    at_random,
    cell_of,
    edited,
    exported,
    model_at,
    program_figures,
    recalculated,
    shown,
    worst,
)
from tests.office import needs_libreoffice
from zonemodel.export.exporting import export_option
from zonemodel.resources import resource

pytestmark = needs_libreoffice


def solved_by(study, **settings):
    return replace(study, settings=replace(study.settings, **settings))


def typing(*entries):
    def change(book):
        for sheet, name, start, value in entries:
            cell_of(book, sheet, name, start).value = value

    return change


def test_it_follows_the_program_as_rates_and_repair_times_change(tmp_path):
    studies = [plants.operated(), plants.twin_boards(), random_plant(1), random_network(3, switching=True)]
    studies += [
        solved_by(random_network(4, causes=False), method=method, counting="published")
        for method in ("revised", "cutset")
    ]
    paths = [exported(study, tmp_path / f"{number}.xlsx") for number, study in enumerate(studies)]
    for name in "gold-book", "hospital":
        paths.append(tmp_path / f"{name}.xlsx")
        export_option(model_at(resource(f"workbooks/{name}.xlsx")), paths[-1])
    copies = [edited(path, path.with_stem(f"{path.stem}b"), at_random(n)) for n, path in enumerate(paths)]
    for path, copy, sheet in zip(paths, copies, recalculated(copies, tmp_path / "out"), strict=True):
        stored = shown(path)
        assert worst(stored, program_figures(model_at(path)))[0] < 0.001, path.name
        assert worst(sheet, program_figures(model_at(copy)))[0] < 0.005, path.name
        assert worst(sheet, stored.figures)[0] > 0.1, "the edit changed nothing"


def test_an_edit_gives_the_right_figures_or_the_banner(tmp_path):
    live = {
        "nothing": lambda book: None,
        "times": typing(
            ("Breakers", "ATS", "Switching time", 0.02),
            ("Breakers", "Main", "Isolation time", 2.5),
            ("Zones", "UPS", "Ride-through", 0.15),
            ("Loads", "Kiln", "Ride-through", 0.08),
            ("Settings", "Switching time", "Value", 0.4),
        ),
        "chances": typing(
            ("Breakers", "ATS", "CCF", 0.05),
            ("Breakers", "Main", "Stuck", 0.2),
            ("Breakers", "Main", "Short fraction", 0.9),
            ("Breakers", "F1", "Unwanted", 0.1),
            ("Zones", "Works", "CCF", 0.3),
            ("Hidden failures", "Starter", "Test interval", 4000),
            ("Hidden failures", "Battery", "Probability", 0.04),
            ("Common causes", "Overload", "Probability", 0.4),
        ),
        "amounts": typing(
            ("Equipment", "Board", "Quantity", 7),
            ("Maintenance", "Overhaul", "Frequency", 6),
            ("Maintenance", "Oil", "Duration", 30),
            ("Load levels", "Peak", "Share", 0.7),
            ("Load levels", "Night", "Share", 0.3),
            ("Loads", "Kiln", "Cost per MWh", 900),
            ("Settings", "Life", "Value", 10),
        ),
    }
    fixed = {
        "is less than the ride-through of UPS": typing(("Zones", "UPS", "Ride-through", 0.005)),
        "Zones: Series": typing(("Zones", "T2", "Series", "Board")),
        "Breakers: State": typing(("Breakers", "ATS", "State", "closed")),
        "Loads: MW": typing(("Loads", "Kiln", "MW", 2.5)),
        "Stuck probability is 0": typing(("Breakers", "F1", "Stuck", 0.1)),
        "Isolation time is blank": typing(("Breakers", "F1", "Isolation time", 0)),
        "MTTR (hours) holds only plain numbers": typing(("RAM", "C0", "MTTR", "90 min")),
        "Quantity has not been emptied": typing(("Equipment", "Board", "Quantity", None)),
        "Settings: Method": typing(("Settings", "Method", "Value", "cutset")),
        "Equipment has no new row": lambda book: book["Equipment"].append(["UPS", "C0", 1]),
    }
    path = exported(plants.operated(), tmp_path / "plant.xlsx")
    changes = [*live.values(), *fixed.values()]
    copies = [edited(path, tmp_path / f"{number}.xlsx", change) for number, change in enumerate(changes)]
    sheets = recalculated(copies, tmp_path / "out")
    for name, copy, sheet in zip(live, copies, sheets, strict=False):
        assert not sheet.banner, name
        assert worst(sheet, program_figures(model_at(copy)))[0] < 0.002, name
    for words, sheet in zip(fixed, sheets[len(live) :], strict=True):
        assert "STRUCTURE HAS CHANGED" in sheet.banner
        assert words in sheet.banner
