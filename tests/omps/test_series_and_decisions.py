"""Missing and bad values in the series, the notes that follow, and the working group's decision."""

import pytest

import tacbook
from samples import sections
from support.files import table_text, write
from support.reports import chapter, spaced, words
from support.years import outcome, problems, steps, year_file


def notes(procedure, section, year):
    return spaced(" ".join(outcome(procedure, section, year)["notes"]))


def changed(section, table, years, **cells):
    for year in years:
        section[table][year].update(cells)
    return section


def test_2019_shows_the_published_surveys_and_the_fixed_tac():
    result = tacbook.calculate("2019").to_dict()["procedures"]["hake2018"]
    values = {step["id"]: round(step["value"], 5) for step in result["steps"]}
    # (312.876 + 319.024) / 2 over (380.185 + 405.865 + 136.260) / 3, and 94.177 / 21.054
    assert (values["j_survey_paradoxus_west"], values["j_survey_paradoxus_south"]) == (
        1.02769,
        4.47312,
    )
    assert "j_paradoxus" not in values
    assert result["limits"] == {"tac": 146431}
    assert "The south coast survey has only 2011 in its baseline" in " ".join(result["notes"])


def test_a_fixed_year_needs_no_inputs():
    result = outcome("hake2018", {}, 2020)
    assert (result["limits"], result["notes"]) == ({"tac": 146431}, [])


@pytest.mark.parametrize(
    ("section", "file", "place", "message"),
    [
        (
            changed(sections.hake(), "cpue", [2019], capensis_west=None),
            "year-cpue.csv",
            "year 2019, column capensis_west",
            "is missing",
        ),
        (
            changed(sections.hake(), "cpue", [2010, 2011, 2012], paradoxus_south=0),
            "year-cpue.csv",
            "year 2010, column paradoxus_south",
            "baseline for 2010–2012 is zero",
        ),
        (
            changed(sections.hake(), "surveys", [2011, 2012, 2013], capensis_west_t=None),
            "year-surveys.csv",
            "year 2011, column capensis_west_t",
            "baseline has no survey",
        ),
        (
            changed(sections.hake(), "surveys", [2020], vessel_west="Nansen"),
            "year-surveys.csv",
            "year 2020, column vessel_west",
            "'Nansen' is unknown",
        ),
        (
            changed(sections.hake(), "surveys", [2019], vessel_south=None),
            "year-surveys.csv",
            "year 2019, column vessel_south",
            "must name its vessel",
        ),
        (
            changed(sections.hake(), "surveys", [2021], capensis_west_t="TODO"),
            "year-surveys.csv",
            "year 2021, column capensis_west_t",
            "is still TODO",
        ),
        (sections.hake(cpue="nowhere.csv"), "year.yml", "hake2018.cpue", "there is no file"),
    ],
)
def test_a_bad_series_is_named_by_file_year_and_column(section, file, place, message):
    (problem,) = problems(year_file("hake2018", section, 2022))
    assert (problem.file, problem.place) == (file, place)
    assert message in problem.message


def test_a_year_given_twice_is_refused():
    write(table_text(sections.hake()["cpue"]) + "2011,1,1,1,1\n", "cpue.csv")
    (problem,) = problems(year_file("hake2018", sections.hake(cpue="cpue.csv"), 2022))
    assert str(problem) == "cpue.csv, line 14: column year: 2011 is given twice (first on line 3)"


def test_a_misspelt_survey_column_is_not_taken_for_missed_surveys():
    write(table_text(sections.horse_mackerel()["series"]).replace("survey_t", "survy_t"), "s.csv")
    (problem,) = problems(
        year_file("horse_mackerel2014", sections.horse_mackerel(series="s.csv"), 2018)
    )
    assert problem.message == "is not in the header; is 'survy_t' meant for it?"


def test_half_a_june_section_names_all_that_is_missing():
    section = {**sections.NOVEMBER, "june": {"anchovy_recruits_bn": 100, "survey_ratio": 0.1}}
    missing = {problem.place for problem in problems(year_file("omp14", section, 2016))}
    assert missing == {f"omp14.june.{key}" for key in sections.JUNE.keys() - section["june"].keys()}


@pytest.mark.parametrize(("value", "index"), [(None, 1), ("NA", 1), ("-", 1), (0, 2 / 3)])
def test_a_blank_survey_is_missing_but_zero_is_a_value(value, index):
    section = changed(sections.hake(), "surveys", [2021], paradoxus_west_t=value)
    assert steps("hake2018", section, 2022)["j_survey_paradoxus_west"]["value"] == pytest.approx(
        index
    )


def test_three_missed_surveys_start_a_review():
    section = changed(sections.hake(), "surveys", [2019, 2020, 2021], capensis_south_t=None)
    assert "An OMP review must begin" in notes("hake2018", section, 2022)
    assert "review" not in notes("hake2018", sections.hake(), 2022)


