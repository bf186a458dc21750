"""The data centre, the hospital and the refinery: hand figures, and what the docs say of their options."""

from functools import cache

import pytest

from tests.docs.by_hand import total
from tests.docs.plants_by_hand import dual_corded_racks, theatres
from tests.starter.books import model_of
from tests.starter.solving import solve_tables
from zonemodel.core.audit.review import audit
from zonemodel.starter.examples import example_tables


@cache
def solved(example, option, method="revised"):
    return solve_tables(example_tables(example), option, {"Method": method})


def loads(example, option, method="revised"):
    results = solved(example, option, method)
    return {load.name: result for load, result in zip(results.study.loads, results.loads, strict=True)}


@pytest.mark.parametrize("method", ["revised", "cutset"])
@pytest.mark.parametrize(
    ("example", "option", "load", "causes"),
    [
        ("data-centre", "N", "Dual-corded racks", dual_corded_racks()),
        ("hospital", "Yearly tests", "Theatres", theatres(1)),
        ("hospital", "Monthly tests", "Theatres", theatres(1 / 12)),
    ],
)
def test_load_agrees_with_its_hand_calculation(example, option, load, causes, method):
    expected = total([outage for outages in causes.values() for outage in outages])
    assert loads(example, option, method)[load].figure == pytest.approx(expected, rel=0.005)
    assert not solved(example, option, method).warnings


def test_one_path_is_shut_down_for_its_switchboard_and_its_output_board():
    racks = loads("data-centre", "N")["Dual-corded racks"]
    assert racks.planned_downtime == pytest.approx(0.2 * 8 + 0.2 * 4)


def test_monthly_tests_do_more_for_the_hospital_than_a_second_feeder():
    risks = [
        solved("hospital", f).system.annual_risk for f in ("Monthly tests", "Second feeder", "Yearly tests")
    ]
    assert risks == sorted(risks)


def test_with_monthly_tests_the_transfer_switch_is_the_theatres_weakest_item():
    (explanation,) = solved("hospital", "Monthly tests").explain_loads([0], 1)
    assert "Critical ATS" in explanation.cut_sets[0].words


@pytest.mark.parametrize(("option", "passes"), [("N", False), ("N+1", False), ("2N", True)])
def test_only_two_paths_pass_the_audit(option, passes):
    found = audit(model_of(example_tables("data-centre")).study(option))
    assert (found.failures.passes, found.maintenance.passes) == (passes, passes)
