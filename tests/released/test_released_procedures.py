"""What the released 8e5941e gave for a few hundred procedure files, it still gives."""

import json
import lzma
from pathlib import Path

import pytest

from released.procedure_files import findings

SAVED = Path(__file__).with_name("procedure-files-8e5941e.json.xz")
CASES = json.loads(lzma.decompress(SAVED.read_bytes()))


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=[f"{c['kind']} {n}" for n, c in enumerate(CASES)])
def test_a_procedure_file_gives_what_it_gave(case):
    for name, text in case["files"].items():  # shown if the test fails
        print(f"# {name}\n{text[:4000]}")
    then, now = case["found"], findings(case["files"])
    assert ("refused" in now) == ("refused" in then), now.get("refused") or then["refused"]
    if "refused" in then:
        return
    for key in ("steps", "inputs", "parameters", "decision"):
        assert now[key] == then[key], key
    for key in ("values", "limits"):
        assert now[key] == pytest.approx(then[key], rel=1e-12, abs=0), key
