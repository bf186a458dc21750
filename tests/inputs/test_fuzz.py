"""Whatever is typed, there is a sound study or a named problem."""

import copy
import datetime
import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.inputs.books import PLANT, meaning, model, read, write
from tests.inputs.forms import FORMS, in_form
from tests.inputs.operated import OPERATED
from tests.office import pack, parts
from zonemodel.book import BadCell, Measure
from zonemodel.book.page import Area
from zonemodel.inputs.schema import SETTING_FIELDS, SHEETS
from zonemodel.problems import InputError
from zonemodel.starter.examples import example_tables

QUANTITIES = [["Component", "Bus 1", "Annex", "Options"], ["Gear", 1, 2], ["Utility", None, 1]]
BOOKS = [
    PLANT,
    OPERATED,
    PLANT | {"Quantities": QUANTITIES, "Options": [["Option"], ["A"], ["B"]]},
    example_tables("main-tie-main"),
    in_form(PLANT, FORMS["many at once"]),
    in_form(PLANT, FORMS["units under the headers"]),
]
HEADERS = [field.name for sheet in SHEETS for field in sheet.columns] + [f.name for f in SETTING_FIELDS]
UNITS = ["", "%", "min", "FIT", "per 10^6 h", "ft", "kW", "k€", "/", "per 0 years", "unit", "years", "²", "-"]
ODD = [
    *(
        None,
        "",
        " ",
        "-",
        0,
        1,
        2,
        -1,
        0.5,
        1e308,
        5e-324,
        10**400,
        math.inf,
        True,
        False,
        "0",
        "1,250",
        "1e999",
    ),
    *(
        "Total",
        "Total 2",
        "Note: x",
        "source",
        "none",
        "all",
        "open",
        "A",
        "A, B",
        ",",
        "#REF!",
        "\ud800",
        "0:15",
    ),
    *("MTBF (years)", "Parallel ²", "Parallel 3", "Unit", "x" * 5000, BadCell(None), BadCell("#N/A")),
    *(datetime.date(2024, 1, 2), datetime.time(0, 15), datetime.timedelta(days=-1), Measure.of(0.1, "%")),
    *(Measure.of(5, "min"), Measure.of(0, "years")),
]


def assert_sound(study):
    """What core/study.py promises."""
    zones = study.zones
    feeds = {(feed, target) for target, zone in enumerate(zones) for feed in zone.feeds}
    for zone in zones:
        assert len(set(zone.feeds)) == len(zone.feeds)
        assert not (zone.source and zone.feeds)
        assert 1 <= zone.required <= max(len(zone.feeds), 1)
    ordered = set()
    for _ in zones:
        ordered |= {n for n, zone in enumerate(zones) if ordered.issuperset(zone.feeds)}
    assert len(ordered) == len({zone.name.lower() for zone in zones}) == len(zones)

    ends = [(breaker.origin, breaker.target) for breaker in study.breakers]
    ties = set()
    for breaker, link in zip(study.breakers, ends, strict=True):
        assert breaker.origin != breaker.target and link[::-1] not in feeds
        assert breaker.component is None or 0 <= breaker.component < len(study.components)
        if breaker.origin is None:
            assert breaker.closed and zones[breaker.target].source
        if breaker.origin is None or link in feeds:
            assert ends.count(link) == 1
        elif breaker.closed:
            ties |= {link, link[::-1]}
    closed = feeds - {(each.origin, each.target) for each in study.breakers if not each.closed}
    live = set()
    for _ in zones:
        for n, zone in enumerate(zones):
            fed = sum((other, n) in closed for other in live) >= zone.required
            if zone.source or fed or any((other, n) in ties for other in live):
                live.add(n)
    assert len(live) == len(zones)

    places = [each.zone for each in study.equipment] + [each.point for each in study.loads]
    assert set(places).union(*(cause.zones for cause in study.common_causes)) <= live
    assert all(0 <= each.component < len(study.components) for each in study.equipment)
    for row in (*study.common_causes, *study.hidden_failures, *study.tasks):
        assert row.zones or row.breakers
        assert set(row.zones) <= live and set(row.breakers) <= set(range(len(ends)))
    assert all((row.probability is None) != (row.component is None) for row in study.hidden_failures)
    assert all(not (cause.after and cause.rate) for cause in study.common_causes)
    assert sum(task.share for task in study.tasks) <= 1 + 1e-9
    assert all(task.level is None or task.level < len(study.levels) for task in study.tasks)
    assert sum(level.share for level in study.year) == pytest.approx(1)
    assert all(min(study.demands(level), default=0) >= 0 for level in study.year)
    for record in (
        *study.components,
        *zones,
        *study.equipment,
        *study.breakers,
        *study.common_causes,
        *study.loads,
        *study.hidden_failures,
        *study.tasks,
        *study.levels,
    ):
        assert all(
            value is None or isinstance(value, str | tuple) or 0 <= value < math.inf for value in record
        )


