"""The examples that `zonemodel new --example` gives."""

from zonemodel.problems import InputError, Problem
from zonemodel.resources import resource
from zonemodel.starter.source import Source, Tables, parse_source

NAMES = (
    "main-tie-main",
    "gold-book",
    "eight-designs",
    "rbts-bus2",
    "stuck-breakers",
    "data-centre",
    "hospital",
    "refinery",
    "opal",
)


def example_source(name: str) -> Source:
    if name not in NAMES:
        raise InputError([Problem(f'no example named "{name}". The examples are {", ".join(NAMES)}.')])
    return parse_source(resource(f"workbooks/source/{name}.md").read_text(encoding="utf-8"))


def example_tables(name: str) -> Tables:
    """An example's rows by sheet name, the header row first."""
    return example_source(name).tables
