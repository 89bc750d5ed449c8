"""A paper's notes say what bears on a limit, and nothing about software."""

import re
from pathlib import Path

import pytest

import tacbook
from samples.herring import RULE, herring_year
from samples.histories import HISTORY, SURVEYS, herring
from samples.kingklip import HELD, SPRING, STAGED, SURVEY, YEARLY, decided, kingklip, rule
from samples.raw_tables import trawl_year, trawls
from samples.sections import JUNE, NOVEMBER
from support.files import write
from support.years import INPUTS_2008, year_file
from tacbook.errors import Finding, FindingKind
from tacbook.indices.hake.logbooks import _DRAG_COLUMNS, _LANDING_COLUMNS
from tacbook.indices.horse_mackerel import _COLUMNS
from tacbook.indices.reader_words import with_readers_words
from tacbook.inputs.checks import doubt_for_a_reader
from tacbook.report.reader_notes import (
    notes_for_a_reader,
    notes_on_last_year,
    warnings_for_the_year,
)

pytestmark = pytest.mark.usefixtures("quick_records")

SOFTWARE = re.compile(
    r"\.(csv|ya?ml|xlsx|json)|\w_\w|year file|confirmed:|line \d|record|tacbook|--\w|[{}]",
    re.IGNORECASE,
)
UNCONFIRMED = ". This has not been confirmed as right."


def checked(sentences):
    for sentence in sentences:
        assert not SOFTWARE.search(sentence), sentence
        assert sentence.endswith("."), sentence
    return [" ".join(sentence.split()) for sentence in sentences]


def said(file, kind=FindingKind.WARNING):
    results = tacbook.calculate(file)
    (calculation,) = results.calculations.values()
    notes = notes_for_a_reader(results, calculation)
    sentences = checked([note.message for note in notes])
    return [words for words, note in zip(sentences, notes, strict=True) if note.kind is kind]


def for_the_year(file):
    results = tacbook.calculate(file)
    assert results.edition.warnings
    return checked(warnings_for_the_year(results))


def on_last_year(file):
    results = tacbook.calculate(file)
    calculations = list(results.calculations.values())
    return checked(notes_on_last_year(calculations, results.edition.ledgers))


def test_an_ordinary_year_has_evidence_and_no_warning():
    assert said(herring()) == []
    (evidence,) = said(herring(), FindingKind.EVIDENCE)
    assert "exceeded it in 2025 and 2026" in evidence


def test_an_unlikely_value_is_named_by_its_meaning_year_and_amount():
    surveys = SURVEYS | {2030: 40_000}
    oddity = "Survey biomass for 2030, 40 000 000 t, is unlikely, against about"
    (warning,) = said(herring(surveys=surveys))
    assert warning.startswith(oddity) and warning.endswith(UNCONFIRMED)

    confirmed = herring(surveys=surveys, more="  confirmed: [surveys.biomass.2030]\n")
    assert said(confirmed) == []
    (note,) = said(confirmed, FindingKind.NOTE)
    assert note.startswith(oddity) and note.endswith("This has been confirmed as right.")


@pytest.mark.parametrize(
    ("surveys", "words"),
    [
        ({2030: 0}, "Survey biomass for 2030 is zero, which is used as it stands, and may stand"),
        ({2030: 999}, "for 2030, 999 000 t, is used as it stands, and may stand for a missing"),
        ({2029: 1234.5, 2030: 1234.5}, "for 2030, 1 234 500 t, is exactly that of 2029"),
        ({2040: 900}, "In the data on “Survey biomass”, the row for 2040 is ignored"),
    ],
)
def test_doubts_about_a_series(surveys, words):
    (warning,) = said(herring(surveys=SURVEYS | surveys))
    assert words in warning


def test_an_input_in_the_wrong_unit():
    (warning,) = said(herring_year(previous=90))
    assert warning.startswith("Herring TAC for 2030, 90 t, is unlikely")


def test_an_unlikely_decision():
    rule(YEARLY)
    warnings = said(kingklip(2041, SURVEY | decided(longline=2)))
    assert warnings == [
        "The working group's figure for “Longline limit”, 2 t, is unlikely, against the "
        "procedure's 1 600 t" + UNCONFIRMED
    ]


def test_an_unlikely_parameter_of_the_procedure():
    warnings = said(herring(rule=RULE.replace("value: 150,", "value: 1500000,")))
    assert "Maximum TAC, 1 500 000 000 t, is more than any stock" + UNCONFIRMED in warnings


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("120000,100000", "120000,TODO", "against “Herring TAC for 2030” is still to be supplied"),
        ("120000,100000", "120000,100", "The catch against “Herring TAC for 2030”, 100 t, is"),
        ("2030,120000", "2030,110000", "is 110 000 t among the figures for past years, but the"),
    ],
)
def test_doubts_about_the_history(old, new, words):
    assert any(words in warning for warning in said(herring(HISTORY.replace(old, new))))


