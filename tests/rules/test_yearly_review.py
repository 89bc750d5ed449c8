"""What the yearly review is shown, the group's answers, and readings that explain a figure."""

import json
import re

import jsonschema
import pytest

import tacbook
from samples.herring import RULE
from samples.histories import herring, pelagic, pelagic_rows
from support.files import ROOT, load_yaml, write
from support.reports import chapter_words, spaced
from support.years import INPUTS_2008, problems, year_file
from tacbook.omps.chapters import chapter_for
from tacbook.report.recommendation.breaches import breach_table
from tacbook.rules.notes import missed_figures

INTERVALS = ", ".join(f"{year}: [400, 2000]" for year in range(2024, 2033))
BOUNDS = f"projections: {{biomass: {{intervals: {{{INTERVALS}}}}}}}\n"
REVIEW = "review: {checklist: [Is all well?, Is anything odd?]}\n"
ASSESSMENT = """\
year,spawning_biomass_kt,target_kt,limit_kt,recruitment,recruitment_lower,recruitment_upper
2028,190,500,200,9,10,50
2029,200,500,200,,10,50
2030,450,500,200,50,10,50
"""


def found(file, name="herring"):
    return tacbook.calculate(file).to_dict()["procedures"][name]


def test_every_years_observation_is_set_against_its_bounds():
    # The surveys from 2024 are 600, 300, 240, 360, 1500, 1800 and 2400.
    results = found(herring(rule=RULE + BOUNDS))
    series = results["evidence"]["observations"]["surveys.biomass"]
    assert [each["side"] for each in series["years"]] == [
        "within",
        *["below"] * 3,
        *["within"] * 2,
        "above",
    ]
    assert (series["outside"], series["expected_outside"], series["runs"]) == (
        4,
        0.7,
        [[2025, 2026, 2027]],
    )
    notes = " ".join(results["notes"])
    assert "since 2024: 4 of 7, where chance alone would put 0.7." in notes
    assert "a run of years below its projected 90% interval in 2025, 2026 and 2027." in notes


def test_two_earlier_breaches_of_hakes_cpue_are_in_the_recommendation():
    cpue = (ROOT / "params" / "example-hake-cpue.csv").read_text("utf-8")
    write(cpue.replace("2018,10.87", "2018,6.5").replace("2019,10.68", "2019,6.1"), "cpue.csv")
    section = {
        "previous_tac_t": 130_000,
        "cpue": "cpue.csv",
        "surveys": str(ROOT / "params" / "example-hake-surveys.csv"),
    }
    said = chapter_words(tacbook.calculate(year_file("hake2018", section, 2022)), "hake2018")
    words = said("exceptional_circumstances")
    assert (
        "west coast CPUE: a run of years below its projected 90% interval in 2018 and 2019" in words
    )
    assert "none is outside" not in words
    assert "2018: 0.606, below 0.63–1.45" in said("supporting_detail")  # 6.5 / 10.73


@pytest.mark.parametrize(
    ("in_2030", "last_bounds", "in_a_note", "in_the_table"),
    [
        (300, 2030, "2028, 2029 and 2030, and still below when last compared.", "since 2028"),
        (900, 2030, "2028 and 2029.", "in 2028 and 2029"),
        (900, 2029, "2028 and 2029, and still below when last compared.", "since 2028"),
    ],
)
def test_a_run_that_is_still_going_is_given_no_end(in_2030, last_bounds, in_a_note, in_the_table):
    surveys = {2026: 2500, 2027: 900, 2028: 300, 2029: 300, 2030: in_2030}
    bounds = BOUNDS if last_bounds == 2030 else BOUNDS.replace(" 2030: [400, 2000],", "")
    results = tacbook.calculate(herring(rule=RULE + bounds, surveys=surveys))
    notes = results.to_dict()["procedures"]["herring"]["notes"]
    assert [note for note in notes if "a run" in note] == [
        f"Survey biomass: a run of years below its projected 90% interval in {in_a_note}"
    ]
    [row] = breach_table(results.calculations["herring"]).grid.plain_rows()
    assert row[:3] == ["Survey biomass", f"above in 2026; below {in_the_table}", str(last_bounds)]


