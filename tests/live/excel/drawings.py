"""The back end's charts, pictures and shapes."""

from pathlib import Path

from xlwings import base_classes

from tests.live.excel import applescript, com, model
from tests.live.excel.remote import Collection, Remote, stored


def dialect(excel):
    return applescript if excel.platform == "mac" else com


def setting(key):
    return stored(lambda self: self.data.settings, key)


class Shape(Remote, base_classes.Shape):
    def __init__(self, sheet, drawing):
        self.excel, self.owner, self.data = sheet.excel, sheet, drawing

    parent = property(lambda self: self.owner)
    name = stored(lambda self: vars(self.data), "name")
    api = property(lambda self: dialect(self.excel).shape(self.excel, self.data))

    def delete(self):
        self.owner.data.drawings[:] = [other for other in self.owner.data.drawings if other is not self.data]


class Shapes(Collection):
    kind, wrap = None, Shape

    def __init__(self, sheet):
        drawings = [drawing for drawing in sheet.data.drawings if self.kind in (None, drawing.kind)]
        super().__init__(sheet.excel, [self.wrap(sheet, drawing) for drawing in drawings])
        self.parent = sheet

    def new(self, name, box):
        self.excel.call(f"{type(self).__name__}.add")
        self.parent.data.drawings.append(model.Drawing(name or self.kind, self.kind, box))
        return self.wrap(self.parent, self.parent.data.drawings[-1])


class Pictures(Shapes):
    kind = "picture"

    def add(self, filename, link_to_file, save_with_document, left, top, width, height, anchor):
        assert save_with_document and not link_to_file
        picture = self.new(None, (left or 0, top or 0, width, height))
        picture.data.settings["png"] = Path(filename).read_bytes()
        return picture


class Chart(Shape, base_classes.Chart):
    chart_type, title = setting("type"), setting("title")
    legend = property(lambda self: ChartLegend(self))
    category_axis = property(lambda self: ChartAxis(self, "category"))
    value_axis = property(lambda self: ChartAxis(self, "value"))
    series = property(lambda self: Collection(self.excel, [ChartSeries(self, s) for s in self.data.series]))
    api = property(lambda self: (None, dialect(self.excel).chart(self.excel, self.data)))

    def set_source_data(self, rng, plot_by=None):
        """Excel guesses: a first column of text, or any first column of a scatter chart, is not a series."""
        assert plot_by == "columns"
        top, left, bottom, right = rng.box
        labels = any(isinstance(rng.data.values.get((row, left)), str) for row in range(top + 1, bottom + 1))
        left += labels or "scatter" in self.data.settings.get("type", "")
        top += isinstance(rng.data.values.get((top, right)), str)
        self.data.series[:] = [{"values": (top, column, bottom, column)} for column in range(left, right + 1)]
        self.data.settings["legend"] = "right"


class Charts(Shapes):
    kind, wrap = "chart", Chart

    def add(self, left, top, width, height, chart_type, source, plot_by, name, anchor, style):
        assert (chart_type, source, anchor) == (None, None, None)
        return self.new(name, (left, top, width, height))


def given(changes):
    return {name: value for name, value in changes.items() if value is not base_classes._UNSET}


class ChartSeries(Remote, base_classes.ChartSeries):
    def __init__(self, chart, series):
        self.excel, self.data = chart.excel, series

    api = property(lambda self: dialect(self.excel).series(self.excel, self.data))

    def set(self, **changes):
        self.data.update(given(changes))


class ChartAxis(Remote, base_classes.ChartAxis):
    def __init__(self, chart, which):
        self.excel, self.data = chart.excel, chart.data.settings.setdefault(which, {})

    api = property(lambda self: dialect(self.excel).axis(self.excel, self.data))

    def set(self, **changes):
        self.data.update(given(changes))


class ChartLegend(Remote, base_classes.ChartLegend):
    def __init__(self, chart):
        self.excel, self.data = chart.excel, chart.data

    position = setting("legend")
    visible = property(
        None, lambda self, visible: self.data.settings.update(legend="right" if visible else None)
    )
