"""LibreOffice recalculates the workbook from nothing, and must agree with tacbook."""

import io
import math
import re
from pathlib import Path

import openpyxl
import pytest

import tacbook
from samples import sections, trials
from samples.herring import herring_year
from support.files import ROOT, load_yaml, write
from support.programs import libreoffice
from support.workbooks import edited, named_cells, recalculated
from support.years import BUILT_IN, INPUTS_2008, every_step, year_file
from tacbook.equations import Input, Parameter, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.publish.companions.workbook import workbook


def name_of(procedure, quantity):
    in_tonnes = isinstance(quantity, Input) and quantity.unit.is_mass
    ending = "_t" if in_tonnes else "_kt" if quantity.unit.symbol == "kt" else ""
    return f"{procedure}_{quantity.id.replace('.', '_')}{ending}"


def labels_in(expr):
    if isinstance(expr, nodes.Labelled):
        yield expr.label
    if isinstance(expr, nodes.Cases):
        yield from (case.label for case in expr.cases if case.label)
    for part in expr.parts():
        yield from labels_in(part)


def shape(calculation):
    """What the formulas depend on. Cases of one shape differ only in their cells."""
    section = calculation.section
    names = frozenset(each.id for each in calculation.rule.reachable)
    return section.year, names, str(section.readings), section.columns, tuple(calculation.limits)


@pytest.mark.slow
@pytest.mark.parametrize("procedure", BUILT_IN)
def test_typing_in_any_worked_case_gives_tacbooks_value_on_every_step(procedure):
    cases = [c for c in load_yaml(ROOT / "tests" / "cases" / f"{procedure}.yml") if "limits" in c]
    first_of_shape, files, calculations = {}, [], []
    for number, case in enumerate(cases):
        results = tacbook.calculate(year_file(procedure, case["section"], case["year"]))
        calculation = results.calculations[procedure]
        if shape(calculation) not in first_of_shape:
            first_of_shape[shape(calculation)] = workbook(results)
        values = {
            name_of(procedure, each): (
                (calculation.reported(each) if isinstance(each, Input) else calculation.value(each))
                if calculation.is_given(each)
                else None
            )
            for each in trace.quantities_used([*calculation.rule.reachable, *calculation.steps])
            if isinstance(each, Input | Parameter)
        }
        content = first_of_shape[shape(calculation)]
        names = openpyxl.load_workbook(io.BytesIO(content), read_only=True).defined_names
        files.append(
            edited(content, {n: v for n, v in values.items() if n in names}, f"{number}.xlsx")
        )
        calculations.append(calculation)

    taken = set()
    for case, calculation, book in zip(cases, calculations, recalculated(files), strict=True):
        cells = named_cells(book)
        for step in (each for each in calculation.rule.reachable if isinstance(each, Step)):
            value = calculation.value(step)
            expected = pytest.approx(value, rel=1e-9, abs=1e-12) if math.isfinite(value) else "n/a"
            assert cells[name_of(procedure, step)].value == expected, (case["name"], step.id)
        for name, value in case["limits"].items():
            assert cells[f"{procedure}_{name}_t"].value == pytest.approx(
                value, abs=case["tolerance_t"]
            )
        taken |= {label for step in calculation.steps for label in calculation.applied(step)}
    assert taken >= {label for step in every_step(procedure) for label in labels_in(step.formula)}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["2008", "2019", "2021", "example"])
def test_the_saved_values_are_those_of_a_recalculation_but_no_check_is_saved(name):
    content = workbook(tacbook.calculate(name))
    cached = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
    (fresh,) = recalculated([edited(content, {}, "book.xlsx")])
    checks = []
    for sheet in cached:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            value = fresh[sheet.title][cell.coordinate].value
            if value in ("agrees", "differs"):
                checks.append((cell.value, value))
            elif cell.data_type == "n" and cell.value:
                assert value == pytest.approx(cell.value, rel=1e-9), cell.coordinate
            else:
                assert value == cell.value, cell.coordinate
    assert set(checks) == {("not run", "agrees")}


