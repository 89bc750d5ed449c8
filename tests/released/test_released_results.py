"""What the released 1.0.0 gave for a few thousand years, it still gives."""

import json
import lzma
from functools import cache
from pathlib import Path

import pytest

from released.years import COUNTS, findings, year_files


@cache
def released():
    return json.loads(lzma.decompress(Path(__file__).with_name("1.0.0.json.xz").read_bytes()))


@pytest.mark.parametrize("procedure", COUNTS)
def test_every_step_keeps_its_id_and_its_value(procedure):
    pairs = zip(year_files(procedure), released()[procedure], strict=True)
    for number, (path, then) in enumerate(pairs):
        now = findings(path, procedure)
        if "refused" in then:
            assert all(place in now.get("refused", ()) for place in then["refused"]), number
            continue
        assert set(then.pop("notes")) <= set(now.pop("notes")), number
        assert now == {**then, "values": pytest.approx(then["values"], rel=1e-12)}, number
