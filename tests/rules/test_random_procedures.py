"""Drawn procedures that join missing data, yearly equations, recursions, areas and revisions.

Set TACBOOK_PROCEDURES to draw more of them.
"""

import json
import math
import os
import random
import re

import pytest

import tacbook
from samples.random_formulas import MISSING, Formula, Maker, TooDelicateError, World
from samples.trials import YEAR, procedure_text, year_for
from support.files import table_text, write

DRAWS = int(os.environ.get("TACBOOK_PROCEDURES", "120"))
YEARS, START = range(YEAR - 10, YEAR), YEAR - 5
AREAS = ("west", "south", "east")


def read(name, back=0):
    text = f"{name}[year-{back}]" if back else name
    return Formula(text, lambda w: w.values.get((name, w.year - back), MISSING))


def or_else(first, second):
    """The first where it has its data, as an equation's cases."""
    cases = [{"when": f"given({first.text})", "formula": first.text}, {"formula": second.text}]
    return Formula(
        {"cases": cases}, lambda w: second.at(w) if first.at(w) == MISSING else first.at(w)
    )


class Drawn:
    """A rule by area as text, with plain functions that work it for one area."""

    def __init__(self, rng):
        self.rng, self.yearly, series = rng, {}, ["x", "gappy"]
        for name in ("s1", "s2", "s3")[: rng.randint(1, 3)]:
            maker = Maker(rng, ("a", "b"), tuple(series))
            formula = maker.joined(read(rng.choice(series)), "+", maker.number(1, in_window=True))
            recurs = rng.random() < 0.5
            if recurs:
                formula = maker.joined(formula, rng.choice("+-*"), read(name, 1))
            if rng.random() < 0.4:
                formula = or_else(formula, read(name, 1) if recurs else read("x"))
            self.yearly[name] = formula, recurs
            series.append(name)
        self._maker = Maker(rng, ("a", "b"), tuple(series[1:]))
        self.tac, self.own_tacs = self._maker.equation(3), {}
        self.areas, self.a = AREAS[:2], {"west": 2, "south": 0.5}

    def file(self):
        equations = {}
        for name, (formula, recurs) in self.yearly.items():
            span = {"from": START, "before": "x"} if recurs else True
            keys = formula.text if isinstance(formula.text, dict) else {"formula": formula.text}
            equations[name] = {"means": f"Series {name}", "by": "area", "each_year": span, **keys}
        equations["tac"] = {"means": "TAC", "by": "area", **self.tac.text}
        equations["overall"] = {"means": "Total", "formula": "total(tac, area)"}
        return {
            "title": "the drawn rule",
            "dimensions": {"area": list(self.areas)},
            "tables": {"data": {n: {"means": n, "by": "area"} for n in ("x", "gappy")}},
            "parameters": {
                "a": {"means": "A", "by": "area", "value": dict(self.a)},
                "b": {"means": "B", "value": 3},
            },
            "equations": equations,
            "limits": ["tac", "overall"],
        }

    def revision(self):
        """Makes one change to the functions, and gives the keys that make it in a file."""
        rng, kind = self.rng, self.rng.randrange(4)
        area = rng.choice(self.areas)
        if kind == 0:
            self.a[area] = rng.choice([1.5, 4])
            return {"parameters": {f"a_{area}": {"value": self.a[area]}}}
        if kind == 1:
            self.own_tacs[area] = self._maker.equation(2)
            return {"equations": {f"tac_{area}": self.own_tacs[area].text}}
        if kind == 2:
            self.tac, self.own_tacs = self._maker.equation(2), {}
            return {"equations": {"tac": self.tac.text}}
        if "east" not in self.a:
            self.areas, self.a["east"] = (*self.areas, "east"), 7
            new = {"a": {"value": {"east": 7}}}
            return {"dimensions": {"area": list(self.areas)}, "parameters": new}
        self.areas = self.areas[1:] or self.areas
        return {"dimensions": {"area": list(self.areas)}}

    def expected(self, area, data):
        """NaN for no value, and None where it is too delicate to say."""
        values = {"a": self.a[area], "b": 3, **data}
        for name, (formula, recurs) in self.yearly.items():
            for year in YEARS:
                rule = read("x") if recurs and year < START else formula
                try:
                    values[name, year] = rule.at(World(values, year))
                except TooDelicateError:
                    return None
        return self.own_tacs.get(area, self.tac).expected(values)


