import gc


def pytest_collection_finish():
    """What is imported and collected stays to the end, so the garbage collector need not go over it again."""
    gc.freeze()
    gc.set_threshold(50_000)
