"""What has to be said when cut sets fall short."""

from collections.abc import Mapping, Sequence

from zonemodel.core.cutsets.search import Dropped
from zonemodel.core.figure import Figure
from zonemodel.core.study import Objection, Study, Unsolvable
from zonemodel.words import named

MOST_ORDER = 6
"""That the setting allows."""


def too_meshed(study: Study, zone: int, order: int) -> Unsolvable:
    method = "Method simulation" if study.settings.counting == "once" else "Method revised"
    way_out = f"Lower the Cut-set order to {order - 1}, or use {method}." if order > 1 else f"Use {method}."
    name = study.zones[zone].name
    message = f'the supply of "{name}" is too meshed to find its cut sets of order {order}. {way_out}'
    return Unsolvable([Objection(message, "settings", "order")])


def too_wide(study: Study, zone: int, zones: int) -> Unsolvable:
    message = (
        f'{zones:,} zones can supply "{study.zones[zone].name}", which is too many to find the cut sets of '
        "each. Leave out the open ties that would not be used, join sections into fewer zones, or use Method "
        "simulation."
    )
    return Unsolvable([Objection(message, "zones", "name", zone)])


def order_warnings(study: Study, dropped: Mapping[int, Dropped], figures: Sequence[Figure]) -> list[str]:
    """`dropped` and `figures` are by zone."""
    order = study.settings.order
    needed = max((entry.order or order + 1 for entry in dropped.values()), default=0)
    if needed <= MOST_ORDER:
        remedy = f"Raise the Cut-set order to {needed}."
    else:
        remedy = f"The Cut-set order ends at {MOST_ORDER}; Method revised and simulation have no such limit."
    zero = [zone for zone in dropped if not figures[zone].rate]
    known = [zone for zone, entry in dropped.items() if figures[zone].rate and entry.share]
    unknown = [zone for zone, entry in dropped.items() if figures[zone].rate and not entry.share]

    def names(zones: list[int]) -> str:
        return named(study.zones[zone].name for zone in sorted(zones))

    warnings = []
    if zero:
        warnings.append(
            f"No cut set of order {order} or less was found for {names(zero)}. The zero shown there, and "
            f"passed on downstream, is too low. {remedy}"
        )
    if known:
        share = max(dropped[zone].share or 0.0 for zone in known)
        warnings.append(
            f"Cut-set order {order} leaves out cut sets that matter to {names(known)}: at worst "
            f"{share:.0%} of the figure or more. Figures there and downstream are too low. {remedy}"
        )
    if unknown:
        warnings.append(
            f"Cut sets above order {order} are left out, and may add more than 1 % to the figures of "
            f"{names(unknown)}. Method simulation will tell."
        )
    return warnings
