"""The workbook as a file, read and written part by part so that the rest of it is left alone."""
