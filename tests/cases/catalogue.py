"""The validation cases: every .toml file in this folder. A new case needs no code.

A case has a `title`, a model and one or more `[[check]]` tables. The model is either `example`, the name of
a shipped example, or `tables`, in the Markdown of workbooks/source. A check has:

    source      where the figures come from: a publication, or a calculation apart from this program
    methods     each method that must give them
    option      optional
    settings    optional, as for --set
    tolerance   relative
    zones.NAME, points.NAME     any of rate, downtime and mttr
    system                      any of saifi, saidi, caidi, ens, annual_risk and annual_cost
"""

import tomllib
from pathlib import Path

from zonemodel.starter.examples import example_tables
from zonemodel.starter.source import parse_source

CASES = {
    path.stem: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*.toml"))
}


def case_tables(name):
    case = CASES[name]
    if "example" in case:
        return example_tables(case["example"])
    return parse_source(f"# {case['title']}\n\n{case['tables']}").tables
