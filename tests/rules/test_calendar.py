"""Advice for several years, seasons, and revisions under a procedure's own names."""

import csv
import json
import re
from pathlib import Path

import jsonschema
import pytest

import tacbook
from samples.herring import RULE, SURVEYS, herring_year, tac
from samples.herring_study import study
from samples.trials import mistakes, recalculated
from support.files import load_yaml, write
from support.programs import in_r, run
from support.reports import Report, chapter_words, spaced
from support.years import problems
from tacbook.publish.companions.workbook import workbook

EVERY = RULE.replace(
    "limits: [tac]",
    """  half: {means: Half of it, unit: kt, formula: tac / 2}
  bycatch: {means: Bycatch, unit: kt, formula: 0.01 * recent}
limits: [tac, half, bycatch]
every: {years: 3, from: 2031}""",
)


def held(year, more="  previous_tac_t: 72000\n  previous_bycatch_t: 7000\n"):
    write(EVERY, "herring.yml")
    text = f"year: {year}\nstatus: illustrative\nherring:\n  procedure: herring.yml\n{more}"
    return write(text, f"{year}.yml")


@pytest.mark.slow
def test_between_its_years_each_limit_is_last_years():
    for year in (2032, 2033, 2035):
        results = tacbook.calculate(held(year))
        assert results.limits["herring"] == {"tac": 72_000, "half": 36_000, "bycatch": 7000}
        assert results.warnings == []
    found = results.to_dict()["procedures"]["herring"]
    assert found["holds_until"] == 2036
    assert "set for 2034, and hold until the end of 2036" in found["notes"][0]
    assert in_r(results, "herring", [{"previous_tac_t": 10}])[0]["half"] == 5
    assert recalculated(workbook(results), [{}])[0]["herring_half_t"] == 36_000
    assert any("surveys" in each.place for each in problems(held(2034)))


def test_a_held_limit_that_nothing_gives_is_refused_by_name():
    (problem,) = problems(held(2032, "  previous_tac_t: 72000\n"))
    assert problem.place == "herring.previous_bycatch_t"
    assert "bycatch is held" in problem.message


@pytest.mark.slow
def test_the_records_serve_for_the_years_between():
    write(EVERY, "herring.yml")
    decision = "  decision: {exceptional_circumstances: true, reason: Low, limits: {tac_t: 60000}}"
    tacbook.archive(herring_year(more=decision))

    results = tacbook.calculate(held(2033, ""))
    assert results.limits["herring"] == {"tac": 60_000, "half": 36_000, "bycatch": 7000}
    assert "taken from record 2031/v1" in results.to_json()
    assert "record 2031/v1 has 7 000 t" in spaced(
        run("calc", held(2033, "  previous_bycatch_t: 7500")).stderr
    )
    assert "record 2031/v1 has 60 000 t" in spaced(
        run("calc", held(2033, "  previous_tac_t: 72000")).stderr
    )

    file, table, *_ = tacbook.new_year(2032, out="new/2032.yml")
    assert "TODO" not in table.read_text("utf-8")
    assert tacbook.calculate(file).limits["herring"]["bycatch"] == 7000
    # No file was made for 2032 or 2033.
    file, table, *_ = tacbook.new_year(2034)
    assert re.search(r"previous_tac_t: 60000 ", file.read_text("utf-8"))
    assert table.read_text("utf-8").endswith("2030,580000\n2031,TODO\n2032,TODO\n2033,TODO\n")

    report = Report(tacbook.archive(held(2033, "")).path / "data")
    assert "hold until the end of 2033" in report.pdf_pages[0]
    assert "Exceptional Circumstances" not in report.pdf_text
    Path("records/2031").rename("elsewhere")
    assert [each.passed for each in tacbook.verify("records")] == [True]
    Path("elsewhere").rename("records/2031")

    file, table, *_ = tacbook.new_year(2034, out="again/2034.yml")  # 2033 had no table
    write(table.read_text("utf-8").replace("TODO", "500000"), table)
    bridge = Report(tacbook.build(file)).html_text("herring-appendix")
    assert re.search("2031 60 000 t.*departure.*[+]12 000 t.*2034 50 000 t", bridge)


