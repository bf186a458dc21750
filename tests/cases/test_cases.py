import pytest

from tests.cases.catalogue import CASES, case_tables
from tests.starter.solving import point_figures, solve_tables, zone_figures

KEYS = {"source", "methods", "option", "settings", "tolerance", "zones", "points", "system"}
CHECKS = [
    pytest.param(name, check, method, id=f"{name}-{number}-{method}")
    for name, case in CASES.items()
    for number, check in enumerate(case["check"], 1)
    for method in check["methods"]
]


@pytest.mark.parametrize(("name", "check", "method"), CHECKS)
def test_case_gives_its_figures(name, check, method):
    assert check.keys() <= KEYS, "a misspelt key would check nothing"
    settings = {**check.get("settings", {}), "Method": method}
    results = solve_tables(case_tables(name), check.get("option"), settings)
    zones, points = zone_figures(results), point_figures(results)
    subjects = [
        *((f"zone {zone}", zones[zone], figures) for zone, figures in check.get("zones", {}).items()),
        *((f"point {point}", points[point], figures) for point, figures in check.get("points", {}).items()),
        ("system", results.system, check.get("system", {})),
    ]
    found, expected = {}, {}
    for label, result, figures in subjects:
        for measure, value in figures.items():
            found[f"{label} {measure}"] = getattr(result, measure)
            expected[f"{label} {measure}"] = value
    assert expected
    assert found == pytest.approx(expected, rel=check["tolerance"], abs=0)
