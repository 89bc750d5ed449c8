"""A history is read with care, kept in the record, and carried forward."""

import re

import pytest

import tacbook
from samples.herring import RULE
from samples.histories import HISTORY, herring, pelagic, pelagic_rows
from support.files import write
from support.programs import run
from support.reports import Report, chapter_words, spaced
from support.years import problems


def test_it_has_no_effect_on_this_years_limits():
    for history in (HISTORY, "year\n2030\n", "year,tac_catch_kt\n2029,55\n2030,100\n"):
        results = tacbook.calculate(herring(history))
        assert (results.limits, results.warnings) == ({"herring": {"tac": 150_000}}, [])


def test_sound_inputs_raise_no_warning():
    assert tacbook.calculate(pelagic(pelagic_rows(1))).warnings == []


def test_a_list_may_be_under_the_keys_of_the_results():
    row = {"sardine_biomass_t": 7e5, "anchovy_biomass_t": 2e6, "previous_sardine_tac_t": 1e5}
    row |= {"previous_anchovy_tac_t": 3e5, "proportion_west.1": 0.4, "proportion_west.2": 0.6}
    frame = tacbook.replay(pelagic({2015: row}), 2015, 2015)
    assert frame["sardine_west_min"][0] == pytest.approx(0.4 * frame["sardine_tac"][0])


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("95000,99000", "95000,-5", 3, "is negative"),
        ("95000,99000", "lots,99000", 3, "lots"),
        ("95000,99000", "TODO,99000", 3, "is still TODO"),
        ("2025,", "2024,", 3, "2024 is given twice"),
        ("2025,", ",", 3, "is blank"),
    ],
)
def test_a_fault_is_refused_at_its_line(old, new, line, cause):
    (problem,) = problems(herring(HISTORY.replace(old, new)))
    assert (problem.file, problem.line, cause in problem.message) == ("history.csv", line, True)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("95000,99000", "95000,99", "is unlikely"),
        ("95000,99000", "95,99000", "is unlikely"),
        ("tac_catch_t", "tac_catch_kt", "is unlikely"),
        ("tac_set_t", "tac_t", "is it meant to be tac_set_t?"),
        ("tac_catch_t", "tac_cacth_t", "is it meant to be tac_catch_t?"),
        ("tac_catch_t", "catch_t", "is it meant to be tac_catch_t?"),
        ("tac_catch_t", "Landings (t)", "is it meant to be tac_catch_t?"),
        ("tac_set_t", "limit_t", "is it meant to be tac_set_t?"),
        ("2024,", "2124,", "still to come"),
        ("2030,120000", "2030,110000", "the year file has 120 000 t as last year's"),
    ],
)
def test_a_likely_slip_gets_a_warning_that_can_be_confirmed(old, new, cause):
    warnings = tacbook.calculate(herring(HISTORY.replace(old, new))).warnings
    assert any(cause in spaced(each) and "history.csv" in each for each in warnings)
    keys = [re.search(r"list (\S+) under", each)[1] for each in warnings]
    assert (
        tacbook.calculate(herring(HISTORY.replace(old, new), more=f"  confirmed: {keys}")).warnings
        == []
    )


def test_a_procedures_own_table_keeps_its_name():
    file = herring(rule=RULE.replace("  surveys:", "  history:"))
    text = (
        file.read_text("utf-8")
        .replace("history:", "section_history:")
        .replace("surveys:", "history:")
    )
    assert len(tacbook.replay(write(text, file))) == 7


@pytest.mark.slow
def test_from_one_year_to_the_next():
    record = tacbook.archive(herring()).path
    assert (record / "data" / "inputs" / "herring.history.csv").read_text("utf-8") == HISTORY
    assert tacbook.replay(record)["tac"].tolist() == tacbook.replay("2031.yml")["tac"].tolist()
    chapter = Report(record / "data").html_text("herring")
    assert re.search("Earlier years.*Catch.*2030 120 000 t 100 000 t 2031 150 000 t", chapter)

    file, surveys, history, *_ = tacbook.new_year(2032)
    assert history.read_text("utf-8") == HISTORY + "2031,150000,TODO\n"
    write(surveys.read_text("utf-8").replace("TODO", "2000"), surveys)
    done = run("calc", file)
    assert (done.returncode, "line 9" in done.stderr, "still TODO" in done.stderr) == (
        0,
        True,
        True,
    )
    with pytest.raises(tacbook.InputError, match="still TODO"):
        tacbook.archive(file)
    assert "2031,150000,TODO\n2032,150000,TODO" in tacbook.new_year(2033, file)[2].read_text(
        "utf-8"
    )

    write(history.read_text("utf-8").replace("TODO", "140000"), history)
    assert run("calc", file).stderr == ""
    write(history.read_text("utf-8").replace("2031,150000", "2031,145000"), history)
    assert "is 145 000 t, but record 2031/v1 has 150 000 t" in spaced(run("calc", file).stderr)


def test_new_adds_the_inputs_and_the_limit_that_stood():
    file = pelagic(pelagic_rows(0))
    limits = '"limits": {"anchovy_initial_tac_t": 123000}'
    decision = f'"decision": {{"exceptional_circumstances": true, "reason": "x", {limits}}},'
    write(file.read_text("utf-8").replace('"history"', f'{decision} "history"'), file)
    _, history = tacbook.new_year(2018, file)
    header, *_, last = (line.split(",") for line in history.read_text("utf-8").splitlines())
    row = {key: cell for key, cell in zip(header, last, strict=True) if cell}
    assert (row["year"], row["sardine_biomass_t"], row["proportion_west.2"]) == (
        "2017",
        "700000",
        "0.5",
    )
    assert row["anchovy_initial_tac_set_t"] == "123000"
    assert "anchovy_final_tac_set_t" not in row


def test_earlier_years_go_back_through_the_history():
    said = chapter_words(tacbook.calculate(herring()), "herring")
    said("earlier_years")
    assert "| 2024 | 100 000 t | 95 000 t |" in said("supporting_detail")


def test_a_limit_that_no_input_carries_is_set_against_the_historys():
    rule = RULE.replace(
        "limits: [tac]",
        "  bycatch: {means: Bycatch, unit: kt, formula: 0.01 * recent}\nlimits: [tac, bycatch]",
    )
    year = herring("year,bycatch_set_t\n2029,5000\n2030,20000\n", rule)
    # A hundredth of the mean of 1 500, 1 800 and 2 400 kt.
    assert "Bycatch 19 000 t 20 000 t −1 000 t −5.0%" in spaced(run("calc", year).stdout)
    said = chapter_words(tacbook.calculate(year), "herring")("recommendation")
    assert "19 000 t, down 1 000 t (5.0%) from 20 000 t in 2030" in said


def test_a_new_file_names_the_historys_columns():
    (path,) = tacbook.new_year(2009, procedures=["omp08"])
    assert re.search(
        "# history:.*year, sardine_tac_set_t, sardine_tac_catch_t", path.read_text("utf-8")
    )
