from dataclasses import replace

import pytest

from tests.inputs.books import model, plant, problems, study
from zonemodel.core.study import Equipment, Objection, Option
from zonemodel.problems import InputError

OPTIONS = [["Option", "Description", "Capital cost"], ["Now", "As built"], ["New", None, 5000], [3]]


def with_options(changes=None, **rows):
    """Every sheet gains an Options column, and the last cell of each new row goes there."""
    tables = plant(Options=OPTIONS)
    for sheet, table in tables.items():
        if sheet != "Options":
            width = len(table[0])
            table[0].append("Options")
            table += [[*cells, *[None] * (width - len(cells)), own] for *cells, own in rows.get(sheet, ())]
    return plant(changes, **tables)


def plain(found, option):
    return replace(found.study(option), option=None)


def test_the_first_option_is_the_baseline():
    found = model(with_options())
    assert found.options == (Option("Now", 0, "As built"), Option("New", 5000), Option("3"))
    assert [found.study(name).option.name for name in (None, " NEW", "3.0")] == ["Now", "New", "3"]
    with pytest.raises(InputError, match=r'no option named "Neww". Did you mean "New"'):
        found.study("Neww")


def test_a_row_replaces_the_common_row_of_its_name_on_every_sheet():
    found = model(
        with_options(
            RAM=[["gear", 0.001, 3, "New, 3"]],
            Equipment=[["Bus 2", "Cable", 50, "w1", "new;3"]],
            Zones=[["Annex", "Bus 2", "New, 3"]],
            Breakers=[["Tie", "Gear", "Bus 2", "Annex", "New, 3"]],
            Loads=[["Office", "Bus 1", "New, 3"]],
            Settings=[["Switching time", 2, "New, 3"]],
            **{"Common causes": [["Storm", "Grid 1", 1, 2, "New, 3"]]},
        )
    )
    changes = {"RAM!B4": 0.001, "RAM!C4": 3, "RAM!F4": None, "Equipment!C4": 50, "Zones!B6": "Bus 2"}
    changes |= {"Breakers!B4": "Gear", "Breakers!E4": None, "Loads!B3": "Bus 1", "Loads!D3": None}
    changes |= {"Settings!B3": 2, "Common causes!B2": "Grid 1", "Common causes!C2": 1, "Common causes!D2": 2}
    assert plain(found, "New") == plain(found, "3") == study(changes)
    assert plain(found, "Now") == study()
    assert found.study("New", {"Switching time": 5}).settings.switching_time == 5


def test_equipment_without_a_tag_is_added():
    found = model(with_options(Equipment=[["Grid 1", "Utility", "New"]]))
    assert found.study("New").equipment == (*study().equipment, Equipment(0, 0))


def test_what_is_in_an_absent_zone_goes_with_it():
    found = model(with_options({"Zones!G6": "Now, 3"}, Equipment=[["Annex", "Gear", None]]))
    new = found.study("New")
    assert (len(new.zones), len(new.equipment), len(new.breakers), len(new.loads)) == (4, 3, 2, 1)
    (warning,) = found.warnings
    assert warning.startswith('Loads!B3: in option "New": the load "Office" is left out')


def test_quantities_for_an_option():
    rows = [["Component", "Bus 1", "Annex", "Options"], ["Gear", 1, 2], ["Gear", 5, None, "New"]]
    found = model(with_options() | {"Quantities": rows})
    assert found.study("Now").equipment[3:] == (Equipment(2, 2, 1), Equipment(4, 2, 2))
    assert found.study("New").equipment[3:] == (Equipment(2, 2, 5),)


@pytest.mark.parametrize(
    ("tables", "start"),
    [
        (with_options(Zones=[["Shed", "New"]]), 'Zones!B7: in option "New": "Shed" has no supply'),
        (with_options(RAM=[["Gear", -1, 2, "New"]]), 'RAM!B5: in option "New": Failure rate cannot be'),
        (with_options({"Zones!G4": "Now, 3"}), 'Zones!B5: in option "New": the zone "Bus 1" is not in this'),
        (with_options({"RAM!G3": "Now, 3"}), 'Equipment!B4: in option "New": the component "Cable" is not'),
        (
            with_options(Loads=[["A", "Bus 1", "New"], ["A", "Bus 2", "New, 3"]]),
            'Loads!A5: in option "New": ',
        ),
        (with_options({"Loads!H2": "Neww"}), 'Loads!H2: no option named "Neww". Did you mean "New"?'),
        (with_options({"Options!A4": "now"}), 'Options!A4: the option "Now" is already in A2.'),
        (with_options({"Zones!E4": 3}), "Zones!E4: Required is 3"),
        (plant({"Loads!H1": "Options", "Loads!H2": "A"}), 'Loads!H2: no option named "A".'),
    ],
)
def test_a_problem_names_its_option_unless_it_is_in_all(tables, start):
    (problem,) = problems(tables)
    assert problem.startswith(start)


def test_a_breaker_left_behind_by_a_moved_feed_is_warned_of():
    tables = with_options(Zones=[["Bus 2", "Grid 1", "New"]], Breakers=[["F", None, "Bus 1", "Bus 2", None]])
    (warning,) = model(tables).warnings
    assert warning.startswith('Breakers!A5: in option "New": "F" is read as a closed tie')


def test_an_objection_is_put_at_the_options_own_row():
    found = model(with_options(Zones=[["Bus 2", "Grid 1", "New"]]))
    assert str(found.locate(Objection("no.", "zones", "feeds", 4), "New")) == 'Zones!B7: in option "New": no.'


def test_the_fingerprint_covers_every_option():
    prints = {
        model(with_options(Settings=[["Seed", n, own]])).fingerprint for n in (2, 3) for own in ("New", 3)
    }
    assert len(prints) == 4
