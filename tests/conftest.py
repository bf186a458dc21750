import gc

# At its usual pace the cycle collector takes a twentieth of the run, searching the same tests and modules.
gc.set_threshold(100_000, 10, 10)
