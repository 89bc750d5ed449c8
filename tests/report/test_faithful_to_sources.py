"""What the paper says of each rule goes no further than its source. The data are invented."""

import pytest

import tacbook
from samples.sections import MANY_ANCHOVY_RECRUITS, hake
from support.files import ROOT, write
from support.reports import chapter, words
from support.years import INPUTS_2008, year_file
from tacbook.omps.chapters import chapter_for
from tacbook.report.elements.blocks import Passage
from tacbook.report.paper import limits

# OMP.17 gives 0.5 × 90 × ((225 / 300 − 0.25) / 0.75)² = 20 kt, and OMP.18 at most 2.2 times that.
LOW = {
    "sardine_biomass_t": 225_000,
    "anchovy_biomass_t": 400_000,
    "previous_sardine_tac_t": 150_000,
    "previous_anchovy_tac_t": 170_000,
    "proportion_west": [0.4, 0.6],
}


def in_paper(passage):
    return words(Passage(passage.paper))


def opening(section):
    return words(Passage([limits.opening(tacbook.calculate(year_file("omp14", section, 2016)))]))


def gallery(name):
    results = tacbook.calculate(ROOT / "params" / f"gallery-{name}.yml")
    return chapter_for(results, next(iter(results.calculations)))


def test_only_the_new_small_tabs_are_called_pools():
    said = in_paper(chapter("omp14", LOW, 2016).recommendation())
    assert "The relatively small TABs that OMP-14 introduced" in said and "Each bycatch" not in said


def test_january_gives_the_part_issued_and_junes_range():
    assert "in full, is 40 000 t, the initial directed sardine TAC is 20 000 t" in opening(LOW)
    said = in_paper(chapter("omp14", LOW, 2016).comments())
    assert "June’s final TAC between 20 000 t and 44 000 t." in said
    assert "8 000 t to 12 000 t of the TAC issued in January. The tonnages for the" in said


def test_a_tac_that_is_issued_in_full_is_given_once():
    section = {**LOW, "sardine_biomass_t": 2_000_000}
    assert opening(section).count("sardine") == 1
    assert "whole year" not in in_paper(chapter("omp14", section, 2016).comments())


def test_june_names_its_meeting_and_the_subject_of_what_it_overtook():
    section = {**LOW, "sardine_biomass_t": 2_000_000, "june": MANY_ANCHOVY_RECRUITS}
    assert "under OMP-14, at the mid-year revision, the" in opening(section)
    assert "Anchovy in January. November" in in_paper(chapter("omp14", section, 2016).comments())


@pytest.mark.parametrize("typed", [{"critical_biomass_t": 700_000}, {}])
def test_as_specified_owns_up_to_a_value_that_the_specification_leaves_open(typed):
    section = {
        "anchovy_biomass_t": 459_179 if typed else 2_000_000,
        "previous_anchovy_tac_t": 131_470,
        "parameters": {"alpha": 0.6, **typed},
    }
    results = tacbook.calculate(year_file("anchovy2021", section, 2021))
    said = words(Passage([limits.opening(results)]))
    caveat = "with the critical biomass at 700 000 t, which the specification leaves undecided."
    assert (caveat in said) == bool(typed)


def test_omp08_says_what_moved_the_catch_and_why_it_cites_omp14():
    said = in_paper(chapter("omp08", INPUTS_2008).recommendation())
    assert "The correction moves about 3 000 t" in said
    assert "Table 1 in de Moor and Butterworth (2014)" in said


def test_a_series_is_counted_once_and_its_run_is_set_beside_the_count_by_chance():
    # One CPUE is below its intervals from 2017 to 2020, both by year and as a mean.
    said = in_paper(chapter("hake2018", hake(1.44, 1.82), 2022).exceptional_circumstances())
    assert "Of the 8 series that can be compared for their latest year (2020 or 2021), 1 is" in said
    assert "The count by chance is only a guide" in said
    assert "on one side is of 4 years, in M. capensis south coast CPUE." in said