def rows_of(file, **options):
    tacbook.simulate(file, trajectories="paths.csv", **options)
    with Path("paths.csv").open(encoding="utf-8") as paths:
        return [row for row in csv.DictReader(paths) if row["simulation"] == "1"]


def test_a_study_holds_its_limits():
    file = study("", "simulations: 400", "simulations: 2")
    write(EVERY, "herring.yml")
    rows = rows_of(file)
    for name in ("tac", "half", "bycatch"):
        limits = [row[f"limit.{name}_t"] for row in rows]
        assert [limits.index(each) for each in limits] == [0, 0, 0, 3, 3, 3, 6, 6, 6, 9]
    surveys = [float(row["observed.surveys.biomass_t"]) for row in rows]
    assert float(rows[6]["limit.bycatch_t"]) == pytest.approx(sum(surveys[3:6]) / 300)


def season(typed="2031/32"):
    file = herring_year()
    write(re.sub(r"20(\d\d),", lambda m: f"20{m[1]}/{int(m[1]) + 1},", SURVEYS), "surveys.csv")
    return write(file.read_text("utf-8").replace("2031", typed), file)


@pytest.mark.slow
def test_a_season_starts_in_its_year():
    results = tacbook.calculate(season())
    found = results.to_dict()
    assert (found["year"], found["season"], tac("2031.yml")) == (2031, "2031/32", 72_000)
    said = chapter_words(results, "herring")
    assert "For 2031/32" in said("recommendation")
    assert "90 000 t in 2030/31" in said("recommendation")
    assert re.search("Herring TAC for 2030/31.*Season.*2028/29", said("data"))
    jsonschema.validate(load_yaml("2031.yml"), tacbook.year_file_schema())
    file, table, *_ = tacbook.new_year(2032, "2031.yml")
    assert "year: 2032/33" in file.read_text("utf-8")
    assert table.read_text("utf-8").endswith("2031/32,TODO\n")
    assert "is not a season" in problems(season("2031/33"))[0].message


STAGES = """title: a rule with two revisions
stages:
  spring: {means: the April revision}
  autumn: {means: the September revision}
inputs:
  previous_tac: {means: Last TAC, unit: t, carried_from: autumn_tac, initial_from: tac}
  early: {means: April survey, unit: t, stage: spring}
  late: {means: September survey, unit: t, stage: autumn}
equations:
  tac: {means: Initial TAC, unit: t, formula: 0.5 * previous_tac}
  spring_tac: {means: Spring TAC, unit: t, formula: announced(tac) + 0.01 * early}
  autumn_tac: {means: Final TAC, unit: t, formula: announced(spring_tac) + 0.02 * late}
limits:
  tac:
  spring_tac: {revises: tac}
  autumn_tac: {revises: spring_tac, stage: autumn}
notes:
  waiting: {stage: spring, note: Autumn is to come.}
"""
SPRING, AUTUMN = "  spring: {early_t: 100000}\n", "  autumn: {late_t: 200000}\n"


def staged(more="", rule=STAGES):
    write(rule, "rule.yml")
    return write(
        f"year: 2031\nstock:\n  procedure: rule.yml\n  previous_tac_t: 8000\n{more}", "2031.yml"
    )


def test_revisions_come_in_order():
    assert tacbook.calculate(staged()).limits["stock"] == {"tac": 4000}
    found = tacbook.calculate(staged(SPRING)).to_dict()["procedures"]["stock"]
    assert (found["limits"]["spring_tac"], found["notes"]) == (5000, ["Autumn is to come."])
    assert re.search(
        r"TODO .*known, 5000 t", tacbook.new_year(2032, "2031.yml")[0].read_text("utf-8")
    )
    results = tacbook.calculate(staged(SPRING + AUTUMN))
    assert results.limits["stock"] == {"tac": 4000, "spring_tac": 5000, "autumn_tac": 9000}
    assert in_r(results, "stock", [{"autumn.late_t": 100_000}])[0]["autumn_tac"] == 7000
    text = tacbook.new_year(2032, "2031.yml", out="next.yml")[0].read_text("utf-8")
    assert re.search(
        "previous_tac_t: 9000 .*# spring: .*April revision.*# autumn:", text, re.DOTALL
    )
    (problem, *_) = problems(staged(AUTUMN))
    assert (problem.line, "needs the revision before it" in problem.message) == (5, True)
    jsonschema.validate(load_yaml("rule.yml"), tacbook.procedure_file_schema())