def test_a_gap_or_the_other_side_ends_a_run():
    surveys = {2024: 300, 2026: 300, 2027: 2500, 2028: 900, 2029: 900, 2030: 400}
    results = found(herring(rule=RULE + BOUNDS, surveys=surveys))
    series = results["evidence"]["observations"]["surveys.biomass"]
    assert (len(series["years"]), series["outside"], series["runs"]) == (6, 3, [])
    assert "Survey biomass: below its projected 90% interval in 2024 and 2026." in results["notes"]


def test_an_inputs_earlier_years_come_from_the_history():
    rows = pelagic_rows(0)
    rows[2015]["sardine_biomass_t"] = rows[2016]["sardine_biomass_t"] = 150_000
    file = pelagic(rows)
    intervals = ", ".join(f"{year}: [200, 2000]" for year in (2015, 2016, 2017))
    write(
        f"study: s\nunit: kt\nprojections: {{sardine_biomass: {{intervals: {{{intervals}}}}}}}",
        "i.yml",
    )
    write(file.read_text("utf-8").replace('"history"', '"intervals": "i.yml", "history"'), file)
    assert found(file, "omp14")["evidence"]["observations"]["sardine_biomass"]["runs"] == [
        [2015, 2016]
    ]


def test_catches_are_set_against_limits():
    results = found(herring())
    assert [each["year"] for each in results["evidence"]["catches"]["tac"] if each["over"]] == [
        2025,
        2026,
    ]
    assert results["notes"][-1] == (
        "In 2024–2030, catches were 67% to 105% of each year's herring TAC. "
        "They exceeded it in 2025 and 2026."
    )


def test_the_recommendation_links_to_the_replay_or_says_why_there_is_none():
    def lead_and_review(file, name="herring"):
        made = chapter_for(tacbook.calculate(file), name)
        return made.control_rule().blocks[0].words, made.replay().blocks

    lead, review = lead_and_review(herring())
    # The rule needs three surveys, and the first is of 2022.
    assert lead.endswith("The rule is replayed from 2025 on in [the review](#herring-replay).")
    assert review[2].label == "herring-replay"
    lead, review = lead_and_review(herring(surveys={2028: 900, 2029: 900, 2030: 900}))
    assert lead.endswith("for any year of the history: see [the review](#herring-replay).")
    assert review[1].label == "herring-replay"
    lead, review = lead_and_review("2008", "omp08")
    assert lead.endswith("since no history of them is given.") and not review


def assessed(table=ASSESSMENT):
    write(table, "assessment.csv")
    return herring(rule=RULE + REVIEW, more="  assessment: assessment.csv\n")


def test_the_assessment_is_set_against_its_reference_points():
    results = tacbook.calculate(assessed())
    rows = results.to_dict()["procedures"]["herring"]["evidence"]["assessment"]
    assert [(e["below_target"], e["below_limit"], e["recruitment_side"]) for e in rows] == [
        (True, True, "below"),
        (True, False, None),
        (True, False, "within"),
    ]
    said = chapter_words(results, "herring")
    assert (
        "spawning biomass in 2030 is 450 000 t, below its target of 500 000 t and not below its "
        "limit of 200 000 t; it was below its limit in 2028; recruitment was "
        "below its bounds in 2028."
    ) in said("exceptional_circumstances")
    assert "190 000 t (below limit)" in said("supporting_detail")
    assert results.warnings == []


def test_a_faulty_assessment():
    assert "given twice" in problems(assessed(ASSESSMENT.replace("2029", "2028")))[0].message
    assert problems(assessed(ASSESSMENT.replace(",,10,50", ",,60,50")))[0].line == 3
    assert "neither" in problems(assessed("year,target_t\n2030,5\n"))[0].message
    for old, new, cause in (
        ("target_kt,limit_kt", "limit_kt,target_kt", "are they swapped?"),
        ("spawning_biomass_kt", "spawning_biomass_t", "check the units"),
        ("2030,450", "2030,0", "a missing value"),
    ):
        assert cause in tacbook.calculate(assessed(ASSESSMENT.replace(old, new))).warnings[0]


