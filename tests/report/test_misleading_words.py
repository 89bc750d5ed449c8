"""Years in which a sentence, a label or a figure could easily mislead."""

import pytest

import tacbook
from samples.sections import NOVEMBER, hake, omp14
from support.files import write
from support.reports import chapter, words
from support.years import outcome, steps, year_file
from tacbook.publish.documents.year_report import _readings
from tacbook.report import tables
from tacbook.report.elements.blocks import DisplayedEquation, Figure, Paragraph, Passage, Table
from tacbook.report.formulas.equations import limit_label, step_label
from tacbook.report.plain_text.year_rows import name_for_all

RULE = """title: the rule
inputs:
  biomass: {means: Biomass, unit: t}
  last: {means: Last TAC, unit: t, open: {from: 0, to: 400}}
equations:
  tac: {means: TAC, unit: t, formula: 0.1 * biomass, at_least: {floor: last}, at_most: {cap: 500}}
limits: [tac]
"""


def own_chapter(rule, values):
    write(rule, "rule.yml")
    file = write(f"year: 2031\nstock: {{procedure: rule.yml, {values}}}")
    return tacbook.open_chapter(file, "stock")


def reasons(made):
    return words(Passage(map(Paragraph, made.reasons())))


def limits_grid(made):
    return tables.limits_table("limits", [made.calc], made.results.edition).grid.shown()


@pytest.mark.parametrize("biomass", [3_000_000, 8_000_000])  # January's is under it, or at it
def test_the_maximum_is_named_where_it_set_junes_tac(biomass):
    made = chapter("omp14", omp14({"anchovy_recruits_bn": 400}, anchovy_biomass_t=biomass), 2016)
    assert "The maximum TAC sets the final anchovy TAC at 450 000 t" in reasons(made)
    assert "no constraint changed it" not in reasons(made)
    assert words(made.comments()).startswith("Sardine in June.")


def test_the_cap_is_named_where_it_alone_changed_the_tac():
    section = hake(1.2, 1.2, parameters={"maximum_tac_t": 110_000})
    section["previous_tac_t"] = round(
        steps("hake2018", section, 2022)["tac_unconstrained"]["value"]
    )
    made = chapter("hake2018", section, 2022)
    assert reasons(made).endswith(" t, but the cap of 110 000 t set the TAC.")
    assert "which" not in reasons(made)


def test_a_limits_link_goes_to_the_step_that_last_changed_it():
    calculation = chapter("hake2018", hake(0.8, 0.8), 2022).calc
    link = limit_label(calculation, calculation.rule.named["tac"])
    assert link == step_label(calculation.procedure, "hake2018", "tac_constrained")


@pytest.mark.parametrize(
    ("reason", "is_added"), [("The stock is large.", True), ("The cap holds it down.", False)]
)
def test_a_reason_that_leaves_out_the_bound_gets_the_plain_sentence(reason, is_added):
    rule = RULE + f"comments:\n  large: {{equations: [tac], reason: {reason}}}\n"
    said = reasons(own_chapter(rule, "biomass_t: 9000, last_t: 300"))
    assert said.startswith(reason)
    assert ("The formula gives 900 t, but the cap allows no more than 500 t." in said) == is_added


def test_after_a_departure_no_comment_gives_the_procedures_figure_as_the_limit():
    rule = RULE + "comments:\n  outcome: {says: 'The TAC is {tac}.'}\n"
    decision = "decision: {exceptional_circumstances: true, reason: Why., limits: {tac_t: 450}}"
    made = own_chapter(rule, f"biomass_t: 9000, last_t: 300, {decision}")
    sentence = (
        "The working group set the TAC at 450 t, where the procedure would have given 500 t. "
        "The procedure’s formula gives 900 t, but the cap allows no more than 500 t."
    )
    assert reasons(made) == words(made.comments()) == sentence


def test_a_stand_in_is_never_given_as_a_value():
    rule = RULE + "comments:\n  last: {says: 'Last year had {last}.'}\n"
    rule += "notes:\n  high: {when: last > 300, note: 'It was as much as {last}.'}\n"
    made = own_chapter(rule, "biomass_t: 4500")
    assert "Last year had" not in words(made.comments())
    assert "as much as" not in words(made.comments())
    assert "standing in for the last TAC (not given)" in words(made.equations())
    notes = outcome("anchovy2021", {"anchovy_biomass_t": 2_000_000}, 2021)["notes"]
    assert not [note for note in notes if "lies exactly" in note]


def test_a_retuned_procedure_keeps_its_parents_readings_and_marks_its_own_values():
    write("extends: omp14\ntitle: the retuned rule\nparameters: {beta: {value: 0.1}}", "rule.yml")
    file = year_file("pelagic", {"procedure": "rule.yml", **NOVEMBER}, 2016)
    made = tacbook.open_chapter(file, "pelagic")
    assert "The ends of OMP.8." in words(Passage(_readings(made.results)))
    assert "0.1 (revised from 0.0869)" in words(made.parameters("beta"))