def outcome(reader):
    try:
        found = reader()
    except InputError as error:
        assert error.problems and all(problem.message.endswith((".", "?")) for problem in error.problems)
        return "refused"
    for study in meaning(found)[0]:
        assert_sound(study)
    assert found.tables()
    return "read"


def spoil(rng, tables):
    rows = rng.choice(list(tables.values()))
    row = rng.choice(rows) if rows else []
    place = rng.randrange(len(row) + 1)
    match rng.randrange(8):
        case 0:
            rows.insert(rng.randrange(len(rows) + 1), list(row))
        case 1:
            rows[:] = [each for each in rows if each is not row]
        case 2:
            rows[:] = [each[:place] + each[place + 1 :] for each in rows]
        case 3:
            rng.choice([row, *rows[:1]])[place : place + 1] = [f"{rng.choice(HEADERS)} {rng.choice(UNITS)}"]
        case 4:
            row[place : place + 1] = [f"{rng.choice(['1', '0,5', '1.000', '0'])} {rng.choice(UNITS)}"]
        case 5:
            row[place : place + 1] = rng.choice([row, *rows])[place : place + 1]
        case _:
            row[place : place + 1] = [rng.choice(ODD)]


def spoilt(seed):
    rng = random.Random(seed)
    tables = copy.deepcopy(rng.choice(BOOKS))
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        spoil(rng, tables)
    top, left = rng.randrange(6), rng.randrange(6)
    area = [Area(top, left, top + rng.randrange(4), left + rng.randrange(2))]
    return model(tables, **{rng.choice(list(tables)): {rng.choice(["merges", "totals"]): area}})


def test_spoilt_cells_and_headers():
    assert {outcome(lambda seed=seed: spoilt(seed)) for seed in range(600)} == {"read", "refused"}


def rewired(seed):
    rng = random.Random(seed)

    def zone(*others):
        return rng.choice([1, 2, 3, 4, *others])

    zones = [["Zone", "Series", "Parallel 1", "Parallel 2", "Required"], [1, 0]]
    for name in (2, 3, 4):
        zones.append([name, *rng.choice([[zone(0, 1, None)], [None, zone(), zone(1), rng.choice([1, 2])]])])
    breakers = [["Breaker", "From", "To", "State"]]
    breakers += ([n, zone(0), zone(), rng.choice(["open", "closed"])] for n in range(rng.randrange(4)))
    return model(
        {"RAM": PLANT["RAM"], "Equipment": PLANT["Equipment"][:1], "Zones": zones, "Breakers": breakers}
    )


def test_random_networks():
    assert {outcome(lambda seed=seed: rewired(seed)) for seed in range(600)} == {"read", "refused"}


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(st.text() | st.text("0123456789.,-+e%:/ ()h²٣") | st.floats(), st.sampled_from(list(PLANT)), st.data())
def test_any_text_or_number_in_any_cell(cell, sheet, data):
    tables = copy.deepcopy(PLANT)
    row = data.draw(st.sampled_from(tables[sheet]))
    place = data.draw(st.integers(0, len(row) - 1))
    row[place] = data.draw(st.sampled_from([cell, f"{row[place]} {cell}", f"{row[place]} ({cell})"]))
    outcome(lambda: model(tables))


@pytest.mark.parametrize("layer", ["zip", "xml"])
def test_a_spoilt_file(layer, tmp_path):
    path = write(tmp_path / "a.xlsx", PLANT)
    whole, contents, rng, outcomes = path.read_bytes(), parts(path), random.Random(1), set()
    for _ in range(150):
        part = rng.choice(list(contents))
        data = bytearray(whole if layer == "zip" else contents[part])
        start = rng.randrange(len(data))
        data[start : start + rng.choice([1, 1, 1, 30])] = rng.choice([b"0", b"9", b"A", b"<", b"\xff", b""])
        if layer == "zip":
            path.write_bytes(data)
        else:
            pack(path, contents | {part: bytes(data)})
        outcomes.add(outcome(lambda: read(path)))
    assert outcomes == {"read", "refused"}
