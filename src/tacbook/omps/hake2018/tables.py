"""The hake chapter's tables. What is quoted comes from Ross-Gillespie et al."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import isnan

from tacbook.base import resources
from tacbook.base.words import capitalised
from tacbook.equations import Step
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.rounding import exact, rounded
from tacbook.inputs.tables.columns import Column
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import SERIES_LIMITS, open_table
from tacbook.omps.quoted import quoted_table
from tacbook.report import tables
from tacbook.report.blocks import Table
from tacbook.report.evidence import interval
from tacbook.report.markup import bold, math, prose, symbol
from tacbook.report.rows import NOT_APPLICABLE
from tacbook.rules.calculation import Calculation
from tacbook.rules.series import Projection, Window

SPECIES = ("paradoxus", "capensis")
# That to which Table E1 scales the CPUE.
CPUE_REFERENCE_YEAR = 2016
E1_HEADERS = ("Year", "West CPUE", "South CPUE", "West summer survey", "South autumn survey")
E2_HEADERS = ("Year", "West coast", "South coast")
_COASTS = ("west", "south")
_SEASONS = ("West, summer", "West, winter", "South, autumn", "South, spring")
_PUBLISHED_SURVEYS = resources.PARAMS / "hake-surveys-1985-2018.csv"


def terms_table(calculation: Calculation) -> Table:
    body = []
    for species in SPECIES:
        index = calculation.rule.named[f"j_{species}"]
        assert isinstance(index.formula, Aggregate)
        weights = {t.value: calculation.value(t.weight) for t in index.formula.terms if t.weight}
        present = sum(weight for each, weight in weights.items() if calculation.has_value(each))
        is_worked = index in calculation.used
        body.append([bold(prose(f"M. {species}")), *[""] * 7])
        for each, weight in weights.items():
            assert isinstance(each, Step)
            share = weight / present if is_worked else float("nan")
            body.append(_term_row(calculation, each, weight, share))
        if is_worked:
            body.append([symbol(index), *[""] * 5, exact(present), bold(calculation.amount(index))])
    caption = (
        "Each series’ index, and its term of the species’ index. Survey means are in kt, after "
        "any calibration. A term is the index times its share of the weights."
    )
    headers = ["Series", "Window", "Mean", "Baseline", "Mean", "Index", "Weight", "Term"]
    return Table(tables.label(calculation, "terms"), caption, headers, "llrlrrrr", body)


def _term_row(calculation: Calculation, index: Step, weight: float, share: float) -> list[str]:
    def shown(value: float, decimals: int) -> str:
        return NOT_APPLICABLE if isnan(value) else rounded(value, decimals)

    recent, baseline = (each for each in nodes.within(index.formula) if isinstance(each, Window))
    means = [
        calculation.value(each) / (len(each.years) if each.statistic == "sum" else 1)
        for each in (recent, baseline)
    ]
    decimals = 6 if means[1] < 1 else 3  # CPUE may be on any scale
    return [
        capitalised(baseline.series[0].meaning.split(" ", 2)[2]),
        str(recent),
        shown(means[0], decimals),
        str(baseline),
        shown(means[1], decimals),
        shown(calculation.value(index), index.decimals),
        exact(weight),
        shown(share * calculation.value(index), index.decimals),
    ]


def parameter_tables(calculation: Calculation) -> Iterator[Table]:
    by_id = {each.id: each for each in calculation.procedure.parameters}

    def value(name: str) -> str:
        return name and tables.parameter_value(calculation, by_id[name])

    def own_row(name: str) -> tuple[str, str, str, str]:
        columns = ("", name) if name.startswith("capensis") else (name, "")
        return by_id[name].symbol, by_id[name].meaning, *columns

    rows = [
        ("J_{0}", "Index at which the intended catch is zero", "j0_paradoxus", "j0_capensis"),
        ("b", "Intended catch per unit of the index", "b_paradoxus", "b_capensis"),
        *(own_row(f"paradoxus_{end}_threshold") for end in ("upper", "lower")),
        *map(own_row, ("capensis_threshold", "largest_decrease_percent")),
    ]
    key = tables.override_key(calculation)
    yield Table(
        tables.label(calculation, "parameters"),
        f"The tuning parameters of OMP-2018.{key}",
        ["Symbol", "Meaning", *(prose(f"M. {species}") for species in SPECIES)],
        "llrr",
        [[math(tex), prose(meaning), value(a), value(b)] for tex, meaning, a, b in rows],
        "1",
    )
    yield Table(
        tables.label(calculation, "constants"),
        f"Values that the specification states in its text, under symbols of this report’s.{key}",
        ["Symbol", "Meaning", "Value"],
        "llr",
        [
            [symbol(each), prose(each.meaning), value(name)]
            for name, each in by_id.items()
            if each.source == "Text"
        ],
    )


def survey_tables(calculation: Calculation) -> Iterator[Table]:
    new_gear = {
        name: years.split() for name, years in quoted_table("hake2018", "table-c2-new-gear")[1:]
    }
    names = [f"{s}_{part}{se}_kt" for s, part, se in product(SPECIES, new_gear, ("", "_se"))]
    codes = next(each.codes for each in calculation.procedure.series if each.codes)
    columns = [
        Column("year"),
        *(Column(name, may_be_blank=True) for name in names),
        *(Column(f"vessel_{c}", "choice", may_be_blank=True, codes=codes) for c in _COASTS),
    ]
    values = read_table(open_table(_PUBLISHED_SURVEYS, SERIES_LIMITS), columns).values

    def cells(name: str, part: str, row: int, year: int) -> list[str]:
        pair = [values[f"{name}_{part}{se}_kt"][row] for se in ("", "_se")]
        if isnan(pair[0]):
            return ["", ""]
        estimate, error = (rounded(each, 3) for each in pair)
        if part in _COASTS and values[f"vessel_{part}"][row] == codes["commercial"]:
            estimate = f"†{estimate}"
        return [bold(estimate) if str(year) in new_gear[part] else estimate, error]

    for species, number in zip(SPECIES, ("C3", "C4"), strict=True):
        body = [
            [str(year), *(c for part in new_gear for c in cells(species, part, row, year))]
            for row, year in enumerate(map(int, values["year"]))
        ]
        caption = (
            f"**Quoted:** survey estimates of *M. {species}* and their standard errors, in "
            "kt. Bold marks the new gear, and † a commercial vessel; where the source’s tables "
            "differ on those, the marks follow its Table C2 and its text. The spring survey "
            "of 2016 was "
            "left out of the assessments behind the OMP."
        )
        headers = ["Year", *(header for season in _SEASONS for header in (season, "SE"))]
        yield Table(
            tables.label(calculation, number), caption, headers, "l" + "r" * 8, body, number
        )


def interval_tables(calculation: Calculation) -> Iterator[Table]:
    def rows(columns: Sequence[Projection]) -> list[list[str]]:
        years = sorted({year for each in columns for year in each.intervals})
        return [[str(year), *(interval(each, year) for each in columns)] for year in years]

    projected = calculation.procedure.projections
    body = []
    for species in SPECIES:
        columns = [each for each in projected if f".{species}" in each.subject.id]
        body += [[bold(prose(f"M. {species}")), *[""] * len(columns)], *rows(columns)]
    yield Table(
        tables.label(calculation, "e1"),
        "**Quoted:** projected 90% intervals for CPUE, relative to "
        f"{CPUE_REFERENCE_YEAR}, and for the surveys, in kt.",
        E1_HEADERS,
        "lrrrr",
        body,
        "E1",
    )
    yield Table(
        tables.label(calculation, "e2"),
        "**Quoted:** projected 90% intervals for the *M. capensis* share of the offshore catch.",
        E2_HEADERS,
        "lrr",
        rows([each for each in projected if each.subject.id.startswith("capensis_share.")]),
        "E2",
    )
