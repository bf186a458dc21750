"""The diagram as a file of its own."""

from collections.abc import Mapping
from pathlib import Path

from zonemodel.cli.terminal import progress_bar, say, warn
from zonemodel.core.study import Study
from zonemodel.diagram.draw import draw
from zonemodel.inputs.read import read_model
from zonemodel.inputs.text import clean, did_you_mean, key
from zonemodel.problems import InputError, Problem
from zonemodel.report.diagram import diagram_of
from zonemodel.studies.run import run_option
from zonemodel.xlsx import disk
from zonemodel.xlsx.file import FileBook


def write_diagram(
    book: Path, output: Path | None, point: str | None, option: str | None, settings: Mapping[str, object]
) -> None:
    if output and output.suffix.lower() not in (".svg", ".png"):
        raise InputError([Problem(f'the output "{output}" must end in .svg or .png.')])
    model = read_model(FileBook(book))
    output = output or book.with_name(f"{book.stem}-diagram.svg")
    study = model.study(option, settings)
    index = None if point is None else _find_point(study, point)
    disk.check_free(output)
    try:
        with progress_bar() as progress:
            run = run_option(model, option, settings, progress)
        warn(run.warnings)
        diagram = diagram_of(run.results, index)
    except InputError as refusal:  # the picture may be just what shows the mistake
        warn([*map(str, refusal.problems), "The method cannot solve this, so the diagram has no figures."])
        diagram = draw(study, None, index)
    content = diagram.png() if output.suffix.lower() == ".png" else diagram.svg().encode()
    disk.replace(output, lambda file: file.writelines([content]), lambda: None)
    say(f'{diagram.caption} Written to "{output}".')


def _find_point(study: Study, name: str) -> int:
    """A zone, or else the point of a load."""
    places = [(load.name, load.point) for load in study.loads]
    places += [(zone.name, index) for index, zone in enumerate(study.zones)]
    points, wanted = {key(each): point for each, point in places}, key(clean(name))
    if wanted not in points:
        names = {key(each): each for each, _ in places}
        remedy = did_you_mean(wanted, names) or "Give the name of a zone or a load."
        raise InputError([Problem(f'no point named "{name}". {remedy}')])
    return points[wanted]
