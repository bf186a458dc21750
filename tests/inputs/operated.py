"""A small clean workbook of format 2, as tables."""

from tests.inputs import books

_ = None
OPERATED = {
    "RAM": [["Component", "Failure rate", "MTTR"], ["Utility", 2, 1.5], ["Relay", 0.05, 6]],
    "Equipment": [["Zone", "Component", "Quantity"], ["Grid", "Utility", 1]],
    "Zones": [
        ["Zone", "Series", "Parallel 1", "Parallel 2", "Ride-through", "Capacity", "Symbol"],
        ["Grid", 0, _, _, _, 5, "utility"],
        ["Diesel", 0, _, _, _, _, _],
        ["Bus", _, "Grid", "Diesel", _, _, _],
        ["UPS", "Bus", _, _, "15 min", _, _],
        ["Rack", _, "UPS", "Bus", _, _, _],
    ],
    "Breakers": [
        ["Breaker", "From", "To", "State", "CCF", "Kind", "Unwanted trip probability", "Capacity"],
        ["Main", "Grid", "Bus", _, _, _, 0.01, _],
        ["ATS", "Diesel", "Bus", "open", 0, _, _, 2],
        ["Bypass", "Bus", "Rack", "open", 0, _, _, _],
    ],
    "Common causes": [
        ["Event", "Zones", "Breakers", "Failure rate", "MTTR", "After", "Probability"],
        ["False trip", _, "Main", 0.1, 1, _, _],
        ["Arc", "UPS", _, _, 8, "Bus", 0.2],
    ],
    "Loads": [
        ["Load", "Point", "MW", "Ride-through", "Priority", "Cost per MWh"],
        ["Servers", "Rack", 1, "18 ms", 1, 4000],
    ],
    "Hidden failures": [
        ["Item", "Zones", "Breakers", "Probability", "Component", "Test interval", "Redundancy"],
        ["Start", "Diesel", _, 0.03, _, _, _],
        ["Relays", _, "Main", _, "Relay", "1 year", 2],
    ],
    "Maintenance": [
        ["Task", "Zones", "Breakers", "Frequency", "Duration", "Level"],
        ["UPS service", "UPS", _, 2, 8, "Winter"],
    ],
    "Load levels": [
        ["Level", "Share", "Factor", "Load"],
        ["Summer", 0.95, 1, _],
        ["Winter", 0.05, 0.7, _],
        ["Winter", _, 0.9, "Servers"],
    ],
    "Settings": [["Setting", "Value"], ["Format", 2]],
}


def operated(changes=None, **sheets):
    """With cells changed and sheets replaced, as `books.plant` does."""
    return books.plant(changes, **(OPERATED | sheets))


def clean_study(changes):
    found = books.model(operated(changes))
    assert found.warnings == ()
    return found.study()
