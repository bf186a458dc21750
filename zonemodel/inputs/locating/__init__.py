"""Which sheets, rows and columns of a workbook hold input."""