@pytest.mark.parametrize(("capensis", "flagged"), [(0.599, True), (0.6, False)])
def test_a_low_capensis_index_is_flagged(capensis, flagged):
    assert ("below its threshold" in notes("hake2018", sections.hake(1, capensis), 2022)) == flagged


def test_later_rows_change_nothing():
    longer = changed(
        sections.hake(last=2025), "surveys", [2024], vessel_west="?", capensis_west_t=9e9
    )
    longer["cpue"][2021]["capensis_west"] = 1e6
    assert outcome("hake2018", longer, 2022) == outcome("hake2018", sections.hake(), 2022)


def test_the_evidence_follows_tables_e1_and_e2():
    # In 2021 the intervals are 129.1–856.1 kt for M. paradoxus west, and 0.08–0.38 for the share.
    shares = {2021: {"west": 0.39, "south": 0.42}}
    section = changed(
        sections.hake(capensis_share=shares), "surveys", [2021], paradoxus_west_t=104_000
    )
    assert "west coast survey: the value for 2021 is below" in notes("hake2018", section, 2022)
    calibrated = changed(section, "surveys", [2021], vessel_west="Andromeda")
    found = notes("hake2018", calibrated, 2022)
    assert "west coast survey: the value" not in found
    assert "west coast offshore catch: the value for 2021 is above" in found
    assert "south coast offshore catch" not in found


def test_a_year_beyond_the_tables_has_no_bounds():
    evidence = words(
        chapter("hake2018", sections.hake(last=2024), 2025).exceptional_circumstances()
    )
    assert "There are no bounds for 2023 or 2024" in evidence
    assert (
        "assessment next falls due in 2026, and the four-yearly review fell due in 2022" in evidence
    )


def test_horse_mackerel_says_where_the_tac_is_unchanged():
    comments = words(chapter("horse_mackerel2014", sections.horse_mackerel(0.9), 2018).comments())
    assert "falls by 6.2%" in comments  # 37 529.4 / 40 000
    assert "unchanged at an index of 0.942" in comments


def test_the_pucl_alone_needs_only_bycatch():
    section = {"only": "pucl", "series": {2016: {"bycatch_t": 9000}, 2017: {"bycatch_t": 7000}}}
    assert outcome("horse_mackerel2014", section, 2018)["limits"] == {"pucl": 0}
    assert "The PUCL is set to zero" in notes("horse_mackerel2014", section, 2018)


@pytest.mark.parametrize(
    ("june", "note"),
    [
        ({"anchovy_catch_age0_bn": 60}, "OMP.20 is negative"),
        ({"anchovy_catch_age1_bn": 40}, "OMP.21 is negative"),
    ],
)
def test_negative_terms_in_the_projection_are_noted(june, note):
    assert note in notes("omp14", sections.omp14(june), 2016)


def decision(**limits):
    return {
        "exceptional_circumstances": True,
        "reason": "The survey was cut short.",
        "limits": limits,
    }


@pytest.mark.slow
def test_a_decision_stands_beside_the_omps_limits():
    section = {**sections.NOVEMBER, "decision": decision(sardine_tac_kt=80)}
    result = outcome("omp14", section, 2016)
    assert result["limits"] == outcome("omp14", sections.NOVEMBER, 2016)["limits"]
    assert result["decision"] == decision(sardine_tac=80_000)
    shown = words(chapter("omp14", section, 2016).recommendation())
    assert "116 250 t | 80 000 t | −36 250 t" in shown


def test_june_has_its_own_decision():
    june = {"decision": decision(anchovy_final_tac_t=210_000)}
    found = outcome("omp14", sections.omp14(june, decision=decision(anchovy_tab_t=400)), 2016)[
        "decision"
    ]
    assert found["limits"] == {"anchovy_tab": 400, "anchovy_final_tac": 210_000}
    assert found["june"]["limits"] == {"anchovy_final_tac": 210_000}


def test_above_the_buffer_zone_june_keeps_the_sardine_tac_that_was_decided():
    section = sections.omp14(sardine_biomass_t=900_000, decision=decision(sardine_tac_t=80_000))
    assert outcome("omp14", section, 2016)["limits"]["sardine_final_tac"] == 80_000


def test_june_never_takes_back_an_announced_anchovy_tac():
    section = sections.omp14(
        {"anchovy_recruits_bn": 500}, decision=decision(anchovy_initial_tac_t=480_000)
    )
    assert outcome("omp14", section, 2016)["limits"]["anchovy_final_tac"] == 480_000


