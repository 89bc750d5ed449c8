"""The hake chapter's tables. What is quoted comes from Ross-Gillespie et al."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import isnan

from tacbook.base import resources
from tacbook.base.words import capitalised
from tacbook.equations import Expr, Parameter
from tacbook.equations.rounding import rounded
from tacbook.inputs.tables.columns import Column
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import SERIES_LIMITS, open_table
from tacbook.report import tables
from tacbook.report.blocks import Table
from tacbook.report.markup import bold, math, prose, symbol
from tacbook.report.rows import NOT_APPLICABLE
from tacbook.rules.calculation import Calculation
from tacbook.rules.hake2018 import projections
from tacbook.rules.hake2018 import quantities as q
from tacbook.rules.hake2018.indices import Index
from tacbook.rules.hake2018.projections import Comparison
from tacbook.rules.hake2018.rule import HakeRule
from tacbook.rules.series import Series

# From Table C2, by the column's name in the file of published surveys.
_NEW_GEAR = {
    "west": {2004, 2005, 2007, 2008, 2009, *range(2011, 2018)},
    "west_winter": set[int](),
    "south": {2004, 2005, 2007, 2008, 2009, 2011, 2014, 2015, 2016},
    "south_spring": {2003, 2004, 2007, 2008, 2016},
}
_SEASONS = ("West, summer", "West, winter", "South, autumn", "South, spring")


def terms_table(calculation: Calculation, rule: HakeRule) -> Table:
    body = []
    for species, indices in rule.indices.items():
        body.append([bold(prose(species.latin)), *[""] * 7])
        present = sum(each.weight for each in indices if calculation.has_value(each.step))
        has_index = rule.j[species] in calculation.steps
        for index in indices:
            term = float(index.weight / present) * index.step if has_index else None
            body.append(_term_row(calculation, index, term))
        if has_index:
            total = bold(calculation.amount(rule.j[species]))
            body.append([symbol(rule.j[species]), *[""] * 5, str(present), total])
    caption = (
        "Each series’ index, and its term of the species’ index. Survey means are in kt, after "
        "any calibration. A term is the index times its share of the weights."
    )
    headers = ["Series", "Window", "Mean", "Baseline", "Mean", "Index", "Weight", "Term"]
    return Table(tables.label(calculation, "terms"), caption, headers, "llrlrrrr", body)


def _term_row(calculation: Calculation, index: Index, term: Expr | None) -> list[str]:
    def shown(expr: Expr | None, decimals: int) -> str:
        if expr is None or not calculation.has_value(expr):
            return NOT_APPLICABLE
        return rounded(calculation.value(expr), decimals)

    # CPUE may be on any scale.
    small = calculation.value(index.baseline_mean) < 1
    return [
        capitalised(index.series.meaning.split(" ", 2)[2]),
        str(index.window),
        shown(index.recent_mean, 6 if small else 3),
        str(index.baseline),
        shown(index.baseline_mean, 6 if small else 3),
        shown(index.step, index.step.decimals),
        str(index.weight),
        shown(term, index.step.decimals),
    ]


def _interval(series: Series, bounds: tuple[float, float] | None) -> str:
    decimals = 1 if series.unit.is_mass else 2
    return "" if bounds is None else "–".join(rounded(end, decimals) for end in bounds)


def evidence_table(calculation: Calculation, compared: Sequence[Comparison]) -> Table:
    def cell(each: Comparison, value: float | None) -> str:
        if value is None:
            return NOT_APPLICABLE
        digits, side = (
            rounded(value, 1 if each.series.unit.is_mass else 3),
            each.side(each.year, value),
        )
        return digits if side in ("", "within") else bold(f"{digits}\u00a0({side})")

    body = [
        [
            prose(each.series.meaning),
            str(each.year),
            cell(each, each.values.get(each.year)),
            cell(each, each.running_means.get(each.year)),
            _interval(each.series, each.bounds.get(each.year)) or "no bounds",
        ]
        for each in compared
    ]
    caption = (
        f"The latest values against their projected intervals. CPUE is relative to "
        f"{projections.CPUE_REFERENCE_YEAR}, and surveys are in kt. A dash is a value not given, "
        "and a five-year mean is of the values present in those years."
    )
    headers = ["Series", "Year", "Value", "Five-year mean", "90% interval"]
    return Table(tables.label(calculation, "evidence"), caption, headers, "llrrr", body)


def parameter_tables(calculation: Calculation) -> Iterator[Table]:
    def value(parameter: Parameter | None) -> str:
        return "" if parameter is None else tables.parameter_value(calculation, parameter)

    rows: list[tuple[str, str, Parameter | None, Parameter | None]] = [
        ("J_{0}", "Index at which the intended catch is zero", q.PARADOXUS.j0, q.CAPENSIS.j0),
        ("b", "Intended catch per unit of the index", q.PARADOXUS.b, q.CAPENSIS.b),
        *((p.symbol, p.meaning, p, None) for p in (q.upper_threshold, q.lower_threshold)),
        (q.capensis_threshold.symbol, q.capensis_threshold.meaning, None, q.capensis_threshold),
        (q.largest_decrease.symbol, q.largest_decrease.meaning, q.largest_decrease, None),
    ]
    key = tables.override_key(calculation)
    yield Table(
        tables.label(calculation, "parameters"),
        f"The tuning parameters of OMP-2018.{key}",
        ["Symbol", "Meaning", *(prose(species.latin) for species in q.SPECIES)],
        "llrr",
        [[math(tex), prose(meaning), value(a), value(b)] for tex, meaning, a, b in rows],
        "1",
    )
    yield Table(
        tables.label(calculation, "constants"),
        f"Values that the specification states in its text, under symbols of this report’s.{key}",
        ["Symbol", "Meaning", "Value"],
        "llr",
        [[symbol(each), prose(each.meaning), value(each)] for each in q.TEXT_PARAMETERS],
    )


def survey_tables(calculation: Calculation) -> Iterator[Table]:
    names = [
        f"{s.name}_{part}{se}_kt" for s, part, se in product(q.SPECIES, _NEW_GEAR, ("", "_se"))
    ]
    columns = [
        Column("year"),
        *(Column(name, may_be_blank=True) for name in names),
        *(Column(f"vessel_{c}", "choice", may_be_blank=True, codes=q.VESSELS) for c in q.COASTS),
    ]
    values = read_table(open_table(resources.PUBLISHED_HAKE_SURVEYS, SERIES_LIMITS), columns).values

    def cells(name: str, part: str, row: int, year: int) -> list[str]:
        pair = [values[f"{name}_{part}{se}_kt"][row] for se in ("", "_se")]
        if isnan(pair[0]):
            return ["", ""]
        estimate, error = (rounded(each, 3) for each in pair)
        if part in q.COASTS and values[f"vessel_{part}"][row] == q.COMMERCIAL:
            estimate = f"†{estimate}"
        return [bold(estimate) if year in _NEW_GEAR[part] else estimate, error]

    for species, number in zip(q.SPECIES, ("C3", "C4"), strict=True):
        body = [
            [str(year), *(c for part in _NEW_GEAR for c in cells(species.name, part, row, year))]
            for row, year in enumerate(map(int, values["year"]))
        ]
        caption = (
            f"**Quoted:** survey estimates of {prose(species.latin)} and their standard errors, in "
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
    def rows(bounds: dict[Series, projections.Bounds]) -> list[list[str]]:
        years = sorted({year for each in bounds.values() for year in each})
        return [[str(y), *(_interval(s, each.get(y)) for s, each in bounds.items())] for y in years]

    body = []
    for species in q.SPECIES:
        series = [group[species, coast] for group in (q.CPUE, q.SURVEYS) for coast in q.COASTS]
        body.append([bold(prose(species.latin)), *[""] * len(series)])
        body += rows({each: projections.TABLE_E1[each] for each in series})
    yield Table(
        tables.label(calculation, "e1"),
        "**Quoted:** projected 90% intervals for CPUE, relative to "
        f"{projections.CPUE_REFERENCE_YEAR}, and for the surveys, in kt.",
        ["Year", "West CPUE", "South CPUE", "West summer survey", "South autumn survey"],
        "lrrrr",
        body,
        "E1",
    )
    yield Table(
        tables.label(calculation, "e2"),
        "**Quoted:** projected 90% intervals for the *M. capensis* share of the offshore catch.",
        ["Year", "West coast", "South coast"],
        "lrr",
        rows(dict(projections.TABLE_E2)),
        "E2",
    )
