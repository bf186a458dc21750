"""One solve, and the studies made of many: options compared, sweeps and the tornado."""