@pytest.mark.parametrize(
    ("given", "place"),
    [
        ({"reason": "x"}, "exceptional_circumstances"),
        ({"exceptional_circumstances": True}, "reason"),
        (decision(sardine_tac=1), "limits.sardine_tac"),
        (decision(sardine_tac_t=-1), "limits.sardine_tac_t"),
        (decision(sardine_west_min_t=1), "limits.sardine_west_min_t"),
        (decision(anchovy_final_tac_t=1), "limits.anchovy_final_tac_t"),
    ],
)
def test_a_bad_decision_is_refused(given, place):
    (problem,) = problems(year_file("omp14", {**sections.NOVEMBER, "decision": given}, 2016))
    assert problem.place == f"omp14.decision.{place}"


def test_the_mid_year_table_shows_what_was_announced_and_what_stands():
    june = {"decision": decision(anchovy_final_tac_t=210_000)}
    section = sections.omp14(
        june,
        sardine_biomass_t=1_200_000,
        proportion_west=[0.5, 0.5],
        decision=decision(sardine_tac_t=60_000),
    )
    made = chapter("omp14", section, 2016)
    table = words(made.recommendation())
    assert "Directed sardine TAC | 60 000 t | 60 000 t | | 200 000 t" in table
    assert "215 588 t | 210 000 t | 300 000 t | −90 000 t" in table
    west = "at least 40% of the TAC issued (in January, from the working group’s figure)"
    assert f"{west} | 24 000 t | 24 000 t" in table
    assert "leaves the sardine TAC at 60 000 t" in spaced(" ".join(made.reasons()))


@pytest.mark.parametrize(
    ("section", "warning"),
    [
        (sections.omp14({"survey_ratio": 5}), "is it in per cent?"),
        (
            sections.omp14(decision=decision(anchovy_initial_tac_t=150)),
            "150 t is unlikely",
        ),
        (sections.omp14(parameters={"sardine_tier_t": 255}), "255 t is unlikely"),
        (
            sections.omp14(decision=decision(small_sardine_tab_anchovy_initial_t=40_000)),
            "below the 40 000 t that stood in January",
        ),
    ],
)
def test_a_likely_slip_gets_a_warning(section, warning):
    assert warning in notes("omp14", section, 2016)


def test_in_a_fixed_year_an_absent_column_is_not_three_missed_surveys():
    surveys = {year: {"capensis_west_t": 90_000} for year in (2011, 2017)}
    assert "review" not in notes("hake2018", {"surveys": surveys}, 2019)


def test_a_zero_baseline_is_refused_even_in_a_fixed_year():
    surveys = {2011: {"capensis_west_t": 0}, 2017: {"capensis_west_t": 90_000}}
    (problem,) = problems(year_file("hake2018", {"surveys": surveys}, 2019))
    assert "baseline for 2011–2013 is zero" in problem.message


def test_a_table_with_none_of_its_columns_is_refused():
    section = sections.hake(capensis_share={2021: {"west_coast": 0.9}})
    (problem,) = problems(year_file("hake2018", section, 2022))
    assert "has none of the columns expected beside year: west, south" in problem.message


@pytest.mark.parametrize(
    ("limits", "warned"),
    [
        ({"sardine_tac_t": 100_000}, True),
        ({"sardine_initial_tac_t": 400_000}, True),
        ({"sardine_tac_t": 100_000, "sardine_initial_tac_t": 80_000}, False),
    ],
)
def test_a_decision_that_puts_the_initial_tac_above_the_full_one_is_warned_of(limits, warned):
    decision = {"exceptional_circumstances": True, "reason": "x", "limits": limits}
    section = {**sections.NOVEMBER, "sardine_biomass_t": 550_000, "decision": decision}
    assert ("is above the full TAC" in notes("omp14", section, 2016)) == warned


@pytest.mark.parametrize("key", [key for key in sections.JUNE if key.endswith("_bn")])
def test_millions_typed_for_billions_are_warned_of(key):
    assert "unit is billion" not in notes("omp14", sections.omp14(), 2016)
    assert "unit is billion" in notes(
        "omp14", sections.omp14({key: sections.JUNE[key] * 1000}), 2016
    )


def test_a_series_value_that_is_set_is_checked_like_a_typed_one():
    results = tacbook.calculate(year_file("hake2018", sections.hake(), 2022))
    slipped = results.what_if({"hake2018.surveys.paradoxus_west_kt.2021": 100_000})
    assert "is unlikely" not in " ".join(results.warnings)
    assert "is unlikely" in " ".join(slipped.warnings)


@pytest.mark.parametrize(("typed", "warned"), [(2201, True), (2030, True), (2023, False)])
def test_a_row_far_in_the_future_is_warned_of(typed, warned):
    section = sections.hake()
    section["surveys"][typed] = section["surveys"].pop(2021)
    assert (f"the row for {typed} is ignored" in notes("hake2018", section, 2022)) == warned