def test_a_revision_starts_from_what_the_meeting_before_it_announced():
    decision = {
        "exceptional_circumstances": False,
        "reason": "Why",
        "limits": {"spring_tac_t": 4500},
    }
    file = staged(f"  spring: {json.dumps({'early_t': 100_000, 'decision': decision})}\n{AUTUMN}")
    found = tacbook.calculate(file).to_dict()["procedures"]["stock"]
    assert found["limits"]["autumn_tac"] == 8500
    assert [found["decision"][each] is None for each in ("initial", "spring", "autumn")] == [
        1,
        0,
        1,
    ]
    printed = spaced(run("calc", file).stdout)
    assert re.search("Initial Spring Final.* TAC 4 000 t 4 500 t 8 500 t", printed)
    assert "At the April revision the working group found" in printed
    assert "June" not in printed


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("stage: spring}", "stage: sprung}", "'sprung' is not a stage"),
        ("stage: spring}", "stage: june}", "'june' is not a stage"),
        ("spring_tac, stage: autumn", "spring_tac, stage: spring", "of an earlier stage"),
        ("{revises: tac}", "{revises: autumn_tac}", "of an earlier stage"),
        ("  autumn: {means", "  source: {means: x}\n  autumn: {means", "a key of every year file"),
    ],
)
def test_a_mistake_in_the_stages_is_refused(old, new, cause):
    problem = mistakes(STAGES.replace(old, new, 1))[0]
    assert problem.line
    assert cause in problem.message


def staged_study(months="stage_months: {spring: 3.5, autumn: 8}\n"):
    file = study(
        months,
        "catch: tac, month: 4",
        "catch: autumn_tac, month: 9",
        "surveys.biomass: {stock: herring, month: 10.5,",
        "spring.early: {stock: herring, month: 3}\n  autumn.late: {stock: herring, month: 8,",
    )
    staged()
    return file


def test_a_study_makes_each_revision_in_its_month():
    previous = 8000
    for row in rows_of(staged_study()):
        early, late = (float(row[f"input.{key}_t"]) for key in ("spring.early", "autumn.late"))
        previous = 0.5 * previous + 0.01 * early + 0.02 * late
        assert float(row["purse_seine.catch_t"]) == pytest.approx(previous)


@pytest.mark.parametrize(
    ("months", "cause"),
    [
        ("stage_months: {autumn: 8}", "needs the revision before it"),
        ("stage_months: {spring: 8, autumn: 4}", "comes before month 8"),
        ("stage_months: {spring: 3.5}", "needs stage_months.autumn"),
        ("stage_months: {spring: 3.5, autumn: 10}", "uses Autumn's limits in month 9"),
        ("stage_months: {spring: 2, autumn: 8}", "too late for the revision"),
        ("june_month: 7", "has no june revision"),
    ],
)
def test_a_studys_months_are_checked(months, cause):
    with pytest.raises(tacbook.InputError, match=cause):
        tacbook.simulate(staged_study(months))


def test_held_limits_stay_at_their_last_revision():
    rule = STAGES + "every: {years: 2, from: 2030}"
    assert set(tacbook.calculate(staged(rule=rule)).limits["stock"].values()) == {8000}
    assert "previous_tac_t: 8000 " in tacbook.new_year(2032, "2031.yml")[0].read_text("utf-8")
    assert "are held" in problems(staged(SPRING, rule))[0].message


def test_a_limit_that_is_set_before_its_input_is_given_gets_a_warning():
    rule = """title: t
stages: {spring: {means: the spring revision}}
inputs: {x: {means: X}, late: {means: Late, stage: spring}}
equations: {a: {means: A, formula: x}, b: {means: B, formula: a + late}}
limits: {a: , b: %s}
"""
    (warning,) = tacbook.check_procedure(write(rule % "", "rule.yml"))
    assert "uses spring.late; under limits, give it revises:" in warning
    assert tacbook.check_procedure(write(rule % "{revises: a}", "rule.yml")) == []
