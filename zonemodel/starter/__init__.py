"""New workbooks: the blank one, the examples, and copies of another workbook's inputs."""
