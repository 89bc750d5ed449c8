"""No text gives a traceback, and every form of a formula has the same value."""

import io
import math
import random
import re
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import tacbook
from samples.many_equations import NAMES, TRIALS, VALUES, agrees, expectations, many_equations
from samples.random_formulas import Maker
from samples.trials import procedure_text, recalculated, results_of, year_for
from support.files import write
from support.programs import in_r, run
from support.reports import Report
from tacbook.equations import NO_UNIT, Input, symbols
from tacbook.equations.arrays import ArrayEvaluation
from tacbook.equations.binding import formula
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.notation import Notation
from tacbook.equations.tex import Tex, statements
from tacbook.equations.worked import work
from tacbook.publish.companions.workbook import workbook
from tacbook.publish.maths import as_mathml
from tacbook.publish.printed.parts import TexFormula

INPUTS = {name: Input(name, name, name, NO_UNIT) for name in NAMES}
RANDOMS = st.integers(0, 2**32).map(random.Random)
NUMBERS = st.sampled_from([0, 1, -1, 2]) | st.integers(-5000, 5000).map(lambda n: n / 100)

FILE = """\
title: the trial rule
years: 2030-2033
inputs:
  a: {means: Last TAC, unit: t, carried_from: tac}
  b: {means: Share, symbol: 'b_{y}', open: {from: 0, to: 1}}
tables:
  data:
    x: {means: Index, lag: 1}
    gappy: {means: Survey}
parameters:
  c: {means: Rate, value: 0.1, allowed: 0 to 1, source: Table 1}
shapes:
  taper: {of: [u], formula: 'min(1, u / 4)^2'}
equations:
  ratio:
    means: Ratio
    each_year: true
    formula: gappy / x
  tac:
    means: TAC for {Y}
    number: 1.10
    unit: t
    cases:
      - when: x[Y-1] < 2 and b > 0
        label: tapered
        formula: a * taper(x[Y-1])
      - formula: a * (1 + c * mean(if_given(ratio), Y-3, Y-1))
        at_least:
          floor: 0.8 * a
limits: [tac]
requirements:
  a rate: c > 0
notes:
  gaps:
    when: count(given(gappy), Y-3, Y-1) < 3
    note: None for {years(not given(gappy), Y-3, Y-1)}.
"""
WORDS = st.sampled_from(
    [
        *dict.fromkeys(re.findall(r"\w+|\S", FILE)),
        *("lookup", "interpolate", "round", "total", "sd", "by", "every", "stages", "-n", "{area}"),
        *("**", "==", "e", "1e30", "slope", "exp", "ln", "sqrt", "or", "as", '"x"', "year", "none"),
        *("\n", "\t", "\0", "\\", "&k", "*k", "!", "~", "#", "×", "²", "٣", "extends"),
    ]
)


def outcome(text, **values):
    """Anything but an InputError that says where and why is let through, to fail the test."""
    year = year_for(text, **values)
    try:
        tacbook.check_procedure("rule.yml")
        return tacbook.calculate(year).to_json()
    except tacbook.InputError as error:
        assert all(each.file and each.message for each in error.problems)
        own = (each for each in error.problems if each.file == "rule.yml")
        assert all(each.line or "UTF-8" in each.message for each in own)
        return str(error)


def spoilt(text, edits):
    pieces = re.findall(r"\w+|\s+|.", text)
    for position, length, new in edits:
        start = int(position * len(pieces))
        pieces[start : start + length] = [new]
    return "".join(pieces)


def edits(least):
    position = st.integers(0, 9999).map(lambda n: n * 0.618034 % 1)  # spread over the text
    edit = st.tuples(position, st.integers(0, 2), WORDS | st.text(max_size=3))
    return st.lists(edit, min_size=least, max_size=3)


@pytest.mark.slow
@settings(max_examples=300)
@given(st.text(max_size=30) | st.lists(WORDS, max_size=12).map(" ".join))
def test_no_text_as_a_formula_gives_a_traceback(text):
    assert outcome(procedure_text({"tac": text}))


@pytest.mark.slow
@settings(max_examples=300)
@given(RANDOMS, edits(0))
def test_no_slip_in_a_formula_gives_a_traceback(rng, slips):
    text = Maker(rng, NAMES, ("x", "gappy")).number(3).text
    assert outcome(procedure_text({"tac": spoilt(text, slips)}))


