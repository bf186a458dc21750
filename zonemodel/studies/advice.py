"""What the causes mean for the engineer: what to fix first, and which figures rest on a guess."""

from collections.abc import Sequence
from typing import NamedTuple

from zonemodel.core.figure import Figure
from zonemodel.core.solve import Results
from zonemodel.studies.causes import Causes, Explained
from zonemodel.studies.measures import is_priced, severity
from zonemodel.words import listed, money, named, number

MOST = 0.5
"""The factor makes most of a figure if it makes more than this part of it."""
NEARLY_ALL = 0.99


class Fix(NamedTuple):
    """An item, and what would be saved if it never failed. Two items' savings may overlap."""

    name: str
    kind: str
    saving: float
    """In money a year over all the loads if they have costs, else in hours a year at the worst of them."""
    share: float
    """The saving as a part of the whole annual risk, or of that downtime."""
    annual_risk: float
    """Its own share of the annual risk. Unlike the savings, these add up."""
    loads: tuple[int, ...]
    """The loads that gain."""


class Fixes(NamedTuple):
    items: Sequence[Fix]
    """The largest saving first. There are none under simulation, or if nothing fails."""
    priced: bool
    place: str
    """Without costs, the load or point whose downtime they are measured on."""
    at_least: bool
    """Causes are not listed for all of the risk, so the savings may be larger."""


class FactorShare(NamedTuple):
    """A figure of which the common cause factor makes most."""

    explained: Explained
    name: str
    """Of the loads, or of the point."""
    rate_share: float
    downtime_share: float
    without: Figure

    @property
    def parts(self) -> str:
        """Such as "98 % of the interruptions and 91 % of the downtime"."""
        shares = {"interruptions": self.rate_share, "downtime": self.downtime_share}
        return listed(f"{percent(share)} of the {name}" for name, share in shares.items() if share > MOST)

    @property
    def words(self) -> str:
        """Two sentences to stand beside the figure."""
        rate, downtime = map(number, self.without)
        return (
            f"The common cause factor, which is a guess, makes {self.parts}. "
            f"Without it: {rate} interruptions and {downtime} hours a year."
        )


def percent(share: float) -> str:
    """Whole, but never rounded to all or nothing."""
    if 0.995 <= share < 1 - 1e-9:
        return "over 99 %"
    return "under 1 %" if 0 < share < 0.005 else f"{100 * share:.0f} %"


def name_of(results: Results, explained: Explained) -> str:
    study = results.study
    return listed(study.loads[row].name for row in explained.loads) or study.zones[explained.point].name


def worst_explained(results: Results, causes: Causes) -> Explained | None:
    """Of those with contributors, the load or point with the most annual risk, or else downtime."""
    found = (each for each in causes.main if each.explanation.contributors)
    return max(found, key=lambda each: _weight(results, each), default=None)


def _weight(results: Results, explained: Explained) -> tuple[float, float]:
    return severity(results, explained.loads[0]) if explained.loads else (0.0, explained.figure.downtime)


def fix_first(results: Results, causes: Causes, most: int = 3) -> Fixes:
    """The items whose removal would save most: money over all the loads, or else the worst one's downtime."""
    if is_priced(results.study) and results.system.annual_risk:
        items, covered = _by_money(results, causes)
        return Fixes(_largest(items, most), True, "", covered < NEARLY_ALL)
    worst = worst_explained(results, causes)
    if worst is None:
        return Fixes([], False, "", False)
    items = [
        Fix(c.name, c.kind, c.fussell_vesely * worst.figure.downtime, c.fussell_vesely, 0.0, worst.loads)
        for c in worst.explanation.contributors
    ]
    return Fixes(_largest(items, most), False, name_of(results, worst), False)


def fix_sentences(results: Results, fixes: Fixes) -> list[str]:
    """One for each item."""
    study, sentences = results.study, []
    for fix in fixes.items:
        if fixes.priced:
            amount = f"{'at least ' * fixes.at_least}{money(fix.saving, study.settings.currency)} a year"
            where = named((study.loads[row].name for row in fix.loads), 3)
            gain = f"{amount}, which is {percent(fix.share)} of the annual risk, at {where}"
        else:
            gain = (
                f'{number(fix.saving)} hours a year, {percent(fix.share)} of the downtime of "{fixes.place}"'
            )
        sentences.append(f'Removing the failures of "{fix.name}" would save {gain}.')
    return sentences


def _by_money(results: Results, causes: Causes) -> tuple[list[Fix], float]:
    """Each item over all the loads, and the part of the annual risk that the listed items account for."""
    found: dict[tuple[str, str], list[tuple[float, float, tuple[int, ...]]]] = {}
    for _, loads, _, explanation in causes.main:
        for item in explanation.contributors:
            if item.saving:
                part = item.saving * len(loads), item.annual_risk * len(loads), loads
                found.setdefault((item.name, item.kind), []).append(part)
    whole, items = results.system.annual_risk, []
    for (name, kind), parts in found.items():
        saving, risk = sum(part[0] for part in parts), sum(part[1] for part in parts)
        gaining = tuple(row for part in sorted(parts, key=lambda part: -part[0]) for row in part[2])
        items.append(Fix(name, kind, saving, min(1.0, saving / whole), risk, gaining))
    return items, sum(item.annual_risk for item in items) / whole


def _largest(items: Sequence[Fix], most: int) -> list[Fix]:
    """Savings that differ only by rounding go by name."""
    ranked = sorted((fix for fix in items if fix.saving), key=lambda f: (-float(f"{f.saving:.10e}"), f.name))
    return ranked[:most]


def factor_share(results: Results, explained: Explained) -> FactorShare | None:
    """None unless the common cause factor makes most of the interruptions or of the downtime."""
    without = explained.explanation.without_factor
    pairs = zip(explained.figure, without, strict=True)
    rate, downtime = (1 - rest / whole if whole else 0.0 for whole, rest in pairs)
    if max(rate, downtime) <= MOST:
        return None
    return FactorShare(explained, name_of(results, explained), rate, downtime, without)


def factor_dominated(results: Results, causes: Causes) -> list[FactorShare]:
    """The loads, or else the points, whose figures mostly rest on the factor, the worst first."""
    found = filter(None, (factor_share(results, each) for each in causes.main))
    return sorted(found, key=lambda share: _weight(results, share.explained), reverse=True)
