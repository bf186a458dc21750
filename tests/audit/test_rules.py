"""The rules of the audit, on plants that are small enough to judge by eye."""

from dataclasses import replace

import pytest
from pytest import approx

from tests.core.plant import Plant
from zonemodel.core.audit import review
from zonemodel.core.audit.review import NotAudited, audit
from zonemodel.core.audit.verdicts import size
from zonemodel.core.study import CommonCause, HiddenFailure, Level

MINUTE = 1 / 60


def two_n():
    plant = Plant()
    for side in "AB":
        plant.source(f"Utility {side}").zone(f"Bus {side}", [f"Utility {side}"])
        plant.breaker(f"Main {side}", f"Utility {side}", f"Bus {side}")
    for rack in "Rack 1", "Rack 2":
        plant.zone(rack, ["Bus A", "Bus B"]).load(rack, rack)
        plant.breaker(f"{rack} A", "Bus A", rack).breaker(f"{rack} B", "Bus B", rack)
    return plant


def standby(battery=0.0, load=0.0, **transfer):
    plant = Plant().source("Utility").source("Generator").zone("Bus", ["Utility", "Generator"])
    plant.breaker("ATS", "Generator", "Bus", closed=False, switching_time=MINUTE, **transfer)
    return plant.zone("UPS", ["Bus"], ride_through=battery).load("IT", "UPS", ride_through=load)


def endings(study):
    return {
        each.item.words: "repair" if each.lasting else "switching" for each in audit(study).failures.findings
    }


def against(part):
    return {each.item.words for each in part.findings if each.against}


@pytest.mark.parametrize("settings", [{}, {"method": "simulation"}, {"counting": "published"}])
def test_a_true_2n_design_passes_both_although_some_items_are_listed(settings):
    found = audit(two_n().study(**settings))
    assert found.failures.passes and found.maintenance.passes
    assert {each.item.words: size(each.lasting) for each in found.failures.findings} == {
        "common cause at Rack 1 and Rack 2": 2,
        **{f"fault in Rack {number}": 1 for number in (1, 2)},
        **{f"Rack {number} {side} fails short": 1 for number in (1, 2) for side in "AB"},
    }
    assert [each.item.name for each in found.maintenance.findings] == ["Rack 1", "Rack 2"]


def test_a_tie_between_the_sides_is_a_single_point_but_can_be_maintained():
    found = audit(two_n().breaker("Tie", "Bus A", "Bus B", closed=False).study())
    assert against(found.failures) == {"Tie fails short"}
    assert found.maintenance.passes


def test_a_named_common_cause_counts_with_the_breakers_that_it_opens():
    study = replace(two_n().study(), common_causes=(CommonCause("False trip", (0,), 0.1, 1, breakers=(1,)),))
    assert against(audit(study).failures) == {"False trip"}


@pytest.mark.parametrize(
    ("probability", "expected"), [(0.99, set()), (1, {"fault in Utility A", "Main A fails short"})]
)
def test_only_a_sure_knock_on_belongs_to_its_fault(probability, expected):
    overload = CommonCause("Overload", (2,), 0, 0.1, after=(0,), probability=probability)
    assert against(audit(replace(two_n().study(), common_causes=(overload,))).failures) == expected


@pytest.mark.parametrize(
    ("battery", "load", "expected"),
    [(0, 0, "switching"), (MINUTE, 0, None), (0, MINUTE, None), (0.4 * MINUTE, 0.5 * MINUTE, "switching")],
)
def test_what_is_bridged_until_the_transfer_is_no_interruption(battery, load, expected):
    assert endings(standby(battery, load).study()).get("fault in Utility") == expected


def test_no_battery_bridges_a_repair_or_maintenance():
    study = standby(battery=1000, load=1000).study()
    assert endings(study)["fault in Bus"] == "repair"
    assert against(audit(study).maintenance) == {"Bus"}


@pytest.mark.parametrize(("chance", "expected"), [(0.9, "switching"), (1, "repair")])
def test_a_demand_fails_only_if_it_is_sure_to(chance, expected):
    hidden = replace(standby().study(), hidden_failures=(HiddenFailure("Start", (1,), probability=chance),))
    for study in hidden, standby(stuck_probability=chance).study(), standby(ccf=chance).study():
        assert endings(study)["fault in Utility"] == expected