def test_the_file_to_be_spoilt_gives_a_limit():
    assert '"tac": 1270.0' in outcome(FILE, a_t=1000)  # 1000 × (1 + 0.1 × (6/2 + 12/5) / 2)


@pytest.mark.slow
@settings(max_examples=500)
@given(edits(1).map(lambda slips: spoilt(FILE, slips)) | st.binary(max_size=40))
def test_no_file_gives_a_traceback(content):
    assert outcome(content, a_t=1000)


@pytest.mark.slow
@settings(max_examples=500)
@given(RANDOMS, st.fixed_dictionaries(dict.fromkeys(NAMES, NUMBERS)))
def test_a_formula_its_printed_form_and_its_arrays_agree(rng, values):
    made = Maker(rng, NAMES).number(4)
    expected = made.expected(values)
    assume(expected is not None)
    expr = formula(made.text, **INPUTS)
    assert agrees(Evaluation(values).value(expr), expected)
    columns = {name: np.full(2, float(value)) for name, value in values.items()}
    assert agrees(ArrayEvaluation(columns).value(expr).max(), expected)
    if not re.search("weighted|lookup|interp", made.text):  # printed only with their numbers in
        printed = Notation().write(expr)
        again = formula(printed, **INPUTS)
        assert agrees(Evaluation(values).value(again), expected)
        assert Notation().write(again) == printed


@pytest.mark.slow
@settings(max_examples=200)
@given(RANDOMS)
def test_an_equation_its_worked_line_and_vary_agree(rng):
    made = Maker(rng, (*NAMES, *NAMES, "absent"), ("x", "gappy")).equation(3)
    expected = made.expected(VALUES)
    assume(expected is not None)
    if math.isnan(expected):
        with pytest.raises(tacbook.InputError, match=r"is missing|has no finite value"):
            results_of({"tac": made.text})
        return
    results = results_of({"tac": made.text})
    assert agrees(results.limits["trial"]["tac"], expected)
    (step,) = results.to_dict()["procedures"]["trial"]["steps"]
    line = step["worked"][-1].partition(" = ")[0]
    assume(not re.search("median|sd|geometric", line))  # a formula has these only over years
    keyed_in = Evaluation({}).value(formula(line))
    assert keyed_in == pytest.approx(expected, rel=1e-7, abs=1e-5)
    others = [made.expected({**VALUES, "a": a}) for a in (0, -1.5)]
    for found, other in zip(results.vary("trial", {"a": [0, -1.5]})["tac"], others, strict=True):
        assert other is None or agrees(found, other)


@pytest.mark.slow
def test_libreoffice_agrees_on_random_equations():
    made, results = many_equations(300)
    content = workbook(results)
    cells = [c for row in openpyxl.load_workbook(io.BytesIO(content))["trial"] for c in row]
    assert max(len(c.value) for c in cells if c.data_type == "f") <= 8192  # Excel's limit
    trials = TRIALS

    def cell(key):
        return f"trial_{key}" if isinstance(key, str) else "trial_data_{}_{}".format(*key)

    changes = [{cell(key): trial.get(key) for key in trials[1]} for trial in trials]
    numbers = 0
    for trial, sheet in zip(trials, recalculated(content, changes), strict=True):
        assert "trial_part_1" in sheet
        values = {key: value for key, value in trial.items() if value is not None}
        for name, expected in expectations(made, values).items():
            if expected is not None:
                found = math.nan if sheet[cell(name)] == "n/a" else sheet[cell(name)]
                assert agrees(found, expected), (made[name].text, trial)
                numbers += math.isfinite(expected)
    assert numbers > 300


@pytest.mark.slow
def test_r_agrees_on_random_equations():
    made, results = many_equations(300)

    def argument(key):
        return key if isinstance(key, str) else "data.{}.{}".format(*key)

    changes = [{argument(key): trial.get(key) for key in TRIALS[1]} for trial in TRIALS]
    numbers = 0
    for trial, steps in zip(TRIALS, in_r(results, "trial", changes), strict=True):
        values = {key: value for key, value in trial.items() if value is not None}
        for name, expected in expectations(made, values).items():
            if expected is not None:
                assert agrees(steps[name], expected), (made[name].text, trial)
                numbers += math.isfinite(expected)
    assert numbers > 300


