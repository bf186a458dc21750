"""The report from beginning to end."""

import datetime
from collections.abc import Mapping
from pathlib import Path

from zonemodel.core.results import Progress
from zonemodel.inputs.model import Model
from zonemodel.word import seal
from zonemodel.word.choices import add_options, add_sensitivity
from zonemodel.word.drivers import add_drivers
from zonemodel.word.front_page import add_front_page
from zonemodel.word.gathering import Findings, gather
from zonemodel.word.grounds import add_data, add_fingerprint, add_method
from zonemodel.word.plant import add_diagram, add_loads
from zonemodel.word.single_points import add_single_points
from zonemodel.word.writer import Writer

TITLE = "Power supply reliability study"
SECTIONS = (
    add_options,
    add_diagram,
    add_loads,
    add_single_points,
    add_drivers,
    add_sensitivity,
    add_data,
    add_method,
)
"""What follows page one, in order. Each writes its own heading, or nothing where it does not apply."""


def write_report(
    model: Model,
    book: str,
    output: Path,
    option: str | None = None,
    settings: Mapping[str, object] | None = None,
    progress: Progress | None = None,
) -> Findings:
    """`book` is the name of the workbook's file, or empty if that is not known."""
    seal.check_replaceable(output)
    findings = gather(model, option, settings, progress)
    if progress:
        progress("Writing the report", 0.95)
    today, name = datetime.date.today(), Path(book).stem
    writer = Writer(f"{TITLE}: {name}" if name else TITLE, f"{name or TITLE}, inputs {model.fingerprint}")
    writer.say(TITLE, "Title")
    writer.say(", ".join(filter(None, [name, f"{today.day} {today:%B %Y}"])), "Subtitle")
    writer.heading("Summary")
    add_front_page(writer, findings)
    writer.new_page()
    for add_section in SECTIONS:
        add_section(writer, findings)
    add_fingerprint(writer, findings, book)
    seal.save(output, writer.content(seal.UNSEALED))
    return findings
