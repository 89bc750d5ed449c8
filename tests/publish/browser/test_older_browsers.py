"""What would stop the page in a browser that is still in use."""

import re

import pytest

import tacbook
from tacbook.publish.companions.what_if.page import what_if_page


@pytest.mark.slow
@pytest.mark.parametrize("year", ["2008", "example", "example-pelagic", "gallery-area"])
def test_no_pattern_looks_behind(year):
    """Safari before 16.4 cannot read one. In the page's data, < is escaped."""
    page = what_if_page(tacbook.calculate(year))
    assert re.findall(r"\(\?(?:<|\\u003c)[=!].{0,40}", page) == []
