"""The audit of a solved design, made when it is first asked for, and its verdicts in words."""

import heapq
from functools import cached_property
from typing import NamedTuple

from zonemodel.core.audit.review import SAMPLE, NotAudited, audit
from zonemodel.core.audit.verdicts import Audit, Part
from zonemodel.core.solve import Results
from zonemodel.studies.measures import severity
from zonemodel.words import counted, listed, named

LARGE = 2000
"""In zones. The sheets of a larger study audit only its worst loads."""
TOLERATES, MAINTAINABLE = "Tolerates any single fault", "Concurrently maintainable"


class Audited(NamedTuple):
    audit: Audit | None
    """None if it would be too much work."""
    warnings: tuple[str, ...]


class Audits:
    def __init__(self, results: Results) -> None:
        self._results = results
        self.large = len(results.study.zones) > LARGE

    @cached_property
    def whole(self) -> Audited:
        return self._made(None)

    @cached_property
    def shown(self) -> Audited:
        """What a sheet has room for."""
        results = self._results
        if not self.large:
            return self.whole
        if results.loads:
            return self._made(
                heapq.nlargest(SAMPLE, range(len(results.loads)), lambda n: severity(results, n))
            )
        downtimes = [point.figure.downtime for point in results.points]
        return self._made(heapq.nlargest(SAMPLE, range(len(downtimes)), downtimes.__getitem__))

    def _made(self, sample: list[int] | None) -> Audited:
        try:
            found = audit(self._results.study, sample, self._results.supply)
        except NotAudited as error:
            return Audited(None, (str(error),))
        return Audited(found, tuple(found.warnings))


def verdicts(found: Audit) -> list[str]:
    """A sentence or two for each verdict, and one more if a failure overloads something."""
    lines = [
        _verdict(found, found.failures, TOLERATES, "single points of failure", "single point of failure"),
        _verdict(
            found, found.maintenance, MAINTAINABLE, "items cannot be taken out", "item cannot be taken out"
        ),
    ]
    if over := [each for each in found.loadings if each.overloaded]:
        worst, share = over[0], over[0].share(over[0].worst)
        when = f" in {worst.worst_level}" if worst.worst_level else ""
        most = (
            f' "{worst.name}" would be at {100 * share:.0f} % after "{worst.failure}"{when}.' if share else ""
        )
        lines.append(f"With nothing shed, one failure can overload {named((x.name for x in over), 4)}.{most}")
    return lines


def _verdict(found: Audit, part: Part, title: str, several: str, one: str) -> str:
    whole = len(found.names)
    among = counted(whole, f"audited {found.kind}" if found.left_out else found.kind)
    if part.passes:
        return f"{title}: yes{f', for the {among}' if found.left_out else ''}."
    against = part.against
    first = listed((each.item.words for each in part.findings[: min(against, 3)]), 3)
    whom = f", for {whole - part.passing:,} of {among}" if whole > 1 or found.left_out else ""
    reasons = (
        f"{against:,} {one if against == 1 else several}{', among them' if against > 3 else ':'} {first}"
    )
    return f"{title}: no{whom}. {reasons}."
