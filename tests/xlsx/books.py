"""Workbooks to test with: one full of a user's own things, and small ones written by hand."""

import io
import re

import xlsxwriter

from tests.office import pack, parts
from tests.xlsx.pages import png
from zonemodel.xlsx.file import FileBook

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SHEET, BOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"


def users_book(path, chart_sheet=True):
    """With a button and a stand-in for the macros if the name ends in .xlsm."""
    with xlsxwriter.Workbook(path) as book:
        data, notes = book.add_worksheet("Data"), book.add_worksheet("My notes")
        rows = [["Cable", 0.5], ["Bus & <bar>", 1.5], ["Fuse", 4]]
        columns = [
            {"header": "Item", "total_string": "Total"},
            {"header": "Rate", "total_function": "sum", "total_value": 6},
        ]
        data.add_table("A1:B5", {"data": rows, "columns": columns, "total_row": True})
        data.write_formula("D1", "=B2*2", book.add_format({"num_format": "0.0 \\h", "bold": True}), 1)
        data.write_comment("A2", "From the vendor")
        data.data_validation("B2:B4", {"validate": "decimal", "criteria": ">", "value": 0})
        data.conditional_format("B2:B4", {"type": "data_bar", "data_bar_2010": True})
        faint = book.add_format({"num_format": "0.0000"})
        data.conditional_format("D1", {"type": "cell", "criteria": "<", "value": 1, "format": faint})
        data.add_sparkline("E1", {"range": "Data!B2:B4"})
        data.print_area("A1:E5")
        notes.insert_textbox("A3", "A shape")
        notes.insert_image("F1", "logo.png", {"image_data": io.BytesIO(png("orange"))})
        notes.insert_chart("A12", _chart(book))
        notes.write_url("A1", "https://example.com/")
        if chart_sheet:
            book.add_chartsheet("Plot").set_chart(_chart(book))
        else:
            book.add_worksheet("Plot")
        book.define_name("Rates", "=Data!$B$2:$B$4")
        book.define_name("'My notes'!Here", "='My notes'!$A$1")
        book.set_custom_property("Client", "A refinery")
        if path.suffix == ".xlsm":
            book.add_vba_project(io.BytesIO(b"stands in for a VBA project"), is_stream=True)
            notes.insert_button("H8", {"macro": "Calculate", "caption": "Calculate"})
    # As Excel leaves a workbook: calculated, and with a calculation chain.
    edit(path, BOOK, ' fullCalcOnLoad="1"', "")
    chain = f'<calcChain xmlns="{MAIN}"><c r="D1" i="1"/></calcChain>'
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.calcChain+xml"
    return add_part(path, "xl/calcChain.xml", chain, kind, BOOK, f"{RELATIONSHIPS}/calcChain")


def _chart(book):
    chart = book.add_chart({"type": "pie"})
    chart.add_series({"values": "=Data!$B$2:$B$4"})
    return chart


def edit(path, part, old, new):
    contents = parts(path)
    assert old.encode() in contents[part]
    return pack(path, contents | {part: contents[part].replace(old.encode(), new.encode(), 1)})


def add_part(path, part, data, content_type, source, kind):
    folder, _, name = source.rpartition("/")
    links = f"{folder}/_rels/{name}.rels".lstrip("/")
    empty = (
        '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"></Relationships>'
    )
    pack(path, {links: empty} | parts(path) | {part: data})
    edit(path, links, "</Rel", f'<Relationship Id="added" Type="{kind}" Target="/{part}"/></Rel')
    override = f'<Override PartName="/{part}" ContentType="{content_type}"/>'
    return edit(path, "[Content_Types].xml", "</Types>", f"{override}</Types>")


def plain_book(path, rows="", *, formats=(), strings=()):
    """One sheet, "Data", with this XML for its rows. `formats` are the styles from s="1" on."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Data")
        sheet.write("A1", "text")
        for column, code in enumerate(formats, 1):
            sheet.write(0, column, 1, book.add_format({"num_format": code}))
    edit(path, BOOK, ' fullCalcOnLoad="1"', "")
    sheet = f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>'
    shared = f'<sst xmlns="{MAIN}">{"".join(strings)}</sst>'
    return pack(path, parts(path) | {SHEET: sheet, "xl/sharedStrings.xml": shared})


def respell(path, change):
    """Apply `change` to the text of every XML part."""
    contents = parts(path)
    xml = {name: change(data.decode()) for name, data in contents.items() if name.endswith((".xml", ".rels"))}
    return pack(path, contents | xml)


def strict(xml):
    families = "spreadsheetml|drawingml|officeDocument"
    xml = re.sub(rf"schemas.openxmlformats.org/({families})/2006/", r"purl.oclc.org/ooxml/\1/", xml)
    return xml.replace('extended-properties"', 'extendedProperties"').replace(
        'custom-properties"', 'customProperties"'
    )


def prefixed(xml):
    if f'xmlns="{MAIN}"' not in xml:
        return xml
    xml = re.sub(r"<(/?)(\w+[\s/>])", r"<\1x:\2", xml).replace(f'xmlns="{MAIN}"', f'xmlns:x="{MAIN}"')
    return xml.replace("xmlns:r=", "xmlns:rel=").replace(" r:id=", " rel:id=")


def utf16(xml):
    return xml.replace('encoding="UTF-8"', 'encoding="UTF-16"').encode("utf-16")


def indented(xml):
    return re.sub(r"(</\w+>|<(?:c|row|is|si)\b[^>]*>)(?=<)", "\\1\r\n  ", xml)


def cells(path, sheet="Data"):
    return [list(row) for row in FileBook(path).read([sheet])[0].rows]