@pytest.mark.slow
def test_the_workbook_never_makes_a_limit_of_bad_or_missing_values():
    hake = year_file("hake2018", sections.hake(), 2022, "hake.yml")
    normal = year_file("omp14", sections.omp14({"sardine_recruits_bn": 1}), 2016, "june.yml")
    horse = year_file("horse_mackerel2014", sections.horse_mackerel(), 2018, "horse.yml")
    trials = [
        ("2008", "omp08_sardine_tac_t", {"omp08_sardine_biomass_t": 249_999}, "outside range"),
        ("2008", "omp08_sardine_tac_t", {"omp08_previous_sardine_tac_t": None}, "check inputs"),
        ("2008", "omp08_sardine_tac_t", {"omp08_anchovy_biomass_t": "2 507 501"}, "check inputs"),
        ("2008", "omp08_sardine_tac_t", {"omp08_anchovy_biomass_t": 2507.501 / 10}, "check inputs"),
        ("2008", "omp08_sardine_tac_t", {"omp08_p": 1.5}, "check inputs"),
        (
            "2021",
            "anchovy2021_anchovy_initial_tac_t",
            {"anchovy2021_anchovy_biomass_t": 1.2e6},
            "input needed",
        ),
        (
            "2021",
            "anchovy2021_anchovy_initial_tac_t",
            {"anchovy2021_anchovy_biomass_t": 5e5},
            "input needed",
        ),
        (
            normal,
            "omp14_sardine_final_tac_t",
            {"omp14_june_sardine_recruits_bn": None},
            "input needed",
        ),
        (hake, "hake2018_tac_t", {"hake2018_cpue_capensis_west_2019": None}, "check inputs"),
        (hake, "hake2018_tac_t", {"hake2018_previous_tac_t": None}, "input needed"),
        (hake, "hake2018_tac_t", {"hake2018_surveys_vessel_west_2020": None}, "outside range"),
        (
            hake,
            "hake2018_tac_t",
            {"hake2018_surveys_capensis_west_2021_t": "missed"},
            "check inputs",
        ),
        (
            horse,
            "horse_mackerel2014_pucl_t",
            {"horse_mackerel2014_series_bycatch_2017_t": None},
            "check inputs",
        ),
    ]
    files = [
        edited(workbook(tacbook.calculate(t[0])), t[2], f"{i}.xlsx") for i, t in enumerate(trials)
    ]
    found = [
        named_cells(book)[t[1]].value for book, t in zip(recalculated(files), trials, strict=True)
    ]
    assert found == [trial[3] for trial in trials]


def test_the_check_column_can_fail():
    content = workbook(tacbook.calculate("2008"))
    (book,) = recalculated([edited(content, {"omp08_sardine_biomass_t": 260_686}, "book.xlsx")])
    assert named_cells(book)["omp08_sardine_tac_t"].offset(column=3).value == "differs"


def test_half_a_tonne_is_shown_rounded_up():
    # 0.75 × 300 002 = 225 001.5 and 0.8 × 162 435.625 = 129 948.5
    changes = {"previous_anchovy_tac_t": 300_002, "previous_sardine_tac_t": 162_435.625}
    results = tacbook.calculate(
        year_file("omp08", {**INPUTS_2008, **changes, "sardine_biomass_t": 9e5})
    )
    files = [write(workbook(results), "cached.xlsx"), edited(workbook(results), {}, "fresh.xlsx")]
    for path in libreoffice(files, "csv:Text - txt - csv (StarCalc):44,34,76", "shown"):
        shown = re.findall(r"TAC,A\.\d,([\d ]+),t", Path(path).read_text("utf-8"))
        assert [each.strip() for each in shown] == ["129 949", "225 002"]


@pytest.mark.parametrize(
    ("section", "start"),
    [
        *((each, f"_{each}_") for each in ("c1", "r2", "r1c1", "rc3", "r2d2")),
        *((each, f"{each}_") for each in ("c", "rc", "b1", "cod1", "r0", "c20000")),
    ],
)
def test_no_name_starts_as_a_row_or_a_column_does(section, start):
    year = write(herring_year().read_text("utf-8").replace("herring:", f"{section}:"))
    book = openpyxl.load_workbook(io.BytesIO(workbook(tacbook.calculate(year))))
    assert f"{start}previous_tac_t" in book.defined_names
    assert all(name.startswith(start) for name in book.defined_names)
    if section == "c1":
        book.save("c1.xlsx")
        cells = named_cells(*recalculated(["c1.xlsx"]))
        assert cells["_c1_tac_kt"].value * 1000 == pytest.approx(
            tacbook.calculate(year).limits["c1"]["tac"]
        )


@pytest.mark.slow
@pytest.mark.parametrize("formula", ["(a - 5)^(c - 3)", "(a - 5)^0"])
def test_a_power_of_zero_is_never_left_to_the_spreadsheet(formula):
    """LibreOffice gives 1 for 0^0 and Excel an error, so the formula itself is looked at too."""
    content = workbook(trials.results_of({"tac": formula}))
    assert trials.recalculated(content, [{}])[0]["trial_tac"] == 1
    book = openpyxl.load_workbook(io.BytesIO(content))
    sheet, cell = next(book.defined_names["trial_tac"].destinations)
    assert re.match(r"=(IF\(.*=0,1,|[^^]*$)", book[sheet][cell].value)
