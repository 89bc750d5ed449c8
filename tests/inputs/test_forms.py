"""Required keys are looked for in whichever form a value was typed."""

import pytest

from tacbook.inputs.forms import Checked, Either, Items, Keys, Required, Value, missing_keys
from tacbook.inputs.yaml_tree import TreeLimits, parse_tree

LIMITS = TreeLimits(file_bytes=1000, values=100, aliases=0)
NUMBER = Value(float, {})
SEASON = Keys({"month": NUMBER, "catch": NUMBER}, required={"month": Required("a month")})


@pytest.mark.parametrize(
    ("other_form", "typed", "missing"),
    [
        (Items(SEASON), "4", []),
        (Items(SEASON), "[{month: 4}]", []),
        (Items(SEASON), "[{month: 4}, {catch: 1}]", ["is missing; expected a month"]),
        (SEASON, "4", []),
        (SEASON, "{catch: 1}", ["is missing; expected a month"]),
    ],
)
def test_a_lone_value_lacks_no_key_of_the_other_form(other_form, typed, missing):
    form = Keys({"season": Either(NUMBER, other_form)})
    checked = Checked(parse_tree(f"season: {typed}", "file.yml", LIMITS), form)
    assert not checked.problems
    assert [problem.message for problem in missing_keys(form, checked.data)] == missing
