"""The study as a live spreadsheet: the engine's recorded steps and terms, written out as formulas."""
