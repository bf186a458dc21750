"""An openpyxl workbook in memory as a `Book`. No other package imports openpyxl."""