def test_a_departure_that_june_replaced_leaves_no_empty_column():
    decision = {
        "exceptional_circumstances": True,
        "reason": "Invented.",
        "limits": {"sardine_initial_tac_t": 125_000},
    }
    made = chapter("omp14", omp14(decision=decision), 2016)
    grid = limits_grid(made)
    assert "Working group" not in [column.header for column in grid.columns]
    assert ["Directed sardine TAC", "125\u00a0000\u00a0t"] in [row[:2] for row in grid.plain_rows()]
    assert "below the 125 000 t announced" in words(made.recommendation())


def test_a_table_with_nothing_from_last_year_has_no_columns_for_it():
    grid = limits_grid(own_chapter(RULE, "biomass_t: 4500"))
    assert [column.header for column in grid.columns] == ["Limit", "2031"]


@pytest.mark.parametrize(
    ("versions", "name"),
    [
        (["Initial TAC", "Final TAC"], "TAC"),
        (["Herring TAC", "Herring TAC, revised"], "Herring TAC"),
        (["Spring TAC", "Autumn TAC"], "Spring TAC, then autumn TAC"),
    ],
)
def test_a_rows_name_is_true_of_each_meeting(versions, name):
    assert name_for_all(versions) == name


def test_a_boundary_is_put_down_to_the_limits_own_step_and_one_bar_is_not_drawn():
    rule = """title: the rule
inputs: {biomass: {means: Biomass, unit: t}}
equations:
  tac: {means: TAC, unit: t, formula: '0.2 * biomass * min(1, biomass / 700)'}
  yield_at_most: {means: Largest yield, unit: t, formula: 0.4 * biomass}
limits: [tac]
evidence: [yield_at_most]
"""
    passage = own_chapter(rule, "biomass_t: 900").sensitivity()
    assert "TAC: its upper bound no longer applies" in words(passage)
    assert not [block for block in passage.blocks if isinstance(block, Figure)]


def test_a_series_with_many_members_is_one_table_with_the_members_down_the_page():
    ages = list(range(1, 21))
    rule = f"""title: the rule
dimensions: {{age: {ages}}}
tables: {{ages: {{numbers: {{means: Numbers, by: age}}}}}}
equations: {{tac: {{means: TAC, unit: t, formula: 'total(numbers[Y-1], age)'}}}}
limits: [tac]
"""
    write("year,age,numbers\n" + "".join(f"2030,{age},{100 - age}\n" for age in ages), "ages.csv")
    made = own_chapter(rule, "ages: ages.csv")
    blocks = [*made.data().blocks, *made.supporting_detail().blocks]
    [table] = [block for block in blocks if isinstance(block, Table)]
    assert [row[1] for row in table.grid.plain_rows()] == [str(100 - age) for age in ages]


def test_that_equations_are_not_worked_is_said_once_and_each_is_marked():
    made = chapter("omp14", NOVEMBER, 2016)
    worked, first, later = (words(made.equations(each)) for each in ("OMP.5", "OMP.12", "OMP.16"))
    assert "‡" not in worked
    assert "an equation marked ‡ is not worked for 2016" in first
    assert "Revised anchovy TAC before constraints ‡" in first
    assert "back-calculated to November ‡" in later and "not worked" not in later
    assert words(made.equations("OMP.12")) == first  # as when its cell is run again
    assert words(chapter("omp14", NOVEMBER, 2016).equations()).count("not worked") == 1


def test_a_mean_over_many_lengths_is_stated_in_brief_and_worked_in_rows_that_fit():
    lengths = list(range(100, 700, 10))
    rule = f"""title: the rule
dimensions: {{size: {lengths}}}
tables: {{sizes: {{numbers: {{means: Numbers, by: size}}, mass: {{means: Mass, by: size}}}}}}
equations:
  tac: {{means: TAC, unit: t, formula: 'total(mass[Y-1], size) / total(numbers[Y-1], size)'}}
limits: [tac]
"""
    rows = "".join(f"2030,{length},{length + 1},{length + 2}\n" for length in lengths)
    write(f"year,size,numbers,mass\n{rows}", "sizes.csv")
    [together] = own_chapter(rule, "sizes: sizes.csv").equations().blocks
    _, stated, worked = together.blocks
    assert stated.tex.count(r"\cdots") == 2 and "690" in stated.tex and "120" not in stated.tex
    lines = [block.tex for block in worked.blocks if isinstance(block, DisplayedEquation)]
    assert max(map(len, lines)) < 150
    assert all(f"{length + more}" in " ".join(lines) for length in lengths for more in (1, 2))


@pytest.mark.slow
def test_a_replay_marks_the_years_that_stop_short_of_their_revision():
    blocks = tacbook.open_chapter("example", "omp14").replay().blocks
    [figure] = [block for block in blocks if isinstance(block, Figure)]
    assert "An open circle is a year that could not be replayed" in figure.caption
    assert not [each for each in blocks if isinstance(each, Table) and "Final" in each.caption]
