"""A large family, a comparison and a season are each named once, and as a reader names them."""

import json

import pytest

import tacbook
from support.files import write
from support.reports import chapter, words
from support.years import year_file
from tacbook.omps.chapters import chapter_for
from tacbook.report.elements.blocks import Figure, Paragraph, Passage, Together
from tacbook.report.paper.appendix import appendix_blocks
from tacbook.report.paper.data import data_blocks
from tacbook.report.recommendation import data, evidence
from tacbook.report.recommendation.control_rule_figures import figures_to_draw
from tacbook.rules.notes.gathering import notes_of

# Every rule and value here is illustrative.
MEAN_LENGTH = "total(len * numbers[Y-1], length) / total(numbers[Y-1], length)"


def chapter_of(rule, section, year=2031):
    write(json.dumps({"title": "the rule", "limits": ["tac"], **rule}), "rule.yml")
    path = year_file("fish", {"procedure": "rule.yml", **section}, year)
    return chapter_for(tacbook.calculate(path), "fish")


def by_length(formula=MEAN_LENGTH, count=60, years=(2030,), **steps):
    lengths = list(range(100, 100 + 10 * count, 10))
    rows = [f"{year},{length},{length}" for year in years for length in lengths]
    write("\n".join(["year,length,numbers", *rows]), "lengths.csv")
    values = dict(zip(lengths, lengths, strict=True))
    rule = {
        "dimensions": {"length": lengths},
        "tables": {"lengths": {"numbers": {"means": "Numbers", "by": "length"}}},
        "parameters": {"len": {"means": "Midpoint", "by": "length", "value": values}},
        "equations": {**steps, "tac": {"means": "TAC", "unit": "t", "formula": formula}},
    }
    return chapter_of(rule, {"lengths": "lengths.csv"})


def is_symbols(block):
    return isinstance(block, Paragraph) and block.words.startswith("Symbols:")


def test_a_large_family_is_named_once_and_no_member_is_drawn():
    fish = by_length()
    stated = next(each for each in appendix_blocks(fish.calc) if isinstance(each, Together))
    symbols = stated.blocks[-1].words
    assert symbols.count(";") == 1
    assert ", midpoint for each length; " in symbols
    assert symbols.endswith(", numbers for each length.")
    sentence = "The procedure uses the numbers for each length, for 2030."
    assert words(Passage(data_blocks(fish.calc))) == sentence
    assert words(fish.control_rule()).startswith("No one value sums up the data for 2031")
    assert not any(isinstance(block, Figure) for block in fish.control_rule().paper)
    assert list(evidence.used_series_figures(fish.calc)) == []  # each has one point


def test_a_few_members_keep_their_values_in_one_bracket():
    assert "midpoint (110: 110)" in words(Passage(appendix_blocks(by_length(count=3).calc)))


def test_a_limit_is_drawn_against_the_step_that_pools_a_family():
    fish = by_length("2 * size", count=8, size={"means": "Mean length", "formula": MEAN_LENGTH})
    ((panel,),) = (figure.panels for figure in figures_to_draw(fish.calc))
    assert panel.against.id == "size"


def test_each_part_of_a_long_table_says_what_it_holds():
    formula = "total(len * mean(numbers, Y-7, Y-1), length) / 1000"
    fish = by_length(formula, count=12, years=range(2024, 2031))
    captions = [table.caption for table in data.series_tables(fish.calc)]
    assert captions == ["The series from 2024 to 2029.", "The series for 2030."]
    (figure,) = evidence.used_series_figures(fish.calc)
    assert figure.caption.startswith("The first 10 of the 12 series")


@pytest.mark.parametrize("name", ["2008", "2021"])
def test_symbols_stay_on_the_page_of_their_equation(name):
    (calculation,) = tacbook.calculate(name).calculations.values()
    blocks = list(appendix_blocks(calculation))
    assert not any(map(is_symbols, blocks))
    kept = [each for each in blocks if isinstance(each, Together) and is_symbols(each.blocks[-1])]
    assert kept
    assert all(each.is_short for each in kept)


@pytest.mark.parametrize("index", [1, 1.0000001])
def test_a_worked_percentage_is_not_padded(index):
    equations = {
        "cut": {"means": "Cut", "unit": "%", "formula": "5 * index"},
        "tac": {"means": "TAC", "unit": "t", "formula": "1000 - 10 * cut"},
    }
    rule = {"inputs": {"index": {"means": "Index"}}, "equations": equations}
    blocks = appendix_blocks(chapter_of(rule, {"index": index}).calc)
    assert r"= 5\%" in " ".join(block.markdown() for block in blocks)


def test_a_yearly_step_and_the_intervals_go_by_season():
    seasons = ["2022/23,9", "2023/24,9", "2024/25,2", "2025/26,9"]
    write("\n".join(["year,index", *seasons]), "survey.csv")
    rule = {
        "tables": {"survey": {"index": {"means": "Index"}}},
        "equations": {
            "twice": {"means": "Doubled index", "each_year": True, "formula": "2 * index"},
            "tac": {"means": "TAC", "unit": "t", "formula": "100 * twice[Y-1]"},
        },
        "projections": {"index": {"intervals": {year: [1, 3] for year in range(2022, 2026)}}},
    }
    fish = chapter_of(rule, {"survey": "survey.csv"}, "2026/27")
    assert "Doubled index for 2025/26" in map(fish.calc.wording.meaning, fish.calc.steps)
    notes = " ".join(note.message for note in notes_of(fish.calc))
    assert "the value for 2025/26 is above" in notes
    assert "intervals since 2022/23" in notes
    assert "interval in 2022/23 and 2023/24" in notes
    passage = fish.exceptional_circumstances()
    assert "above in 2022/23, 2023/24 and 2025/26" in words(Passage(passage.paper))


def test_a_departure_below_a_threshold_gives_the_comparison_once():
    limits = {"sardine_initial_tac_t": 74_130}
    section = {
        "sardine_biomass_t": 283_655,
        "anchovy_biomass_t": 3_363_952,
        "previous_sardine_tac_t": 94_397,
        "previous_anchovy_tac_t": 212_111,
        "proportion_west": [0.4, 0.55],
        "decision": {"exceptional_circumstances": True, "reason": "Invented.", "limits": limits},
    }
    january = chapter("omp14", section, 2016)
    comments = january.comments()
    for said in (words(comments), words(Passage(comments.paper))):
        assert said.count("283 655 t") == said.count("300 000 t") == 1
        assert "77 399 t (Exceptional Circumstances)" in said
    assert words(Passage(map(Paragraph, january.reasons()))).count("283 655 t") <= 1
