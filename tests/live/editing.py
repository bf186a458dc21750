"""Edits of a workbook in openpyxl, by the headers of its columns."""


def insert_zone(book, row, name, series):
    sheet = book["Zones"]
    sheet.insert_rows(row)
    columns = {cell.value: cell.column for cell in sheet[1]}
    sheet.cell(row, columns["Zone"], name)
    sheet.cell(row, columns["Series"], series)