def assert_typeset(forms):
    for (tex, _), markup in as_mathml(TexFormula(tex, True) for tex in forms).items():
        assert markup.startswith("<math"), tex


@pytest.mark.slow
def test_pandoc_reads_random_equations():
    _, results = many_equations(150)
    calculation = results.calculations["trial"]
    forms = [each.tex for step in calculation.rule.steps for each in statements(step)]
    for worked in (work(step, calculation.values) for step in calculation.steps):
        forms += map(Tex().write, [*worked.conditions, *(line.numbers for line in worked.lines)])
    assert_typeset(forms)


ODD_NAMES = ("lambda", "Omega", "λ", "Δ_2", "ς", "_", "__x__", "a_b_c", "x_", "é", "Größe_1", "ж")


def test_pandoc_reads_default_symbols_and_any_symbol_that_is_accepted():
    rng = random.Random(2031)
    letters = "abxY019_λΩςϕéßжª鱼"
    names = [*ODD_NAMES, *("".join(rng.choices(letters, k=rng.randint(1, 4))) for _ in range(300))]
    forms = [symbols.default_symbol(name) for name in names if name.isidentifier()]
    pieces = [*_commands(), *"{}_^'xx1(<,-" * 8, r"\bar", r"\frac", r"\sqrt", r"\mathrm"]
    for _ in range(5000):
        with suppress(ValueError):
            forms.append(symbols.checked_symbol("".join(rng.choices(pieces, k=rng.randint(1, 5)))))
    assert len(forms) > 1000
    assert_typeset(f"{{{symbols.with_subscript(tex, 'y-1')}}}^{{2}} + {tex}" for tex in forms)


def _commands():
    return [
        *(rf"\{name} " for name in sorted(symbols._PLAIN)),
        *(rf"\{name}" + "{A}" * count for name, count in symbols._ARGUMENTS.items()),
        *(rf"\{name}{{so it's}}" for name in symbols._TEXTS),
    ]


@pytest.mark.slow
def test_every_function_command_and_odd_name_is_typeset():
    parameters = {name: {"means": f"Odd {name}", "value": 1} for name in ODD_NAMES}
    for number, command in enumerate(_commands()):
        symbol = f"x{command}y_{{x{command}y}}"
        parameters[f"p{number}"] = {"means": "Fancy", "value": 1, "symbol": symbol}
    names = list(parameters)
    condition = (
        "given(a) and not given(b) or not (1 <= a < 2) and a != 3 and has_column(x) "
        'or decided(plain) or Y > 2020 and reading == "one" or vessel[Y-1] == "Old boat"'
    )
    equations = {
        "tac": {
            "cases": [
                {"when": condition, "formula": "announced(plain)"},
                {"formula": "yearly[Y-1]"},
            ],
            "at_least": {"floor": "b"},
            "at_most": {"cap": "c"},
        },
        "plain": "min(a, b) * max(a, 2) / exp(a) - ln(a)^sqrt(b) + abs(-c) * e^(a / b)",
        "yearly": {"each_year": True, "formula": "x * year"},
        "weighted": "weighted_mean(a * if_given(b), 2 * c) + count(x > 1, 2020, Y-1)",
        **{
            f"{name}_x": f"{name}(x / yearly, 2020, 2024) * {name}(if_given(ln(x)), Y-5, Y-1)"
            for name in ("mean", "sum", "lowest", "highest", "slope")
        },
        **{f"row{n}": " * ".join(names[n : n + 5]) for n in range(0, len(names), 5)},
    }
    columns = {"x": {"means": "Index"}, "vessel": {"means": "Vessel", "codes": {"Old boat": 0}}}
    reading = {"says": "Unclear.", "equations": ["tac"], "options": {"one": "So", "two": "Not so"}}
    text = procedure_text(
        equations,
        parameters=parameters,
        tables={"data": columns},
        limits=["tac", "plain"],
        readings={"reading": reading},
    )
    result = run("procedure", write(text, "rule.yml"), "--out", "typeset")
    assert result.returncode == 0, result.stderr
    report = Report("typeset")
    assert len(report.pages["equations"].find_all("math")) >= len(equations)
    assert len(report.word.findall(".//{*}oMath")) >= len(equations)
    assert "slope" in report.pdf_text
    assert not re.search(r"\\[a-z]{2}", report.pdf_text + report.word_text)
