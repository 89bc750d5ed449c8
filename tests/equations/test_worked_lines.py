import math
import operator
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from equations.calculator import from_tex, from_text, reaches
from tacbook import equations as eq
from tacbook.equations import trace
from tacbook.equations.arrays import ArrayEvaluation
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.notation import Notation
from tacbook.equations.tex import Tex
from tacbook.equations.worked import work

A, B, C = (eq.Input(name, name, name, eq.NO_UNIT) for name in "abc")


def step(formula):
    return eq.Step("s", "s", "s", eq.NO_UNIT, formula)


def _extended(inner):
    arithmetic = [operator.add, operator.sub, operator.mul, operator.matmul, operator.truediv]
    comparisons = st.sampled_from([operator.lt, operator.le, operator.gt, operator.ge])
    condition = st.builds(lambda compare, x, y: compare(x, y), comparisons, inner, inner)
    conditions = condition | st.builds(operator.and_, condition, condition)
    return st.one_of(
        st.builds(lambda apply, x, y: apply(x, y), st.sampled_from(arithmetic), inner, inner),
        st.builds(lambda apply, x, y: apply(x, y), st.sampled_from(arithmetic), inner, inner),
        st.builds(operator.pow, inner, st.sampled_from([2, 3, -1, -2, 0.5]) | inner),
        st.builds(
            lambda f, x: f(x), st.sampled_from([operator.neg, eq.exp, eq.e_to, eq.ln]), inner
        ),
        st.builds(lambda f, x, y: f(x, y), st.sampled_from([eq.maximum, eq.minimum]), inner, inner),
        st.builds(eq.bounded, inner, inner | st.none(), inner),
        st.builds(
            lambda c, x, y: eq.cases(eq.when(c, x), eq.otherwise(y)), conditions, inner, inner
        ),
        st.builds(step, inner),
    )


LEAVES = st.sampled_from([A, B, C]) | st.sampled_from([2, -3, 0.25, -1.5, 12000]).map(eq.number)
EXPRESSIONS = st.recursive(LEAVES, _extended, max_leaves=10)
VALUES = st.floats(-50, 50).filter(lambda value: value == 0 or abs(value) > 1e-6)


def _every_part_is_tame(expr, values):
    inside = (expr.formula,) if isinstance(expr, eq.Step) else expr.parts()
    return abs(values.value(expr)) < 1e9 and all(_every_part_is_tame(p, values) for p in inside)


@settings(max_examples=1500)
@given(EXPRESSIONS, VALUES, VALUES, VALUES)
def test_keying_in_a_printed_line_gives_its_printed_result(formula, a, b, c):
    values = Evaluation({"a": a, "b": b, "c": c})
    assume(_every_part_is_tame(formula, values))
    worked = work(step(formula), values)
    assert reaches(values.value(formula), worked.lines[-1].result)
    for notation, calculator in ((Notation(), from_text), (Tex(), from_tex)):
        for line in worked.lines:
            assert reaches(calculator(notation.write(line.numbers)), line.result)
        for condition in worked.conditions:
            assert calculator(notation.write(condition)) is True


@settings(max_examples=300)
@given(EXPRESSIONS, st.lists(st.tuples(VALUES, VALUES, VALUES), min_size=1, max_size=5))
def test_arrays_give_the_values_of_scalars(formula, rows):
    columns = dict(zip("abc", np.array(rows).T, strict=True))
    together = np.broadcast_to(ArrayEvaluation(columns).value(formula), len(rows))
    apart = [Evaluation(dict(zip("abc", row, strict=True))).value(formula) for row in rows]
    np.testing.assert_allclose(together, apart, rtol=1e-9)


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        (A - (B - C), "5 - (-2 - 3)"),
        (A - B * C, "5 - (-2) × 3"),
        (A / (B * C), "5 / ((-2) × 3)"),
        (B**2, "(-2)^2"),
        (-(B**2), "-((-2)^2)"),
        ((A**C) ** 2, "(5^3)^2"),
        ((A + B) * C, "(5 + (-2)) × 3"),
    ],
)
def test_brackets_and_negative_operands(formula, printed):
    (line,) = work(step(formula), Evaluation({"a": 5, "b": -2, "c": 3})).lines
    assert Notation().write(line.numbers) == printed


def test_an_earlier_step_gets_the_digits_that_the_result_needs():
    (line,) = work(step(step(A / C) * 30000), Evaluation({"a": 1, "c": 3})).lines
    assert Notation().write(line.numbers) == "0.3333333333 × 30000"
    assert line.result == Decimal("10000.00000")


def test_a_condition_is_true_as_printed():
    formula = eq.cases(eq.when(step(A) < 1, 0), eq.otherwise(1))
    (condition,) = work(step(formula), Evaluation({"a": 0.9999999})).conditions
    assert Notation().write(condition) == "0.9999999 < 1"


@pytest.mark.parametrize(
    "formula",
    [
        eq.minimum(B / 0, 500),
        eq.maximum(A, 90),
        eq.bounded(B, A, None),
        eq.cases(eq.when(A < 1, 0), eq.otherwise(1)),
        eq.cases(eq.when(B < 1, 0)),
        A**0,
    ],
)
def test_no_value_never_becomes_a_number(formula):
    assert math.isnan(Evaluation({"b": 2}).value(formula))
    assert np.isnan(ArrayEvaluation({"b": np.array([2.0])}).value(formula)).all()


def test_python_cannot_pick_a_branch_by_accident():
    with pytest.raises(TypeError, match="no truth value"):
        max(A, B)


@pytest.mark.parametrize(
    ("a", "applied"), [(0, "floor"), (1, "within the bounds"), (2, "within the bounds"), (3, "cap")]
)
def test_the_bound_that_applied_is_named(a, applied):
    formula = eq.bounded(A, eq.labelled(1, "floor"), eq.labelled(2, "cap"))
    assert trace.applied(formula, Evaluation({"a": a})) == [applied]
