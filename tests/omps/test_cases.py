"""The worked cases in tests/cases, whose expected values were found apart from the package."""

from decimal import Decimal

import pytest

import tacbook
from reference.calculator import from_text, reaches
from support.files import ROOT, load_yaml
from support.years import BUILT_IN, outcome, problems, year_file
from tacbook.equations import Step, trace
from tacbook.rules.calculating.rule import whole_rule
from tacbook.rules.loading.loader import built_in

CASES = [
    pytest.param(name, case, id=f"{name}: {case['name']}")
    for name in BUILT_IN
    for case in load_yaml(ROOT / "tests" / "cases" / f"{name}.yml")
]


@pytest.mark.parametrize(("procedure", "case"), CASES)
def test_worked_case(procedure, case):
    assert case["source"]
    if "refused" in case:
        found = problems(year_file(procedure, case["section"], case["year"]))
        assert any(case["refused"] in f"{each.place} {each.message}" for each in found)
        return
    result = outcome(procedure, case["section"], case["year"])
    limits = {name: result["limits"][name] for name in case["limits"]}
    assert limits == pytest.approx(case["limits"], abs=case["tolerance_t"], rel=0)
    for line in (line for step in result["steps"] for line in step["worked"]):
        numbers, _, printed = line.partition(" = ")
        assert reaches(from_text(numbers), Decimal(printed.split()[0]))


@pytest.mark.parametrize("procedure", BUILT_IN)
def test_a_rule_lists_every_quantity_that_it_uses_once(procedure):
    rule = whole_rule(built_in(procedure))
    used = trace.quantities_used(rule.steps)
    assert len({quantity.id for quantity in used}) == len(used)
    assert {q.id for q in used if isinstance(q, Step)} == {step.id for step in rule.steps}
    assert {q for q in used if hasattr(q, "source")} <= set(rule.procedure.parameters)


def test_2008_is_as_published():
    result = tacbook.calculate("2008").to_dict()["procedures"]["omp08"]
    last_of_equation = {step["equation"]: step["value"] for step in result["steps"]}
    published = {"A.1": 29003, "A.2": 90776, "A.3": 38097, "A.4": 247500}
    assert {number: round(last_of_equation[number]) for number in published} == published
    assert round(last_of_equation["A.5"], 1) == 28565.9
    assert result["notes"] == []


def test_2021_is_as_derived():
    # 0.936 × 0.85 × 300 × (0.7 + 0.3 × 1646.846 / 1380)
    assert round(tacbook.calculate("2021").limits["anchovy2021"]["anchovy_initial_tac"]) == 252526
