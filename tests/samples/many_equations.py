"""Hundreds of random equations in one procedure, for every form of it to work."""

import random

import pytest

from samples.random_formulas import Maker
from samples.trials import SERIES, results_of

NAMES = ("a", "b", "c")
VALUES = {"a": 5, "b": -2, "c": 3} | {
    (name, year): value for year, row in SERIES.items() for name, value in row.items()
}
TRIALS = [
    VALUES,
    {**VALUES, "a": 0, "b": 0.75, "c": -8, "absent": 2, ("gappy", 2029): -3, ("x", 2026): None},
    {**VALUES, "a": 1.5, "b": 1.5, "c": None, ("gappy", 2030): None, ("x", 2028): 0},
]


def agrees(value, expected):
    return value == pytest.approx(expected, rel=1e-7, abs=1e-10, nan_ok=True)


def _long_formulas(maker):
    """Too long, or with too many operands, for one cell."""
    total = maker.number(0)
    for _ in range(6):
        group = maker.extreme(max, [Maker(maker.rng, NAMES).number(0) for _ in range(150)])
        total = maker.joined(total, maker.rng.choice("+-"), group)
    return [total, maker.extreme(min, [Maker(maker.rng, NAMES).number(0) for _ in range(900)])]


def many_equations(count):
    """Some use earlier ones. They are all evidence, so each has a row whatever its value."""
    rng = random.Random(2031)
    series = ("x", "x", "x", "gappy")
    firsts = {f"first{n}": Maker(rng, NAMES, series).equation(2) for n in range(12)}
    maker = Maker(rng, (*NAMES * 10, "absent", *firsts), series)
    later = [*(maker.equation(3) for _ in range(count)), *_long_formulas(maker)]
    made = {**firsts, **{f"later{n}": each for n, each in enumerate(later)}}
    # given() makes each series one whose cells may be left blank.
    equations = {"tac": "count(given(x + gappy), Y-6, Y-1)", **{n: m.text for n, m in made.items()}}
    return made, results_of(equations, evidence=list(made))


def expectations(made, values):
    known, found = dict(values), {}
    for name, each in made.items():
        found[name] = each.expected(known)
        if name.startswith("first"):
            known[name] = each.outcome(known)
    return found
