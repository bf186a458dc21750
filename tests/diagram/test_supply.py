"""The supply of one point, which is also what a large network is cut down to."""

from tests.diagram.networks import Plant, chain, feeders, figures_for, refinery
from tests.diagram.reading import bars, clashes, texts
from zonemodel.core.figure import Figure
from zonemodel.diagram.draw import MOST_UNASKED, MOST_ZONES, draw


def names_drawn(study, diagram):
    return {study.zones[bar.zone].name for bar in bars(diagram.scene)}


def position(study, name):
    return [zone.name for zone in study.zones].index(name)


def test_the_supply_of_a_point_takes_in_ties_and_leaves_out_other_loads():
    study = refinery()
    point = position(study, "MCC 3A2")
    diagram = draw(study, point=point)
    sides = {name + side for name in ("Utility ", "13.8 kV bus ", "T3", "Sub 3") for side in "AB"}
    assert names_drawn(study, diagram) == {"MCC 3A2", *sides}
    assert [bar.zone for bar in bars(diagram.scene) if bar.ink == "red"] == [point]
    assert "9 of the 102 zones" in diagram.caption
    assert {"+4 links not drawn", "+5 links not drawn", "+6 links not drawn"} <= set(texts(diagram.scene))


def test_the_supply_takes_in_a_back_feed_through_switches():
    study = feeders(4, 3)
    diagram = draw(study, point=position(study, "F1 L1"))
    loop = {f"F{feeder} S{section}" for feeder in (1, 2) for section in (1, 2, 3)}
    assert names_drawn(study, diagram) == {"Substation", "F1 L1", *loop}


def test_a_network_is_drawn_whole_up_to_the_limit():
    assert len(bars(draw(chain(MOST_ZONES)).scene)) == MOST_ZONES
    assert "too large to draw whole" in draw(chain(MOST_ZONES + 1)).caption


def test_ten_thousand_zones_give_the_supply_of_the_worst_load_point():
    study = feeders(100, 50)
    figures = [Figure(0.1, 1.0)] * len(study.zones)
    figures[position(study, "F7 L20")] = Figure(0.1, 2.0)
    figures[position(study, "F9 S50")] = Figure(0.1, 3.0)  # has no load
    diagram = draw(study, figures)
    assert "the supply of F7 L20, the load point with the most downtime" in diagram.caption
    assert {"Substation", "F7 L20", *(f"F7 S{n}" for n in range(1, 21))} <= names_drawn(study, diagram)
    assert clashes(diagram.scene) == []


def test_a_supply_that_is_cut_short_says_where():
    study = chain(10_000)
    diagram = draw(study, figures_for(study))
    assert names_drawn(study, diagram) == {f"Z{n}" for n in range(10_000 - MOST_UNASKED, 10_000)}
    assert {f"from Z{9_999 - MOST_UNASKED}", "not drawn"} <= set(texts(diagram.scene))


def test_a_bus_with_more_feeds_than_can_be_drawn_counts_the_rest():
    plant = Plant()
    bus = plant.zone("Bus", *(plant.source(f"G{n}") for n in range(500)))
    scene = draw(plant.study(), point=bus).scene
    [rest] = [int(text.split()[0]) for text in texts(scene) if text.startswith("+")]
    assert len({bar.zone for bar in bars(scene)}) - 1 + texts(scene).count("not drawn") + rest == 500
    assert clashes(scene) == []
