import math
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from reference.calculator import from_tex, from_text, reaches
from tacbook import equations as eq
from tacbook.equations import binding, trace
from tacbook.equations.arrays import ArrayEvaluation
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.expressions import Bounded, Case, Cases, either_or
from tacbook.equations.notation import Notation
from tacbook.equations.tex import Tex
from tacbook.equations.worked import work

INPUTS = {name: eq.Input(name, name, name, eq.NO_UNIT) for name in "abc"}


def read(text, **others):
    return binding.formula(text, **INPUTS, **others)


def step(formula):
    return eq.Step("s", "s", "s", eq.NO_UNIT, formula)


def _of(texts, *operands):
    """One of the texts, with p and q standing for whole expressions."""
    return st.builds(
        lambda text, *parts: read(text, **dict(zip("pq", parts, strict=False))),
        st.sampled_from(texts),
        *operands,
    )


def _extended(inner):
    arithmetic = _of([f"p {sign} q" for sign in "+-*×/"], inner, inner)
    condition = _of([f"p {sign} q" for sign in ("<", "<=", ">", ">=", "==", "!=")], inner, inner)
    conditions = condition | _of(["p and q", "p or q", "not p"], condition, condition)
    return st.one_of(
        arithmetic,
        arithmetic,
        _of([f"p^{exponent}" for exponent in (2, 3, -1, -2, 0.5, "q")], inner, inner),
        _of(["-p", "exp(p)", "e^p", "ln(p)", "sqrt(p)", "abs(p)"], inner),
        _of(["max(p, q)", "min(p, q)"], inner, inner),
        st.builds(Bounded, inner, inner | st.none(), inner),
        st.builds(either_or, conditions, inner, inner),
        st.builds(step, inner),
    )


LEAVES = st.sampled_from(["a", "b", "c"]) | st.sampled_from(["2", "-3", "0.25", "-1.5", "12000"])
EXPRESSIONS = st.recursive(LEAVES.map(read), _extended, max_leaves=10)
VALUES = st.floats(-50, 50).filter(lambda value: value == 0 or abs(value) > 1e-6)


def _every_part_is_tame(expr, values):
    inside = (expr.formula,) if isinstance(expr, eq.Step) else expr.parts()
    return abs(values.value(expr)) < 1e9 and all(_every_part_is_tame(p, values) for p in inside)


@pytest.mark.slow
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
        ("a - (b - c)", "5 - (-2 - 3)"),
        ("a - b * c", "5 - (-2) × 3"),
        ("a / (b * c)", "5 / ((-2) × 3)"),
        ("b^2", "(-2)^2"),
        ("-b^2", "-((-2)^2)"),
        ("(a^c)^2", "(5^3)^2"),
        ("(a + b) * c", "(5 + (-2)) × 3"),
    ],
)
def test_brackets_and_negative_operands(formula, printed):
    (line,) = work(step(read(formula)), Evaluation({"a": 5, "b": -2, "c": 3})).lines
    assert Notation().write(line.numbers) == printed


def test_an_earlier_step_gets_the_digits_that_the_result_needs():
    formula = read("third * 30000", third=step(read("a / c")))
    (line,) = work(step(formula), Evaluation({"a": 1, "c": 3})).lines
    assert Notation().write(line.numbers) == "0.3333333333 × 30000"
    assert line.result == Decimal("10000.00000")


def test_a_condition_is_true_as_printed():
    formula = either_or(read("s < 1", s=step(read("a"))), read("0"), read("1"))
    (condition,) = work(step(formula), Evaluation({"a": 0.9999999})).conditions
    assert Notation().write(condition) == "0.9999999 < 1"


@pytest.mark.parametrize(
    "formula",
    [
        read("min(b / 0, 500)"),
        read("max(a, 90)"),
        Bounded(read("b"), read("a"), None),
        either_or(read("a < 1"), read("0"), read("1")),
        Cases((Case(read("b < 1"), read("0")),)),
        read("a^0"),
    ],
)
def test_no_value_never_becomes_a_number(formula):
    assert math.isnan(Evaluation({"b": 2}).value(formula))
    assert np.isnan(ArrayEvaluation({"b": np.array([2.0])}).value(formula)).all()


def test_python_cannot_pick_a_branch_by_accident():
    with pytest.raises(TypeError, match="not supported"):
        max(read("a"), read("b"))


@pytest.mark.parametrize(
    ("a", "applied"), [(0, "floor"), (1, "within the bounds"), (2, "within the bounds"), (3, "cap")]
)
def test_the_bound_that_applied_is_named(a, applied):
    formula = Bounded(read("a"), read('1 as "floor"'), read('2 as "cap"'))
    assert trace.applied(formula, Evaluation({"a": a})) == [applied]


def test_a_choice_over_arrays_passes_on_each_number_as_it_is():
    numbers = [0.0, -0.0, 5e-324, -1.5, 1e308, math.inf, -math.inf, math.nan]
    a, b, c = np.meshgrid([0.0, 2.0], numbers, numbers)
    formula = either_or(read("a < 1"), read("b"), read("c"))
    chosen = ArrayEvaluation({"a": a, "b": b, "c": c}).value(formula)
    assert chosen.tobytes() == np.where(a < 1, b, c).tobytes()
