"""xlwings' real Windows back end, with its COM calls answered by LibreOffice Calc."""