def test_the_bycatch_is_to_the_end_of_november_even_after_a_departure():
    section = {
        "only": "pucl",
        "series": {2016: {"bycatch_t": 4302}, 2017: {"bycatch_t": 3000}},
        "decision": {
            "exceptional_circumstances": True,
            "reason": "Invented.",
            "limits": {"pucl_t": 4000},
        },
    }
    said = in_paper(chapter("horse_mackerel2014", section, 2018).comments())
    assert said.count("3 000 t up to the end of November 2017") == 1


@pytest.mark.parametrize("name", ["area", "buffer", "fitted", "ratio", "smoothed", "stepped"])
def test_a_gallery_rules_paper_says_that_its_values_are_illustrative(name):
    assert "illustrative" in in_paper(gallery(name).recommendation())


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("ratio", "the stability clause does not alter it."),
        ("smoothed", "is 49 084 t. A harvest rate of 12% puts the TAC at 5 890 t"),
        ("fitted", "catch is 12 825 t, or 75% of the overfishing limit"),
    ],
)
def test_a_gallery_rule_explains_its_limit(name, sentence):
    assert sentence in in_paper(gallery(name).comments())


def test_a_case_that_several_areas_took_has_its_condition():
    section = {
        "procedure": "area-rule.yml",
        "previous_tac_north_t": 235,
        "previous_tac_west_t": 900,
        "previous_tac_south_t": 460,
        "catch_rates": "rates.csv",
    }
    write("year,area,cpue\n2025,north,1.2\n2025,west,1.2\n2025,south,2.4\n", "rates.csv")
    write((ROOT / "params" / "gallery" / "area-rule.yml").read_text("utf-8"), "area-rule.yml")
    said = in_paper(chapter("lobster", section, 2026).calculation())
    condition = said.partition("TAC, north/west coast, since ")[2].partition("$ ")[0]
    assert "area" in condition and "< c" in condition
    assert "smallest change that is made (0.05)" in said.partition("worked")[0]


def departing(**limits):
    return {"exceptional_circumstances": True, "reason": "Invented.", "limits": limits}


def test_a_tab_that_the_groups_final_tac_leaves_behind_is_pointed_out():
    june = {**MANY_ANCHOVY_RECRUITS, "decision": departing(sardine_final_tac_t=120_000)}
    said = in_paper(chapter("omp14", {**LOW, "june": june}, 2016).comments())
    assert "The same share of the working group’s final TAC would be 8 400 t" in said  # 7%


def test_the_tabs_are_not_said_to_ignore_a_figure_on_which_they_do_not_rest():
    section = {**LOW, "decision": departing(sardine_initial_tac_t=25_000)}
    assert "Those shares" not in in_paper(chapter("omp14", section, 2016).comments())
    section["readings"] = {"small_tab_base": "initial"}
    assert "Those shares" in in_paper(chapter("omp14", section, 2016).comments())


def test_a_figure_that_one_bound_gave_before_another_is_not_called_the_formulas():
    write(
        """title: two bounds
inputs: {biomass: {means: Biomass, unit: t}}
equations:
  steady: {means: Steady TAC, unit: t, formula: 0.1 * biomass, at_least: {floor: 900}}
  tac: {means: TAC, unit: t, formula: steady, at_most: {cap: 800}}
limits: [tac]
""",
        "two.yml",
    )
    said = in_paper(chapter("cod", {"procedure": "two.yml", "biomass_t": 5000}, 2030).comments())
    assert "gives 500 t, which the floor raises to 900 t, but the cap allows no more than" in said


@pytest.mark.parametrize(("cap", "is_said"), [(100_000, True), (160_000, False)])
def test_a_cap_that_overrides_the_limit_on_a_decrease_is_said_to(cap, is_said):
    section = {**hake(), "previous_tac_t": 150_000, "parameters": {"maximum_tac_t": cap}}
    assert ("overrides it" in in_paper(chapter("hake2018", section, 2022).comments())) == is_said
