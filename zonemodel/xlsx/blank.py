"""A workbook that has no sheets yet."""

import io

from zonemodel.book.page import SERIES_COLOURS
from zonemodel.xlsx.package import OFFICE_TYPE, ROOT, empty_package
from zonemodel.xlsx.workbook import CONTENT_TYPES, Dialect


def blank_workbook() -> bytes:
    package, dialect = empty_package(), Dialect(strict=False)
    book, theme = "xl/workbook.xml", "xl/theme/theme1.xml"
    package.put_xml(
        book,
        f'<workbook xmlns="{dialect.main}" xmlns:r="{dialect.relationships}">'
        "<bookViews><workbookView/></bookViews><sheets/></workbook>",
    )
    package.declare(book, CONTENT_TYPES[".xlsx"])
    package.relate(ROOT, f"{dialect.relationships}/officeDocument", book)
    package.put_xml(theme, _theme(dialect))
    package.declare(theme, OFFICE_TYPE + "theme+xml")
    package.relate(book, f"{dialect.relationships}/theme", theme)
    package.write(file := io.BytesIO())
    return file.getvalue()


def _theme(dialect: Dialect) -> str:
    """The least that the schema allows, in the colours of our charts."""
    colours = {"dk1": "000000", "lt1": "FFFFFF", "dk2": "404040", "lt2": "E3E3E3"}
    colours |= {f"accent{number}": colour for number, colour in enumerate(SERIES_COLOURS[:6], 1)}
    colours |= {"hlink": "0563C1", "folHlink": "954F72"}
    scheme = "".join(f'<a:{role}><a:srgbClr val="{colour}"/></a:{role}>' for role, colour in colours.items())
    font = '<a:latin typeface="Calibri"/><a:ea typeface=""/><a:cs typeface=""/>'
    fill = '<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>'
    line, effect = f'<a:ln w="9525">{fill}</a:ln>', "<a:effectStyle><a:effectLst/></a:effectStyle>"
    return (
        f'<a:theme xmlns:a="{dialect.namespace("drawingml", "main")}" name="Plain"><a:themeElements>'
        f'<a:clrScheme name="Plain">{scheme}</a:clrScheme><a:fontScheme name="Plain">'
        f"<a:majorFont>{font}</a:majorFont><a:minorFont>{font}</a:minorFont></a:fontScheme>"
        f'<a:fmtScheme name="Plain"><a:fillStyleLst>{fill * 3}</a:fillStyleLst>'
        f"<a:lnStyleLst>{line * 3}</a:lnStyleLst><a:effectStyleLst>{effect * 3}</a:effectStyleLst>"
        f"<a:bgFillStyleLst>{fill * 3}</a:bgFillStyleLst></a:fmtScheme></a:themeElements></a:theme>"
    )
