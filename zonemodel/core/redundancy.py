"""Notices where a common cause factor does not do what its author would expect."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from zonemodel.core.figure import Figure
from zonemodel.core.network import Network
from zonemodel.core.study import Study
from zonemodel.words import named


def backfires(feeds: Sequence[Figure], cause: Figure) -> bool:
    """The common cause of a pair takes the larger rate and the longer time, however good the other feed."""
    best_rate, best_downtime = min(feed.rate for feed in feeds), min(feed.downtime for feed in feeds)
    return cause.rate > best_rate * _MARGIN or cause.downtime > best_downtime * _MARGIN


_MARGIN = 1 + 1e-9


def backfire_warnings(junctions: Iterable[str]) -> list[str]:
    names = sorted(set(junctions))
    if not names:
        return []
    return [
        f"The parallel feeds of {named(names)} come out worse than the best of them alone, because their "
        "common cause takes the larger rate and the longer repair time. Give a smaller CCF there, or 0 and "
        "a row in Common causes."
    ]


def without_factors(study: Study) -> Study:
    """No common cause at junctions, and none that makes a transfer fail. The named ones stay."""
    return replace(
        study,
        zones=tuple(zone if zone.ccf is None else zone._replace(ccf=None) for zone in study.zones),
        breakers=tuple(each if each.ccf is None else each._replace(ccf=None) for each in study.breakers),
        settings=replace(study.settings, ccf=0.0),
    )


def unused_factors(network: Network) -> list[str]:
    """A CCF counts on a tie, on a standby, and on a zone without closed ties. Say where another is given."""
    study, links = network.study, network.links
    zones = []
    for zone in network.ties:
        given, ties = study.zones[zone].ccf, network.closed_ties(zone)
        for_standby = len(network.closed_feeds(zone)) == 1 < len(network.feeds[zone])
        if ties and not for_standby and given not in (None, max(links[tie].ccf for tie in ties)):
            zones.append(study.zones[zone].name)
    breakers = [
        breaker.name
        for breaker, link in zip(study.breakers, network.link_of, strict=True)
        if breaker.ccf is not None
        and breaker.ccf != network.ccf(breaker.target)
        and breaker.closed
        and not links[link].tie
        and len(network.closed_feeds(breaker.target)) + len(network.closed_ties(breaker.target)) > 1
    ]
    warnings = []
    if zones:
        warnings.append(
            f"The CCF of {named(zones)} on Zones is not used: zones with a closed tie take the CCF of their "
            "ties. Give it in the tie's row on Breakers."
        )
    if breakers:
        warnings.append(
            f"The CCF of {named(breakers)} on Breakers is not used: a closed feed has none of its own. Give "
            "it in the row of the zone that it feeds, or of that zone's closed tie."
        )
    return warnings
