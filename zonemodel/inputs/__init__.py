"""From cells to checked studies.

schema.py declares the workbook, and read.py takes it through the stages: `locating` finds the tables,
`parsing` turns cells into values, `linking` matches names across sheets, and `assembly` makes the study
of each option.
"""
