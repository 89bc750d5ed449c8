"""A range that is left open is searched in the same way for one case and for many."""

import math

import numpy as np
import pytest

import tacbook
from support.files import write
from tacbook.rules.calculating.variation import limits_over

RULE = """title: the skate rule
inputs:
  stock: {{means: Stock, unit: t}}
  share: {{means: Share of juveniles, open: {{from: 0, to: most}}}}
parameters:
  most: {{means: Greatest share, value: 2}}
  floor: {{means: Floor, open: {{from: 1, to: 3}}}}
equations:
  bycatch: {{means: Bycatch, unit: t, formula: 0.01 * stock}}
  tac:
    means: TAC
    unit: t
    cases:
      - {{when: "{when}", formula: "{formula}"}}
      - formula: 0.2 * stock
limits: [tac, bycatch]
requirements: {{enough: "{holds}"}}
"""


def skate(when="stock < 0", formula="0", holds="stock > 0", given="parameters: {floor: 2}"):
    write(RULE.format(when=when, formula=formula, holds=holds), "skate.yml")
    year = f"year: 2031\nskate:\n  procedure: skate.yml\n  stock_t: 8000\n  {given}\n"
    return tacbook.calculate(write(year))


def one_case(results, key, value):
    try:
        return results.what_if({f"skate.{key}": value}).limits["skate"]["tac"]
    except tacbook.InputError:
        return math.nan


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        pytest.param({"when": "stock < 3000 and 1.04 < share < 1.06"}, math.nan, id="narrow gap"),
        pytest.param({"when": "stock < 3000 and share < 1", "formula": "ln(-1)"}, 400, id="hole"),
        pytest.param(
            {"when": "stock < 3000 and share > 1", "formula": "ln(-1)"}, math.nan, id="hole at top"
        ),
        pytest.param({"holds": "stock > 3000 or share > 1"}, 400, id="unmet below the top"),
        pytest.param({"holds": "stock > 3000 or share < 1"}, math.nan, id="unmet at the top"),
        pytest.param(
            {"when": "stock < 3000 and 0.24 < share < 0.26 and floor < 2", "given": ""},
            math.nan,
            id="two ranges",
        ),
    ],
)
def test_vary_answers_just_where_what_if_does(rule, expected):
    results = skate(**rule)
    assert one_case(results, "stock_t", 2000) == pytest.approx(expected, nan_ok=True)
    varied = results.vary("skate", {"stock_t": [2000, 8000]})["tac"]
    assert varied == pytest.approx([expected, 1600], nan_ok=True)


def test_a_range_follows_a_parameter_that_is_varied():
    results = skate(when="share > 3")
    assert math.isnan(one_case(results, "parameters.most", 4))
    varied = results.vary("skate", {"parameters.most": [2.5, 4]})["tac"]
    assert varied == pytest.approx([1600, math.nan], nan_ok=True)


def test_a_case_with_one_limit_open_gives_no_limit_at_all():
    calculation = skate(when="stock < 3000 and share < 1").calculations["skate"]
    limits = limits_over(calculation, {"stock": np.array([2000.0, 8000.0])})
    assert limits["bycatch"] == pytest.approx([math.nan, 80], nan_ok=True)


def test_a_refusal_asks_only_for_the_value_that_matters():
    with pytest.raises(tacbook.InputError) as refusal:
        skate(when="floor < 2", given="")
    (problem,) = refusal.value.problems
    assert "floor" in problem.place
