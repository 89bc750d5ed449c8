"""The first page of a procedure that is typeset by itself."""

from samples import kingklip
from tacbook.errors import Place
from tacbook.report.elements.blocks import as_myst
from tacbook.report.procedure_pages import overview_blocks
from tacbook.rules.loading.loader import load


def test_a_revised_rule_that_is_held_lists_only_the_inputs_that_are_asked_for(tmp_path):
    file = kingklip.rule(kingklip.STAGED + "every: {years: 2, from: 2041}\n")
    procedure = load(str(file), tmp_path, Place("test", None, ""))
    assert procedure.courses.optional
    page = as_myst(overview_blocks(procedure)).replace("\\", "")
    assert "previous_tac_t" in page and "spring.recruits_t" in page