def drawn_year(rng):
    """Writes the files. Gives the year file, the procedure files and each area's TAC."""
    rule = Drawn(rng)
    files = [write(json.dumps(rule.file(), ensure_ascii=False, indent=1), "rule-0.yml")]
    for number in range(1, rng.randint(1, 5)):
        keys = {"extends": files[-1].name, **rule.revision()}
        files.append(write(json.dumps(keys, ensure_ascii=False, indent=1), f"rule-{number}.yml"))
    rows, tacs = {year: {} for year in YEARS}, {}
    for area in rule.areas:
        data = {("x", year): rng.randint(10, 90) / 10 for year in YEARS}
        data |= {("gappy", year): rng.randint(10, 90) / 10 for year in rng.sample(YEARS, 8)}
        for (name, year), value in data.items():
            rows[year][f"{name}_{area}"] = value
        tacs[f"tac_{area}"] = rule.expected(area, data)
    section = {"procedure": files[-1].name, "data": write(table_text(rows), "data.csv").name}
    return write(json.dumps({"year": YEAR, "trial": section})), files, tacs


@pytest.mark.parametrize("seed", range(DRAWS))
def test_a_valid_file_gives_the_plain_functions_result(seed):
    year, files, tacs = drawn_year(random.Random(seed))
    if None in tacs.values():
        return
    try:
        tacbook.check_procedure(files[-1])
        limits = tacbook.calculate(year).limits["trial"]
    except tacbook.InputError as error:
        is_too_large = "the limit of" in str(error)  # windows inside windows inside a recursion
        assert is_too_large or any(map(math.isnan, tacs.values()))
    else:
        assert limits == pytest.approx({**tacs, "overall": sum(tacs.values())}, rel=1e-6, abs=1e-7)


@pytest.mark.parametrize("seed", range(DRAWS))
def test_a_spoilt_file_gives_a_result_or_a_refusal_with_its_place(seed):
    rng = random.Random(seed)
    year, files, _ = drawn_year(rng)
    file = rng.choice(files)
    pieces = re.split(r"(\w+)", file.read_text("utf-8"))
    others = [*pieces[1::2], "given", "if_given", "year", "Y", "tac_west", "s1_south", "total"]
    for _ in range(rng.randint(1, 2)):
        pieces[rng.randrange(1, len(pieces), 2)] = rng.choice(others)
    write("".join(pieces), file)
    try:
        assert tacbook.calculate(year).to_json()
    except tacbook.InputError as error:
        assert all(each.file and each.message for each in error.problems)


def test_a_long_smoother_that_passes_over_gaps_can_be_asked_if_it_is_given():
    years, level = range(YEAR - 40, YEAR), 50
    rows = {year: {"x": 40 + year % 7 if year % 5 else None} for year in years}
    rows[years[0]]["x"], levels = level, {}
    for year in years[1:]:
        level = levels[year] = level + (rows[year]["x"] - level) / 4 if year % 5 else level
    cases = [
        {"when": "given(x)", "formula": "level[year-1] + (x - level[year-1]) / a"},
        {"formula": "level[year-1]"},
    ]
    equations = {
        "tac": "mean(if_given(level), Y-3, Y-1)",
        "level": {"each_year": {"from": years[1], "before": "x"}, "cases": cases},
    }
    results = tacbook.calculate(year_for(procedure_text(equations), rows, a=4))
    expected = sum(levels[year] for year in years[-3:]) / 3
    assert results.limits["trial"]["tac"] == pytest.approx(expected)
