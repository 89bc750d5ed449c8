"""The appendix on how a series was derived from raw tables. It names no vessel or company."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from tacbook.equations import Step
from tacbook.equations.amounts import signed
from tacbook.equations.rounding import exact, rounded
from tacbook.equations.tex import Tex, statements
from tacbook.indices.derivation import Derivation
from tacbook.indices.specification import LinearModel
from tacbook.report import tables
from tacbook.report.elements.blocks import (
    Block,
    Bullets,
    Equation,
    Figure,
    Heading,
    Paragraph,
    Table,
)
from tacbook.report.elements.markup import link, prose, text
from tacbook.report.formulas.equations import equation_label
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.series import Series

_TERMS_PER_LINE = (6, 4, 3)


def equation_blocks(calculation: Calculation, step: Step, sum_over: str = "") -> Iterator[Block]:
    (statement,) = statements(step)
    summed = rf"{step.symbol} = \sum_{{{sum_over}}} {Tex().write(step.formula)}"
    yield Equation(
        summed if sum_over else statement.tex,
        step.number,
        equation_label(calculation.name, step.number),
    )


def model_blocks(calculation: Calculation, model: LinearModel) -> Iterator[Block]:
    symbols, lines = [term.symbol for term in model.terms], []
    for count in _TERMS_PER_LINE:
        lines.append(" + ".join(symbols[:count]))
        symbols = symbols[count:]
    first, *rest = filter(None, [*lines, " + ".join(symbols)])
    rows = [f"{model.response} = {first}", *(rf"\qquad + {line}" for line in rest)]
    rows[-1] += r" + \varepsilon"
    yield Equation(rows[0], model.number, equation_label(calculation.name, model.number))
    yield from map(Equation, rows[1:])


def source_blocks(calculation: Calculation, account: Derivation, unit: str) -> Iterator[Block]:
    """``unit`` is what a row of the raw table is, in the plural."""
    label = tables.label(calculation, "audit")
    yield Paragraph(
        "Logbooks are confidential, so this report shows only totals. The raw tables are "
        "identified by their SHA-256 checksums:",
        leads_in=True,
    )
    yield Bullets(
        [
            f"{text(role)}: `{digest}`"
            for role, digest in account.checksums.items()
            if digest.isalnum()
        ]
    )
    yield Paragraph(f"{link('The audit', label)} accounts for every row.", leads_in=True)

    def amount(value: float | None, decimals: int = 0) -> str:
        return "" if value is None else rounded(value, decimals) if value else NOT_APPLICABLE

    body = [
        [
            text(each.step),
            prose(each.rule),
            *map(amount, (each.rows_in, each.rows_removed, each.days_removed)),
            *(amount(value, 1) for value in (each.tonnes_in, each.tonnes_removed)),
            signed(amount(each.tonnes_added, 1), each.tonnes_added),
        ]
        for each in account.audit
    ]
    headers = [
        "Step",
        "Rule",
        f"{unit} in",
        f"{unit} removed",
        "Days removed",
        "Tonnes in",
        "Tonnes removed",
        "Tonnes added",
    ]
    yield Table(
        label, "What goes into, and is removed by, each step.", headers, "ll" + "r" * 6, body
    )
    if dropped := [each for each in account.audit if each.values_removed]:
        yield Paragraph("These values were dropped, each from so many rows:", leads_in=True)
        yield Bullets([f"{prose(each.rule)}: {text(each.values_removed)}." for each in dropped])


def result_blocks(
    calculation: Calculation, account: Derivation, series: Sequence[Series], unit: str
) -> Iterator[Block]:
    from tacbook.report.plots.fit_plots import residuals_svg  # these load matplotlib
    from tacbook.report.plots.series_plots import Panel, series_svg

    names = {
        n: tables.label(calculation, n) for n in ("standardised", "nominal", "fits", "residuals")
    }
    values = {each: calculation.section.values_of(each) for each in series}
    yield Heading("The standardised series")
    yield Paragraph(
        f"{link('The table', names['standardised'])} has the series that the OMP uses, and "
        f"{link('the figure', names['nominal'])} sets it against the nominal CPUE."
    )
    years = sorted({year for each in values.values() for year in each})
    yield Table(
        names["standardised"],
        f"Standardised CPUE, {unit}.",
        ["Year", *(prose(each.meaning) for each in series)],
        "l" + "r" * len(series),
        [[str(year), *(rounded(each[year], 4) for each in values.values())] for year in years],
    )
    panels = [
        Panel(
            each.meaning,
            _relative(values[each]),
            means=_relative(account.nominal[each.column]),
            names=("Standardised", "Nominal"),
        )
        for each in series
    ]
    caption = "Standardised against nominal CPUE"
    yield Figure(
        names["nominal"], f"{caption}, each relative to its own mean.", caption, series_svg(panels)
    )
    yield Heading("The fit")
    yield Paragraph(
        f"{link('The table', names['fits'])} and {link('the figure', names['residuals'])} "
        f"describe the "
        "fit, on the log scale. A trend or a curve in the residuals would show that the model "
        "misses something."
    )
    yield Table(
        names["fits"],
        "The fitted models.",
        ["Model", "Records", "Coefficients estimated", "δ", "Residual SD", "R²"],
        "lrrrrr",
        [
            [
                prose(name),
                rounded(f.records),
                rounded(f.rank),
                exact(f.delta),
                rounded(f.residual_sd, 3),
                rounded(f.r_squared, 3),
            ]
            for name, f in account.fits.items()
        ],
    )
    caption = "Residuals by year, by fitted value and against the normal distribution"
    yield Figure(names["residuals"], f"{caption}.", caption, residuals_svg(account.fits))


def _relative(values: dict[int, float]) -> dict[int, float]:
    mean = fmean(values.values()) if values else 0
    return {year: value / mean for year, value in values.items()} if mean else {}
