"""A study counts a case or bound as applied wherever calc would name it."""

import numpy as np
import pytest

from tacbook import equations as eq
from tacbook.equations import binding, trace
from tacbook.equations.arrays import ArrayEvaluation
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import Bounded
from tacbook.simulation.management.applied_cases import label_conditions

INPUTS = {name: eq.Input(name, name, name, eq.NO_UNIT) for name in "ab"}


def read(text):
    return binding.formula(text, **INPUTS)


@pytest.mark.parametrize(
    "formula",
    [
        read('max((a - b) as "surplus", 0 as "floor")'),
        Bounded(read('(a - b) as "surplus"'), read('0 as "floor"'), None),
    ],
    ids=["max", "at_least"],
)
@pytest.mark.parametrize(
    ("b", "expected"),
    [(0.2, "surplus"), (0.3, "surplus"), (0.1 + 0.2, "surplus"), (0.3 + 1e-9, "floor")],
)
def test_a_difference_that_is_a_hair_below_zero_ties_with_zero(formula, b, expected):
    limit = eq.Step("tac", "T", "TAC", eq.NO_UNIT, formula)
    arrays = ArrayEvaluation({"a": np.array([0.3]), "b": np.array([b])})
    conditions = label_conditions(limit, [])
    in_a_study = [label.words for label in conditions if arrays.value(conditions[label]) == 1]
    assert in_a_study == [expected]
    assert trace.applied(formula, Evaluation({"a": 0.3, "b": b}))[0] == expected
