"""The designs that a study sets side by side: the options of a workbook, or several workbooks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from zonemodel.book import Book
from zonemodel.core.study import Study
from zonemodel.inputs.model import Model
from zonemodel.inputs.read import read_model
from zonemodel.problems import InputError, Problem
from zonemodel.words import counted


class Design(NamedTuple):
    name: str
    """Empty for a workbook that has no options."""
    model: Model
    study: Study


def option_designs(
    model: Model, settings: Mapping[str, object] | None = None, only: str | None = None
) -> list[Design]:
    names = [option.name for option in model.options] if only is None else []
    studies = [model.study(name, settings) for name in names] or [model.study(only, settings)]
    return [Design(study.option.name if study.option else "", model, study) for study in studies]


def options_to_compare(model: Model, settings: Mapping[str, object] | None) -> list[Design]:
    if len(model.options) < 2:
        remedy = "List two or more on a sheet named Options, or compare several workbooks."
        raise InputError([Problem(f"there are no options to compare. {remedy}", sheet="Options")])
    return option_designs(model, settings)


def workbook_designs(books: Mapping[str, Book], settings: Mapping[str, object] | None) -> list[Design]:
    """The baseline of each workbook. A problem names the workbook as its option."""
    models: dict[str, Model] = {}
    problems: list[Problem] = []
    for name, book in books.items():
        try:
            models[name] = read_model(book)
        except InputError as error:
            problems += (
                replace(each, option=f"{name}, {each.option}" if each.option else name)
                for each in error.problems
            )
    if problems:
        raise InputError(problems)
    return [Design(name, model, model.study(None, settings)) for name, model in models.items()]


def require_one_currency(designs: Sequence[Design]) -> None:
    stated = [design for design in designs if design.study.settings.currency]
    problems = [
        Problem(
            f'the Currency is "{design.study.settings.currency}", but in "{stated[0].name}" it is '
            f'"{stated[0].study.settings.currency}". Give all the costs in one currency.',
            sheet="Settings",
            option=design.name,
        )
        for design in stated
        if design.study.settings.currency.casefold() != stated[0].study.settings.currency.casefold()
    ]
    if problems:
        raise InputError(problems)


def unserved_loads(designs: Sequence[Design]) -> list[tuple[str, ...]]:
    """For each design, the loads of the first that it lacks."""
    served = ({load.name.casefold() for load in design.study.loads} for design in designs)
    needed = [load.name for load in designs[0].study.loads]
    return [tuple(name for name in needed if name.casefold() not in own) for own in served]


def follows_factor(study: Study) -> bool:
    """False only where the setting Common cause factor is sure to change nothing: every row has its own."""
    zones = study.zones
    if study.settings.counting == "published" or any(row.redundancy > 1 for row in study.hidden_failures):
        return True
    closed_feeds = [len(zone.feeds) for zone in zones]
    for breaker in study.breakers:
        target = zones[breaker.target]
        if breaker.origin in target.feeds:
            closed_feeds[breaker.target] -= not breaker.closed
            if not breaker.closed and breaker.ccf is None and target.ccf is None:
                return True
        elif breaker.origin is not None and breaker.ccf is None:
            return True
    return any(feeds > 1 and zone.ccf is None for zone, feeds in zip(zones, closed_feeds, strict=True))


def own_values_note(attribute: str, studies: Sequence[Study]) -> str:
    """Says so if some rows have a value of their own, and so stay put while that setting is varied."""

    def rows(study: Study) -> int:
        tables = study.components, study.zones, study.breakers
        return sum(getattr(row, attribute, None) is not None for table in tables for row in table)

    names = {"ccf": "CCF", "short_fraction": "Short fraction", "switching_time": "Switching time"}
    most = max(map(rows, studies)) if attribute in names else 0
    if not most:
        return ""
    return (
        f"The {names[attribute]} that is given on {counted(most, 'input row')} does not follow the setting."
    )
