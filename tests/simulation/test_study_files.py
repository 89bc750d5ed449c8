"""What identifies a study's inputs, and what its snapshot may read."""

import json
from pathlib import Path

import pytest

import tacbook
from samples.herring import RULE
from samples.herring_study import study
from support.files import write
from tacbook.simulation.study.reader import read_study
from tacbook.years.snapshot import OF_A_STUDY


def with_a_candidate(path):
    write(RULE, "other.yml")
    return read_study(study(f"candidates:\n  other: {{procedure: '{path}'}}\n"))


def test_a_studys_fingerprint_is_the_one_that_earlier_builds_state():
    known = "14aa6291219f3ba9ed88c83c1be41b3b16c48c235276757d799e11902c3f190f"
    assert with_a_candidate("other.yml").fingerprint == known


def test_a_snapshot_reads_no_procedure_from_outside_itself():
    original = with_a_candidate(Path("other.yml").resolve())
    original.files.write_snapshot(Path("copy/inputs"), original.start)
    assert read_study("copy").fingerprint == original.fingerprint
    index = Path("copy/inputs", OF_A_STUDY.index_file)
    write(json.dumps(json.loads(index.read_text("utf-8")) | {"procedures": {}}), index)
    with pytest.raises(tacbook.InputError, match="is not among the procedure files stored"):
        read_study("copy")