def test_a_doubt_about_the_assessment():
    write("year,spawning_biomass_t,target_t,limit_t\n2030,500000,200000,400000\n", "stock.csv")
    assert said(herring(more="  assessment: stock.csv\n")) == [
        "In the results of the routine assessment, the limit biomass, 400 000 t, is above the "
        "target (for 2030)" + UNCONFIRMED
    ]


def test_doubts_about_raw_data():
    frame = trawls(rate=0.01).assign(remarks="")
    frame.loc[frame.index[-30], "remarks"] = "invalid"
    warnings = said(trawl_year(frame))
    invalid = "one trawl that may not be valid is used like any other"
    assert (
        f"In the raw data behind “Standardised midwater CPUE”, {invalid}{UNCONFIRMED}" in warnings
    )
    assert any("Whichever is taken" in warning for warning in warnings)  # the CPUE is constant


def test_a_reading_that_moves_a_limit_gives_both_figures():
    frame = trawls(rate=lambda year: 0.01 if year < 2014 else 0.0095)
    frame.loc[frame.index[-40::4], "catch_kg"] = 0
    frame.loc[frame.index[-39::4], "catch_kg"] *= 2
    assert any("Depending on which is taken" in warning for warning in said(trawl_year(frame)))


def test_each_slip_in_the_trawls_is_told_apart():
    frame = trawls(years=[1990, *range(2003, 2017)]).assign(vessel="Desert Diamond")
    year = frame["date"].str[:4]
    frame.loc[year == "2005", "duration_min"] /= 60
    frame.loc[frame.index[year == "2007"][:3], "speed_kn"] = 40
    frame.loc[frame.index[year == "2008"][:2], "vessel"] = "Another"
    frame = frame.drop(frame.index[year == "2015"][2:])
    warnings = " ".join(said(trawl_year(frame)))
    for words in (
        "there are no trawls between 1990 and 2003",
        "the usual duration of a trawl in 2005 is unlike that in other years",
        "the towing speed of 3 trawls looks wrong (at least one of them in 2007)",
        "2 trawls may be another vessel's",
        "for 2015, the index rests on very few trawls",
    ):
        assert words in warnings
    assert "unusual" not in warnings


@pytest.mark.parametrize(
    ("table", "key", "words"),
    [
        ("drags", "position.line-9", "the position of one drag looks wrong"),
        ("drags", "snoek_kg.line-9-and-4-more", "the bycatch of 5 drags looks wrong"),
        ("drags", "repeated.line-9", "one drag may be counted more than once"),
        ("drags", "repeated.2011", "the catches of 2011 are exactly those of an earlier year"),
        ("drags", "few.2011.west", "the index rests on very few days of fishing on the west coast"),
        ("drags", "effort_h", "the duration is in doubt for the drags as a whole"),
        ("landings", "landings.hake_kg.line-3", "the hake catch of one landing looks wrong"),
    ],
)
def test_a_stored_doubt_about_drags_gets_its_words_from_its_key(table, key, words):
    assert with_readers_words(Finding(table, "").as_doubt(key), []).for_reader == words


def test_no_column_that_is_read_is_taken_for_a_remark():
    for column in (*_DRAG_COLUMNS, *_LANDING_COLUMNS, *_COLUMNS):
        doubt = Finding("drags", "").as_doubt(f"{column.name}.line-2")
        assert with_readers_words(doubt, []).for_reader.endswith("looks wrong"), column.name


def test_a_doubt_without_words_of_its_own_gets_a_general_sentence():
    doubt = Finding("surveys.csv", "is odd", 3, "biomass_t").as_doubt("odd")
    assert (
        doubt_for_a_reader(doubt, False) == "One of the values given looks unlikely" + UNCONFIRMED
    )


def test_a_stray_confirmation_is_left_out():
    file = herring(more="  confirmed: [nothing_at_all]\n")
    assert tacbook.calculate(file).warnings
    assert said(file) == []


@pytest.mark.parametrize(("status", "count"), [("draft", 1), ("illustrative", 0)])
def test_only_a_real_year_is_warned_that_it_is_outside_the_period(status, count):
    warnings = said(year_file("omp08", INPUTS_2008, 2030, status=status))
    assert sum("outside the period" in warning for warning in warnings) == count


def test_a_figure_that_differs_from_last_years():
    rule(YEARLY)
    tacbook.archive(kingklip(2041, SURVEY))
    write("year,tac_set_t\n2041,7000\n", "params/past.csv")
    assert said(kingklip(2042, SURVEY | {"history": "past.csv"})) == [
        "TAC for 2041 is 7 000 t in this calculation, but 8 000 t in the results archived "
        "for 2041.",
        "TAC for 2041 is 7 000 t among the figures for past years, but 8 000 t in the results "
        "archived for 2041" + UNCONFIRMED,
    ]


