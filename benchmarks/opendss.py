"""The benchmark's feeders in OpenDSS, which knows neither their switches nor their ties."""

import re
import tempfile
from collections import defaultdict
from pathlib import Path

from benchmarks.measure import of_call
from benchmarks.models import LINE, TRANSFORMER, feeders


def script(tables):
    """A zone is a line that ends at the bus of its name, and a load hangs on a transformer there."""
    lengths = defaultdict(float)
    for zone, component, quantity in tables["Equipment"][1:]:
        lengths[zone] += quantity * (component == "Line")
    yield "clear"
    yield "new circuit.benchmark bus1=Station basekv=33 mvasc3=1e6 mvasc1=1e6"
    for _, origin, zone, kind, state in tables["Breakers"][1:]:
        if state != "open":
            failures = f"faultrate={LINE[0]} repair={LINE[1]} pctperm=100"
            yield f"new line.{zone} bus1={origin} bus2={zone} length={lengths[zone]} {failures}"
        if kind == "breaker":
            yield f"new relay.{zone} monitoredobj=line.{zone}"
            yield f"new energymeter.{zone} element=line.{zone}"
        elif kind == "fuse":
            yield f"new fuse.{zone} monitoredobj=line.{zone} ratedcurrent=1000"
    for _, zone, customers, mw in tables["Loads"][1:]:
        failures = f"faultrate={TRANSFORMER[0]} repair={TRANSFORMER[1]} pctperm=100"
        yield f"new transformer.{zone} buses=[{zone} {zone}lv] kvs=[33 0.4] kvas=[200 200] {failures}"
        yield f"new load.{zone} bus1={zone}lv kv=0.4 kw={1000 * mw} numcust={customers}"
    yield "solve"
    yield "relcalc"


def relcalc(zones):
    """The cost of parsing, solving and `relcalc`, then SAIFI and SAIDI."""
    from opendssdirect import dss

    tables = feeders(zones)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "feeders.dss")
        path.write_text("\n".join(script(tables)))
        cost = of_call(lambda: dss.Text.Command(f'redirect "{path}"'))
    customers = defaultdict(int)  # by meter; its own TotalCustomers does not follow the active meter
    for _, zone, count, _ in tables["Loads"][1:]:
        customers[re.match(r"F\d+", zone)[0].lower() + "s0"] += count
    indices = [(customers[meter.Name()], meter.SAIFI(), meter.SAIDI()) for meter in dss.Meters]
    total = sum(customers.values())
    return cost, *(sum(row[0] * row[column] for row in indices) / total for column in (1, 2))
