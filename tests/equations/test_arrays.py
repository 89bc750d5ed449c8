"""Cases are chosen element by element, whatever the shapes and however they are mixed."""

from itertools import product

import numpy as np
import pytest

from tacbook.equations import NO_UNIT, Input
from tacbook.equations.arrays import Program
from tacbook.equations.binding import formula
from tacbook.equations.expressions import Case, Cases

INPUTS = {name: Input(name, name, name, NO_UNIT) for name in "abx"}
IS_LOW = formula("x < 1", **INPUTS)


@pytest.mark.parametrize(
    "x",
    [0, [0, 0, 0], [0, 2, 0], [2, 2, 0], [2, 2, 2], [0, np.nan, 2], [0], [[0], [2]]],
    ids=str,
)
def test_each_element_takes_its_own_case(x):
    choice = Cases((Case(IS_LOW, INPUTS["a"]), Case(None, INPUTS["b"])))
    program, x = Program([choice], {}, INPUTS), np.array(x)
    for a, b in product([5, [5], [5, np.nan, np.inf]], [-7, [-7, -8, -9], [[-7], [-8]]]):
        given = {"a": np.array(a, dtype=float), "b": np.array(b, dtype=float), "x": x}
        (values,) = program.run(given)
        expected = np.where(np.isnan(x), np.nan, np.where(x < 1, a, b))
        np.testing.assert_array_equal(values, expected, strict=True)
        np.testing.assert_array_equal(given["a"], a)
        np.testing.assert_array_equal(given["b"], b)


def test_a_condition_with_no_value_is_not_known_to_hold():
    program = Program([], {}, INPUTS, conditions=[IS_LOW])
    _, (holds,) = program.run_with_conditions({"x": [0, np.nan, 2]})
    np.testing.assert_array_equal(holds, [True, False, False], strict=True)
