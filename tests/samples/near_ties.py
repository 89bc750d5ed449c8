"""Conditions on short decimals, many of which tie, with their truth in exact arithmetic."""

import operator
import random
from fractions import Fraction

from samples.trials import YEAR, procedure_text, year_for

RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
# Each is zero on its threshold. v has a, b, c and then the three years of x.
FORMS = {
    "mean(x, Y-3, Y-1) {} b": lambda v: sum(v[3:]) / 3 - v[1],
    "b {} mean(x, Y-3, Y-1)": lambda v: v[1] - sum(v[3:]) / 3,
    "a + b {} c": lambda v: v[0] + v[1] - v[2],
    "a + b - c {} 0": lambda v: v[0] + v[1] - v[2],
    "0 {} c - a - b": lambda v: v[0] + v[1] - v[2],
    "change {} 0": lambda v: (v[0] + v[1]) / v[2] - 1,
    "100 * change / 7 {} 0": lambda v: (v[0] + v[1]) / v[2] - 1,
    "abs(change)^2 {} 0": lambda v: abs(v[0] + v[1] - v[2]),
    "max(change, -5) {} 0": lambda v: (v[0] + v[1]) / v[2] - 1,
    "ln((a + b) / c) {} 0": lambda v: v[0] + v[1] - v[2],
    "(100000 + c) - (100000 + a) {} b": lambda v: v[2] - v[0] - v[1],
    "slope(x + a * year, Y-3, Y-1) - a {} 0": lambda v: v[5] - v[3],
}
CONDITIONS = [(form, sign) for form in FORMS for sign in RELATIONS]


def cases(count, seed):
    """Half tie. The rest miss by one part in ten million, or by more."""
    rng = random.Random(seed)
    for _ in range(count):
        a, b, step = (Fraction(rng.randint(1, 99), rng.choice((10, 100))) for _ in range(3))
        misses = [rng.choice((0, 0, Fraction(1, 10**5), -Fraction(1, 1000))) for _ in range(2)]
        step = min(step, b) / 2 * rng.choice((0, 1))
        yield [a, b, a + b + misses[0], b - step, b, b + step + misses[1]]


def truths(values):
    return [float(RELATIONS[sign](FORMS[form](values), 0)) for form, sign in CONDITIONS]


def typed(values):
    """By the keys of --set."""
    keys = ["a", "b", "c", *(f"data.x.{YEAR - back}" for back in (3, 2, 1))]
    return dict(zip(keys, map(float, values), strict=True))


def year_of_conditions():
    """Each limit is 1 if its condition holds."""
    equations = {
        f"holds{n}": {"cases": [{"when": form.format(sign), "formula": 1}, {"formula": 0}]}
        for n, (form, sign) in enumerate(CONDITIONS)
    }
    text = procedure_text({**equations, "change": "(a + b) / c - 1"}, limits=list(equations))
    return year_for(text)
