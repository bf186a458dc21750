"""The load levels of one option. A level has its own row, and one more for each load that differs."""

from collections import defaultdict
from typing import Any

from zonemodel.core.study import Level
from zonemodel.inputs.assembly.option_rows import without_absent
from zonemodel.inputs.assembly.positions import Positions
from zonemodel.inputs.findings import Findings
from zonemodel.inputs.schema import LOAD_LEVELS, LOADS
from zonemodel.inputs.sheet_table import BAD, Table, Tables
from zonemodel.inputs.text import quote

ROUNDING = 5e-4
"""How far the shares may be from adding up to 1, as three times 0.3333 is."""


def make_levels(tables: Tables, every_option: Table, found: Findings) -> tuple[Level, ...]:
    """Leaves in `tables` only each level's own row."""
    listed = tables[LOAD_LEVELS]
    if not len(listed):
        return ()
    load_at = Positions(tables[LOADS], found)
    own = tables[LOAD_LEVELS] = listed.take([i for i, load in enumerate(listed["Load"]) if load is None])
    extra = listed.take([index for index, load in enumerate(listed["Load"]) if load is not None])
    extra, _ = without_absent(extra, ("Load",), load_at.of)
    shares = dict(zip(own["Level"], own["Share"], strict=True))
    elsewhere = set(every_option.identities())
    factors: dict[object, list[tuple[int, float]]] = defaultdict(list)
    sound = own.complete and BAD not in extra["Load"]
    for index, (name, load) in enumerate(zip(extra["Level"], load_at(extra, "Load"), strict=True)):
        factors[name].append((load, extra["Factor"][index]))
        share = extra["Share"][index]
        if BAD in (name, load, share, shares.get(name)) or BAD in shares:
            continue
        if name not in shares and (name not in elsewhere or extra["Options"][index]):
            hint = found.suggest(name.lower(), {other.lower(): other for other in shares})
            remedy = hint or "Add one with its Share and Factor, and with Load blank."
            found.at(extra, index, "Level", f"the level {quote(name)} has no row of its own. {remedy}")
            sound = False
        elif share is not None and shares.get(name) not in (share, None):
            message = f"a level has one Share, and that of {quote(name)} is {shares[name]:g}. Clear this one."
            found.at(extra, index, "Share", message)
    parts: list[Any] = _shares(own, found) if sound and len(shares) == len(own) else [BAD] * len(own)
    own_factors = (tuple(factors[name]) for name in own["Level"])
    return tuple(map(Level, own["Level"], parts, own["Factor"], own_factors))


def _shares(own: Table, found: Findings) -> list[Any]:
    """The levels' shares, which add up to 1 or else are all BAD."""
    shares = own["Share"]
    for index in (index for index, share in enumerate(shares) if share is None):
        message = (
            "Share is missing. Type the level's part of the year, or name the Load that this row is for."
        )
        found.at(own, index, "Share", message)
    if not shares or None in shares or BAD in shares:
        return [BAD] * len(shares)
    total = sum(shares)
    if abs(total - 1) > ROUNDING:
        message = f"the shares of the levels add up to {total:.6g}. Make them add up to 1, the whole year."
        found.at(own, len(own) - 1, "Share", message)
        return [BAD] * len(shares)
    return shares if abs(total - 1) < 1e-12 else [share / total for share in shares]
