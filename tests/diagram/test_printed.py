"""The diagram on printed pages."""

from collections import Counter

import pytest

from tests.diagram.networks import NETWORKS, figures_for, random_network
from tests.diagram.reading import bars, clashes, links_drawn, links_meant
from tests.word.plants import refinery
from zonemodel.book import Grid
from zonemodel.diagram.printed import printed
from zonemodel.inputs.read import model_from_grids

PLANT = model_from_grids(Grid(*table) for table in refinery().items()).study("Cogeneration")


def pages_of(study):
    pages, note = printed(study, figures_for(study), (), 780, 980)
    assert len(pages) <= 5
    for page in pages:
        assert clashes(page) == []
        assert page.width <= 1.25 * 780
        assert page.height <= 1.25 * 980
    return pages, note


def test_sixty_zones_are_drawn_whole_at_a_size_that_can_be_read():
    pages, note = pages_of(PLANT)
    assert note == ""
    assert sum((links_drawn(page)[0] for page in pages), Counter()) == links_meant(PLANT)


@pytest.mark.parametrize(
    "study", [NETWORKS["chain"], NETWORKS["ring"], NETWORKS["refinery"], random_network(3, 45)]
)
def test_every_zone_is_drawn_or_else_a_note_says_what_is(study):
    pages, note = pages_of(study)
    drawn = {bar.zone for page in pages for bar in bars(page)}
    assert (len(drawn) == len(study.zones)) == (note == "")
