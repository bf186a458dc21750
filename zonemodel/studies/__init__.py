"""One solve, and the studies made of many: options compared, sweeps, the tornado and the verification."""
