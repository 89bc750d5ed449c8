"""An old record that a tie makes tacbook refuse."""

import pytest

import tacbook
from samples.trials import procedure_text, year_for
from tacbook.equations.evaluation import Evaluation
from tacbook.records import archiving


@pytest.mark.parametrize(("record_format", "is_named"), [(2, True), (3, False)])
def test_a_refusal_on_a_threshold_is_named_as_a_correction(
    record_format, is_named, quick_builds, monkeypatch
):
    text = procedure_text({"tac": "a"}, requirements={"whole": "a + b + c < 1"})
    with monkeypatch.context() as earlier:
        earlier.setattr(Evaluation, "_tolerance", 0)
        earlier.setattr(archiving, "RECORD_FORMAT", record_format)
        record = tacbook.archive(year_for(text, a=0.7, b=0.2, c=0.1)).path
    (verdict,) = tacbook.verify(record)
    assert verdict.outcome == "differs"
    assert verdict.summary.startswith("numbers differ by a correction") == is_named
