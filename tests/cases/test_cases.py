import pytest

from tests.cases.catalogue import CASES, compared

KEYS = {"source", "methods", "option", "settings", "tolerance", "zones", "points", "loads", "system"}
CHECKS = [
    pytest.param(name, check, method, id=f"{name}-{number}-{method}")
    for name, case in CASES.items()
    for number, check in enumerate(case["check"], 1)
    for method in check["methods"]
]


@pytest.mark.parametrize(("name", "check", "method"), CHECKS)
def test_case_gives_its_figures(name, check, method):
    assert check.keys() <= KEYS, "a misspelt key would check nothing"
    figures = list(compared(name, check, method))
    assert figures
    for subject, measure, expected, ours in figures:
        assert ours == pytest.approx(expected, rel=check["tolerance"], abs=0), f"{subject} {measure}"
