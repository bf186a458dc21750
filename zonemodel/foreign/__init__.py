"""Reads the inputs of .xls, .xlsb and .ods files, for `new --from`."""
