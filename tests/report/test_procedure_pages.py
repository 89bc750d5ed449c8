"""The first page of a procedure that is typeset by itself."""

from samples import kingklip
from tacbook.errors import Place
from tacbook.report.elements.blocks import as_myst
from tacbook.report.procedure_pages import overview_blocks
from tacbook.rules.loading.loader import load

WITH_A_SHARE = """title: a rule with a bycatch
every: {years: 2, from: 2041}
inputs:
  previous_tac: {means: 'TAC for {Y-1}', unit: t, carried_from: tac}
  biomass: {means: Survey biomass, unit: t}
equations:
  tac: {means: TAC, unit: t, formula: 0.05 * biomass + 0.5 * previous_tac}
  bycatch: {means: Bycatch, unit: t, formula: 0.1 * tac}
limits: [tac, bycatch]
"""


def test_a_rule_that_is_held_lists_only_the_inputs_that_are_asked_for(tmp_path):
    file = kingklip.rule(WITH_A_SHARE)
    procedure = load(str(file), tmp_path, Place("test", None, ""))
    assert procedure.courses.optional
    page = as_myst(overview_blocks(procedure)).replace("\\", "")
    assert "previous_tac_t" in page and "biomass_t" in page
