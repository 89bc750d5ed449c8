"""Year files, and what tacbook makes of them."""

import json
from pathlib import Path

import pytest

import tacbook
from support.files import table_text, write
from tacbook.rules.calculating.rule import whole_rule
from tacbook.rules.loading.loader import built_in

BUILT_IN = ("omp08", "omp14", "anchovy2021", "hake2018", "horse_mackerel2014")
TABLE_KEYS = ("cpue", "surveys", "capensis_share", "series")
INPUTS_2008 = {
    "sardine_biomass_t": 260685,
    "anchovy_biomass_t": 2507501,
    "previous_sardine_tac_t": 162436,
    "previous_anchovy_tac_t": 386942,
}


def year_file(procedure, section, year=2008, name="year.yml", **top):
    """A table given as {year: {column: value}} is written beside the year file."""
    section = dict(section)
    for key in TABLE_KEYS:
        table = section.get(key)
        if isinstance(table, dict) and all(isinstance(each, int) for each in table):
            path = Path(name).with_name(f"{Path(name).stem}-{key}.csv")
            section[key] = write(table_text(table), path).name
    content = {"year": year, **top, procedure: section}
    return write(json.dumps(content, indent=2, ensure_ascii=False), name)


def outcome(procedure, section, year=2008):
    """The procedure's part of the results."""
    return tacbook.calculate(year_file(procedure, section, year)).to_dict()["procedures"][procedure]


def steps(procedure, section, year=2008):
    return {step["id"]: step for step in outcome(procedure, section, year)["steps"]}


def every_step(procedure):
    return whole_rule(built_in(procedure)).steps


def problems(path):
    with pytest.raises(tacbook.InputError) as refusal:
        tacbook.calculate(path)
    return refusal.value.problems
