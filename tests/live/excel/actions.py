"""What Excel does behind the calls that Windows and macOS spell differently."""

from tests.live.excel.model import Refused


def activate(book, sheet):
    if not sheet.visible:
        raise Refused("a hidden sheet cannot be activated")
    book.active = sheet


def remove_filter(sheet, on):
    assert on is False, "Excel can only switch it off"
    sheet.filter = None
    sheet.filtered_rows.clear()


def add_filter(cells):
    cells.data.filter = cells.data.filter or cells.box  # a sheet has one filter, and keeps it


def add_link(cells, address, target):
    assert address == ""
    cells.data.links[cells.box[:2]] = target
    cells.data.style(cells.box[:2], colour="#0563C1")


def count_values(sheet, box):
    top, left, bottom, right = box
    return float(sum(top <= row <= bottom and left <= column <= right for row, column in sheet.values))


def move_split(window, which, count):
    if not window["frozen"]:
        window[which] = count and count + window.get(f"scrolled {which}", 0)


def scroll(window, which, first):
    window[f"scrolled {which}"] = first - 1


def put(settings, key, convert=lambda value: value):
    return lambda value: settings.update({key: convert(value)})
