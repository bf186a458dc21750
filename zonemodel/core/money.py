"""What outages mean to the loads, to the system and to the budget."""

from collections.abc import Sequence
from math import expm1, log1p

from zonemodel.core.figure import Figure, H
from zonemodel.core.results import LoadResult, SystemResult
from zonemodel.core.study import Load, Study


def load_result(load: Load, figure: Figure) -> LoadResult:
    if not figure.rate:
        return LoadResult(figure, None, 0.0, None, 0.0)
    restore_time = figure.downtime / figure.rate + load.restart_time
    cost = load.cost_per_outage + load.cost_per_hour * restore_time
    return LoadResult(figure, restore_time, load.mw * figure.downtime, cost, figure.rate * cost)


def system_result(study: Study, results: Sequence[LoadResult]) -> SystemResult:
    customers = interruptions = hours = ens = risk = 0.0
    for load, result in zip(study.loads, results, strict=True):
        customers += load.customers
        interruptions += load.customers * result.figure.rate
        hours += load.customers * result.figure.downtime
        ens += result.ens
        risk += result.annual_risk
    capital = study.option.capital_cost if study.option else 0.0
    capital *= annuity_factor(study.settings.discount_rate, study.settings.life)
    if not customers:
        return SystemResult(None, None, None, None, ens, risk, capital, risk + capital)
    mean = Figure(interruptions / customers, hours / customers)
    asai = 1 - mean.downtime / H
    return SystemResult(mean.rate, mean.downtime, mean.mttr, asai, ens, risk, capital, risk + capital)


def annuity_factor(interest: float, years: float) -> float:
    """i / (1 − (1 + i)^−n), which is 1/n without interest."""
    repaid = -expm1(-years * log1p(interest))
    return interest / repaid if repaid else 1 / years
