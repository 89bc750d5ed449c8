"""What the released 1.0.0 gave for a few thousand years, it still gives."""

import json
import lzma
import re
from functools import cache
from pathlib import Path

import pytest

from released.years import COUNTS, findings, year_files

# These warnings now name the file and the line.
ON_A_SLIP = re.compile("^Warning: .*(which is unlikely|: check (its units|whether its column))")
# This one said "below it", which could be read as below the full TAC. It now gives both figures.
FINAL_TAC_BELOW = re.compile("(?<=so OMP.11 gives a final TAC) of .*")


@cache
def released():
    return json.loads(lzma.decompress(Path(__file__).with_name("1.0.0.json.xz").read_bytes()))


@pytest.mark.slow
@pytest.mark.parametrize("procedure", COUNTS)
def test_every_step_keeps_its_id_and_its_value(procedure):
    pairs = zip(year_files(procedure), released()[procedure], strict=True)
    for number, (path, then) in enumerate(pairs):
        now = findings(path, procedure)
        if "refused" in then:
            assert all(place in now.get("refused", ()) for place in then["refused"]), number
            continue
        notes = {each for each in then["notes"] if not ON_A_SLIP.search(each)}
        assert notes <= {FINAL_TAC_BELOW.sub(" below it.", each) for each in now["notes"]}, number
        assert [key for key in now["keys"] if key != "evidence"] == then["keys"], number
        assert [name for name in now["limits"] if name in then["limits"]] == then["limits"], number
        steps = {step[0]: (step, v) for step, v in zip(now["steps"], now["values"], strict=True)}
        for step, value in zip(then["steps"], then["values"], strict=True):
            assert steps[step[0]] == (step, pytest.approx(value, rel=1e-12)), number
        is_slip = len(notes) < len(then["notes"])
        assert not is_slip or any("under confirmed:" in each for each in now["notes"]), number