def test_without_loads_each_point_is_audited():
    found = audit(Plant().source("Utility").zone("Bus", ["Utility"]).study())
    assert (found.kind, found.names) == ("point", ["Utility", "Bus"])
    assert [score.passes for score in found.failures.scores] == [True, False]


def transformers(first=6.0, second=6.0):
    plant = Plant().source("Grid").zone("T1", ["Grid"], capacity=first).zone("T2", ["Grid"], capacity=second)
    return plant.zone("Bus", ["T1", "T2"], capacity=20.0).load("Plant", "Bus", mw=8)


def loadings(study):
    return {x.name: (x.share(x.normal), x.share(x.worst), x.failure) for x in audit(study).loadings}


def test_parallel_transformers_share_by_rating_whether_or_not_they_can_bind():
    assert loadings(transformers().study()) == {
        "T1": (approx(4 / 6), approx(8 / 6), "fault in T2"),
        "T2": (approx(4 / 6), approx(8 / 6), "fault in T1"),
        "Bus": (approx(0.4), approx(0.4), ""),
    }
    assert loadings(transformers(10.0, 30.0).study())["T1"] == (approx(0.2), approx(0.8), "fault in T2")


def test_a_shortfall_counts_and_names_its_level():
    study = replace(transformers().study(), levels=(Level("Winter", 0.5, 0.5), Level("Summer", 0.5, 1.0)))
    found = audit(study)
    for part in found.failures, found.maintenance:
        [first] = [each for each in part.findings if each.item.name == "T1"]
        assert (first.against, first.shortfall) == (1, "Plant lacks 2 MW in Summer, limited by T2")
    assert found.loadings[0].worst_level == "Summer"


def test_an_open_tie_is_loaded_only_after_a_failure():
    plant = Plant().source("Grid")
    for side, mw in ("A", 3), ("B", 5):
        plant.zone(f"T{side}", ["Grid"], capacity=10.0).zone(f"Bus {side}", [f"T{side}"])
        plant.zone(f"Motor {side}", [f"Bus {side}"]).load(side, f"Motor {side}", mw=mw)
    assert loadings(plant.breaker("Tie", "Bus A", "Bus B", closed=False, capacity=5.0).study()) == {
        "TA": (approx(0.3), approx(0.8), "fault in TB"),
        "TB": (approx(0.5), approx(0.8), "fault in TA"),
        "Tie": (0, approx(1), "fault in TB"),
    }


def test_a_standby_that_only_a_shortfall_calls_for_takes_its_share():
    plant = transformers().source("Generator").breaker("G", "Generator", "Bus", closed=False, capacity=4.0)
    found = loadings(plant.study())
    assert found["G"] == (0, approx(2), "fault in Grid")
    assert found["T1"] == (approx(4 / 6), approx(0.8), "fault in T2")


def chain(length):
    plant = Plant().source("Z0")
    for number in range(1, length):
        plant.zone(f"Z{number}", [f"Z{number - 1}"]).load(f"L{number}", f"Z{number}")
    return plant.study()


def test_a_long_radial_chain_keeps_one_range_for_each_item():
    found = audit(chain(3000))
    assert [len(each.lasting) for each in found.failures.findings] == [1] * 3000
    assert [score.against for score in found.failures.scores] == list(range(1, 3000))


def test_a_sample_gives_its_loads_the_scores_of_the_whole():
    study = two_n().breaker("Tie", "Bus A", "Bus B", kind="switch").study()
    whole, sample = audit(study), audit(study, [1])
    assert (sample.names, sample.left_out) == (["Rack 2"], 1)
    assert sample.failures.scores[0][:3] == whole.failures.scores[1][:3]


def test_too_much_work_is_refused(monkeypatch):
    monkeypatch.setattr(review, "WORK", 0)
    monkeypatch.setattr(review, "WORK_FOR_EACH_ZONE", 1)
    with pytest.raises(NotAudited, match="The audit is left out"):
        audit(two_n().study())