def test_limits_that_differ_from_those_announced():
    rule(STAGED)
    tacbook.archive(kingklip(2041, SURVEY))
    assert "as they were announced" in on_last_year(kingklip(2041, SURVEY | SPRING))[0]

    file = kingklip(2041, SURVEY | SPRING | {"biomass_t": 50_000})
    (warning,) = said(file)
    assert warning.endswith("Initial TAC is now 5 000 t, where 4 000 t was announced.")
    assert "some differ from what was announced" in on_last_year(file)[0]


def test_a_revision_names_the_groups_figure_without_repeating_it():
    limits = {"sardine_initial_tac_t": 80_000}
    decision = {"exceptional_circumstances": True, "reason": "Invented.", "limits": limits}
    file = year_file("omp14", NOVEMBER | {"decision": decision, "june": JUNE}, 2016)
    note = "June starts from the working group's figure for “Initial directed sardine TAC”."
    assert note in said(file, FindingKind.NOTE)


def test_a_held_year_says_how_long_and_not_where_from():
    rule(HELD)
    kingklip(2041, SURVEY)
    (note,) = said(kingklip(2042), FindingKind.NOTE)
    assert note.startswith("The limits are held")


def test_a_held_figure_whose_revision_is_not_known():
    rule(STAGED + "every: {years: 2, from: 2041}\n")
    kingklip(2041, SURVEY)
    note = "Final TAC for 2041 is taken as 4 000 t, since its revision is not known."
    assert note in said(kingklip(2042), FindingKind.NOTE)


def test_held_limits_from_another_series_are_doubted_in_a_record_too():
    rule(HELD)
    kingklip(2041, SURVEY, "west")
    file = kingklip(2042, series="east")
    (warning,) = said(file)
    assert "taken from another series of results" in warning
    assert said(tacbook.archive(file).path) == [warning]


def test_held_limits_whose_file_and_record_differ():
    rule(HELD)
    tacbook.archive(kingklip(2041, SURVEY))
    kingklip(2041, SURVEY | {"biomass_t": 50_000})
    (warning,) = said(kingklip(2042))
    assert "may not be those that stood last year" in warning


def test_a_limit_that_changed_while_it_was_held():
    rule(YEARLY + "every: {years: 2, from: 2041}\n")
    kingklip(2041, SURVEY)
    kingklip(2042, {"previous_tac_t": 6000})
    warnings = for_the_year(kingklip(2043, SURVEY))
    assert "held at 6 000 t for 2042, although it stood at 8 000 t for 2041" in warnings[0]


def test_a_damaged_record_is_mentioned_only_if_it_leaves_something_unchecked():
    rule(YEARLY)
    earlier = kingklip(2041, SURVEY)
    record = tacbook.archive(earlier).path
    for path in Path(record).rglob("results.json"):
        path.chmod(0o644)
        path.write_text("{}", "utf-8")
    assert for_the_year(kingklip(2042, SURVEY)) == []
    earlier.unlink()
    assert for_the_year(kingklip(2042, SURVEY)) == [
        "The figures used here could not be checked against last year's results."
    ]


def test_last_year_from_other_series():
    rule(YEARLY)
    kingklip(2041, SURVEY, "west")
    file = kingklip(2042, SURVEY, "east")
    source, difference = on_last_year(file)
    assert "from another series of results" in source
    assert "7 000 t in this calculation, but 8 000 t" in difference

    kingklip(2041, SURVEY, "south")
    (note,) = on_last_year(file)
    assert "no figure is taken from them" in note


def test_a_changed_parameter():
    rule(YEARLY)
    notes = said(kingklip(2041, SURVEY | {"parameters": {"rate": 0.3}}), FindingKind.NOTE)
    assert notes == ["This calculation sets “Harvest rate” to 0.3, in place of the specified 0.2."]


def test_a_negative_limit():
    rule(YEARLY.replace("share * tac", "share * tac - 2000"))
    (warning,) = said(kingklip(2041, SURVEY))
    assert warning.endswith("400 t, below zero.")


def test_a_limit_that_does_not_follow_the_groups_figure():
    rule(YEARLY)
    (warning,) = said(kingklip(2041, SURVEY | decided(tac=5000)))
    assert warning.endswith("it would be 1 000 t. The working group has not set it.")


def test_a_held_figure_of_the_groups_that_is_set_aside():
    rule(HELD)
    kingklip(2041, SURVEY | decided(longline=900))
    warnings = said(kingklip(2042, {"previous_tac_t": 6000}))
    assert any(warning.endswith("had set it at 900 t.") for warning in warnings)


def test_a_missed_figure_describes_the_reading_that_would_give_it():
    rule(YEARLY)
    (warning,) = said(kingklip(2041, SURVEY | {"published": {"tac_t": 4000}}))
    assert "the published figure is 4 000 t" in warning and "read as “half of it”" in warning


def test_a_procedures_advice_stays_in_the_terminal(calc):
    rule(YEARLY + "notes:\n  low: {warning: The survey is short., advice: Give biomass_t again.}\n")
    file = kingklip(2041, SURVEY)
    assert said(file) == ["The survey is short."]
    assert "The survey is short. Give biomass_t again." in calc(file)
