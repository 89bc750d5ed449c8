import pytest

from tacbook.equations.binding import formula
from tacbook.equations.rounding import rounded
from tacbook.equations.tex import Tex, statements
from tacbook.rules.calculating.rule import whole_rule
from tacbook.rules.loading.loader import built_in


def omp08(name):
    return whole_rule(built_in("omp08")).named[name]


def test_terms_keep_the_documents_symbols_and_order():
    (statement,) = statements(omp08("anchovy_initial_tac_unconstrained"))
    assert statement.tex == (
        r"TAC_{y}^{1,A} = \alpha_{ns}\,\delta\,q\,\left(p + \left(1 - p\right)\,"
        r"\frac{B_{y-1,Nov}^{A}}{\overline{B}_{Nov}^{A}}\right)"
    )


def test_a_constraint_is_typeset_as_bounds_with_its_condition():
    _, above_tier = statements(omp08("anchovy_initial_tac"))
    assert above_tier.is_constraint
    assert above_tier.condition == "TAC_{y-1}^{A} > c_{tier}^{A}"
    assert above_tier.tex.endswith(r"\le TAC_{y}^{1,A} \le c_{mxtac}^{A}")


def test_numbers_are_never_set_side_by_side():
    assert Tex().write(formula("2 * 3")) == r"2 \times 3"
    assert Tex().write(formula("2 * (1 / 2)")) == r"2 \times \frac{1}{2}"


@pytest.mark.parametrize(
    ("value", "decimals", "shown"),
    [
        (247500, 0, "247\u00a0500"),
        (2.5, 0, "3"),
        (90776.49999999999, 0, "90\u00a0777"),  # a half, less binary noise
        (90776.4999, 0, "90\u00a0776"),
        (1.005, 2, "1.01"),
        (-0.2, 0, "0"),
        (-1234.5, 0, "−1\u00a0235"),
    ],
)
def test_rounding_is_half_up(value, decimals, shown):
    assert rounded(value, decimals) == shown