def answered(checklist):
    decision = f"  decision:\n    exceptional_circumstances: false\n    checklist: {checklist}\n"
    return herring(rule=RULE + REVIEW, more=decision)


def test_the_groups_answers_are_printed_and_kept():
    before = write(answered("{1: no}").read_text("utf-8"), "before.yml")
    file = answered("{1: no, 2: {answer: Yes, remark: 'Low *catches* <b>'}}")
    assert found(file)["decision"]["checklist"] == [
        {"number": 1, "question": "Is all well?", "answer": "no", "remark": ""},
        {
            "number": 2,
            "question": "Is anything odd?",
            "answer": "yes",
            "remark": "Low *catches* <b>",
        },
    ]
    said = chapter_words(tacbook.calculate(file), "herring")("exceptional_circumstances")
    assert (
        "| 1 | Is all well? | no | | 2 | Is anything odd? Remark: Low catches <b> | yes |" in said
    )
    (change,) = tacbook.diff(before, file)["procedures"]["herring"]["decision"]
    assert (change["key"], change["b"]) == ("checklist.2", "yes: Low *catches* <b>")
    assert re.search("# +2: +# Is anything odd", tacbook.new_year(2032, file)[0].read_text("utf-8"))


@pytest.mark.parametrize(
    ("checklist", "cause"),
    [
        ("{3: no}", "unknown key"),
        ("{1: maybe}", "expected yes or no"),
        ("{1: {remark: x}}", "is missing"),
    ],
)
def test_a_faulty_answer_is_refused(checklist, cause):
    assert cause in problems(answered(checklist))[0].message


def test_the_schema_takes_a_history_and_answers():
    content = load_yaml(ROOT / "params" / "example.yml")
    answers = {"1": "no", "2": {"answer": "yes", "remark": "x"}}
    content["hake2018"]["decision"] = {"exceptional_circumstances": False, "checklist": answers}
    jsonschema.validate(json.loads(json.dumps(content)), tacbook.year_file_schema())


def with_readings(count, published):
    """Each reading adds a power of two, but for the last, which does nothing."""
    names = [f"r{n}" for n in range(count)]
    reading = {"says": "Unclear.", "equations": ["tac"], "options": {"off": "Not so", "on": "So"}}
    adds = {
        f"add_{n}": {"cases": [{"when": f'{n} == "on"', "formula": 2**at}, {"formula": 0}]}
        for at, n in enumerate(names[:-1])
    }
    rule = {
        "title": "a rule",
        "shapes": adds,
        "equations": {"tac": {"means": "TAC", "formula": " + ".join(["1000", *adds])}},
        "limits": ["tac"],
        "readings": dict.fromkeys(names, reading),
    }
    write(json.dumps(rule), "rule.yml")
    results = tacbook.calculate(
        year_file("s", {"procedure": "rule.yml", "published": {"tac": published}})
    )
    assert results.limits == {"s": {"tac": 1000}}
    return " ".join(results.warnings)


def test_a_missed_figure_names_the_readings_that_would_give_it():
    assert with_readings(4, 1000) == ""
    assert (
        "would be given with r0: on and r2: on, under readings. Nothing has been changed."
        in with_readings(4, 1005)
    )
    assert with_readings(4, 999).endswith(
        "No combination of the open readings gives every published figure."
    )


def test_a_long_search_is_cut_short_and_says_so():
    cut = f"cut short, at {missed_figures.MOST_COMBINATIONS} of the 4095 combinations"
    assert re.search(f"with r3: on, under.*{cut}", with_readings(12, 1008))
    assert re.search(f"that was tried.*{cut}", with_readings(12, 1255))


def test_omp14s_reading_of_the_anchovy_mean():
    # 0.85 × 0.889 × 300 × (0.7 + 0.3 × 2507.501 / 1380.28) = 282.235, and 282.260 with 1380.
    section = {
        **INPUTS_2008,
        "proportion_west": [0.5, 0.5],
        "published": {"anchovy_initial_tac_t": 282_235},
    }
    (warning,) = tacbook.calculate(year_file("omp14", section, 2016)).warnings
    assert "would be given with anchovy_mean: unrounded," in spaced(warning)
