"""Columns of the user's whose headers read like something that is modelled, under another name or sheet."""

import re
from typing import NamedTuple

from zonemodel.inputs import schema
from zonemodel.inputs.field import Sheet
from zonemodel.inputs.findings import Findings
from zonemodel.inputs.parsing.cell_values import is_amount
from zonemodel.inputs.sheet_table import Tables
from zonemodel.inputs.text import clean, fold, quote


class Topic(NamedTuple):
    pattern: str
    advice: str
    homes: tuple[tuple[Sheet, str], ...]
    """The columns where it belongs. Once one of them is in use, the user knows of it."""
    unless: str = "$^"
    on: tuple[Sheet, ...] = (schema.RAM, schema.EQUIPMENT, schema.ZONES, schema.BREAKERS, schema.LOADS)


TOPICS = (
    Topic(
        r"(?:per |/ ?)[kmg]wh\b|\bvoll\b|lost load",
        'A cost of energy not supplied belongs on Loads, under "Cost per MWh" or "Cost per kWh".',
        ((schema.LOADS, "Cost per MWh"),),
    ),
    Topic(
        r"(?:cost|damage|loss).*(?:per |/ ?)(?:[km]w|[km]va|customer|year|yr)\b",
        "If it is a cost of interruptions, convert it to the whole load's cost for each outage, hour or MWh.",
        (),
        on=(schema.LOADS,),
    ),
    Topic(
        r"autonom|batter|back-? ?up time|hold-? ?up|run-? ?time|ride-? ?thr|flywheel|coast|bridging",
        'The time that a store lasts belongs under "Ride-through" on Zones or Loads, with its unit.',
        ((schema.ZONES, "Ride-through"), (schema.LOADS, "Ride-through")),
        unless=r"\b(?:volt\w*|v|vdc|cost|age|year|count|cells|strings|fail\w*|test\w*)\b",
    ),
    Topic(
        r"fail\w*[ -]to[ -](?:start|run|trip|operate|open|close|transfer)|start\w* (?:fail|prob|reliab)"
        r"|\b(?:fts|pfd)\b|(?:per |on |/ ?)(?:demand|start)\b"
        r"|test (?:interval|period|freq)|proof test|hidden",
        "What is found failed only when it is needed belongs on the sheet Hidden failures, with a "
        "Probability or a Test interval.",
        ((schema.HIDDEN_FAILURES, "Item"),),
    ),
    Topic(
        r"(?:unwanted|spurious|nuisance|false|sympath\w*) (?:trip|operation)|mal-?operation|mis-?operation",
        'A trip with another\'s fault belongs under "Unwanted trip probability" on Breakers, and a trip '
        "by itself on Common causes.",
        ((schema.BREAKERS, "Unwanted trip probability"), (schema.COMMON_CAUSES, "Breakers")),
    ),
    Topic(
        r"\b(?:rating|rated|capacity|[km]va)\b",
        'A limit on power belongs under "Capacity" on Zones or Breakers, in MW or kW: for kVA or MVA, '
        "multiply by the power factor.",
        ((schema.ZONES, "Capacity"), (schema.BREAKERS, "Capacity")),
        unless=r"\b(?:k?[av]|amps?|current|ah|[km]wh|ip|volt\w*)\b"
        r"|\b(?:breaking|making|interrupt\w*|short|fault|fire|temp\w*)\b",
        on=(schema.RAM, schema.EQUIPMENT, schema.ZONES, schema.BREAKERS),
    ),
    Topic(
        r"\b[km]va\b",
        'A load\'s demand belongs under "MW" or "Load (kW)": multiply by the power factor first.',
        ((schema.LOADS, "MW"),),
        on=(schema.LOADS,),
    ),
    Topic(
        r"maint|planned|scheduled (?:out|down)|service interval|overhaul|turnaround",
        "Planned outages belong on the sheet Maintenance, with a Frequency and a Duration.",
        ((schema.MAINTENANCE, "Task"),),
        unless=r"\b(?:cost|last|next|date|by|contract\w*|unplanned)\b",
    ),
    Topic(
        r"priorit|criticality|\bshed",
        'The order in which loads are served belongs under "Priority" on Loads.',
        ((schema.LOADS, "Priority"),),
        on=(schema.ZONES, schema.LOADS),
    ),
    Topic(
        r"season|summer|winter|load level|off-? ?peak",
        "Demand that changes through the year belongs on the sheet Load levels.",
        ((schema.LOAD_LEVELS, "Level"),),
        on=(schema.LOADS,),
    ),
)


def check_lookalikes(tables: Tables, found: Findings) -> None:
    for sheet, table in tables.items():
        for place, (header, cells) in table.own.items():
            topic = _topic(fold(clean(header)).replace("_", " "), sheet)
            if not topic or not any(map(is_amount, cells)):
                continue
            if not any(any(tables[home].columns.get(column, ())) for home, column in topic.homes):
                since = max((max(h.since, h.column(column).since) for h, column in topic.homes), default=1)
                upgrade = f" That needs Format {since} on the Settings sheet." * (since > table.version)
                message = f"{quote(header)} is not read. {topic.advice}{upgrade}"
                found.add(message, table.name, table.header_row, place, warning=True)


def _topic(header: str, sheet: Sheet) -> Topic | None:
    header = header[:200]
    fitting = (topic for topic in TOPICS if sheet in topic.on and re.search(topic.pattern, header))
    return next((topic for topic in fitting if not re.search(topic.unless, header)), None)
