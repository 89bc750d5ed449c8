"""The page's scripts give every random equation the value that it should have."""

import math

import pytest

import tacbook
from samples.function_cases import EQUATIONS, EXPECTED
from samples.many_equations import TRIALS, agrees, expectations, many_equations
from samples.trials import results_of
from support.what_if_pages import READ, opened

WORK = """given => {
  const { nodes } = DATA.sections[0];
  const { values } = new Evaluation(nodes, nodes.map((_, at) => at), new Map(Object.entries(given)));
  return Object.fromEntries(nodes.flatMap((e, at) => (e.kind === "step" ? [[e.id, values[at]]] : [])));
}"""  # noqa: E501


@pytest.mark.slow
def test_the_page_agrees_on_random_equations(page):
    made, results = many_equations(300)
    opened(page, results)
    numbers = 0
    for trial in TRIALS:
        values = {key: value for key, value in trial.items() if value is not None}
        given = {k if isinstance(k, str) else "data.{}.{}".format(*k): v for k, v in values.items()}
        steps = page.evaluate(WORK, given)
        for name, expected in expectations(made, values).items():
            if expected is not None:
                assert agrees(steps[name], expected), (made[name].text, trial)
                numbers += math.isfinite(expected)
    assert numbers > 300


def test_the_page_has_every_function(page):
    results = results_of(EQUATIONS, evidence=list(EQUATIONS))
    opened(page, results)
    steps = page.evaluate(WORK, results.calculations["trial"].given)
    assert {name: steps[name] for name in EXPECTED} == pytest.approx(EXPECTED, rel=1e-14, abs=0)


def test_a_reader_can_change_the_length_of_a_window(page):
    opened(page, tacbook.calculate("gallery-stepped"))
    # The latest year alone is 1.29 times the base, and the last five 1.18 times.
    for n, tac in ((1, 13800), (5, 12000)):
        assert float(
            page.evaluate(READ, f"billfish.parameters.n={n}")["limits"]["billfish.tac"][1]
        ) == pytest.approx(tac)
    assert "whole number" in page.evaluate(READ, "billfish.parameters.n=2.5")["reasons"][0]
