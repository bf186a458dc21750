"""An Excel in memory, as a back end for the real xlwings, with the habits that trip programs up."""
