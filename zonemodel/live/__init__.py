"""The workbook that is open in Excel, through xlwings, and the buttons that work on it."""
