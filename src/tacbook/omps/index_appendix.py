"""The appendix on how a series was derived from raw tables. It names no vessel or company."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

from tacbook.equations import Step
from tacbook.equations.amounts import signed
from tacbook.equations.rounding import exact, rounded
from tacbook.equations.tex import statements
from tacbook.indices.derivation import Derivation
from tacbook.indices.specification import LinearModel
from tacbook.report import tables
from tacbook.report.elements.blocks import (
    Block,
    Bullets,
    DisplayedEquation,
    Figure,
    Heading,
    Paragraph,
    Table,
)
from tacbook.report.elements.grid import (
    NOT_APPLICABLE,
    Cell,
    Column,
    Grid,
    number_column,
)
from tacbook.report.elements.markup import link, prose, text
from tacbook.report.formulas.equations import equation_label
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.series import Series

_TERMS_PER_LINE = (6, 4, 3)


def equation_blocks(calculation: Calculation, step: Step) -> Iterator[Block]:
    (statement,) = statements(step)
    label = equation_label(calculation.name, step.number)
    yield DisplayedEquation(statement.tex, step.number, label)


def model_blocks(calculation: Calculation, model: LinearModel) -> Iterator[Block]:
    """A linear model's equation, over as many lines as its terms need."""
    symbols = [term.symbol for term in model.terms]
    lines = []
    for count in (*_TERMS_PER_LINE, len(symbols)):
        if symbols:
            lines.append(" + ".join(symbols[:count]))
            symbols = symbols[count:]
    lines[-1] += r" + \varepsilon"
    label = equation_label(calculation.name, model.number)
    yield DisplayedEquation(f"{model.response} = {lines[0]}", model.number, label)
    for line in lines[1:]:
        yield DisplayedEquation(rf"\qquad + {line}")


def _total(value: float | None, decimals: int = 0) -> str:
    """A total in the audit: blank if a step has none, and a dash if it is zero."""
    if value is None:
        return ""
    return rounded(value, decimals) if value else NOT_APPLICABLE


def source_blocks(
    calculation: Calculation, account: Derivation, unit: str, places: Mapping[str, str]
) -> Iterator[Block]:
    """The raw tables' checksums and the audit.

    ``unit`` is what their rows are, in the plural. ``places`` has the label of each step that the
    chapter describes.
    """
    label = tables.label(calculation, "audit")
    yield Paragraph(
        "Logbooks are confidential, so this report shows only totals. The raw tables are "
        "identified by their SHA-256 checksums:",
        leads_in=True,
    )
    checksums = account.checksums.items()
    yield Bullets([f"{text(role)}: `{digest}`" for role, digest in checksums if digest.isalnum()])
    yield Paragraph(f"{link('The audit', label)} accounts for every row.", leads_in=True)
    grid = Grid(
        [
            Column("Step", markdown=True),
            Column("Rule"),
            number_column(f"{unit} in"),
            number_column(f"{unit} removed"),
            number_column("Days removed"),
            number_column("Tonnes in"),
            number_column("Tonnes removed"),
            number_column("Tonnes added"),
        ]
    )
    for line in account.audit:
        grid.add(
            Cell(text(line.step), link=places.get(line.step, "")),
            line.rule,
            _total(line.rows_in),
            _total(line.rows_removed),
            _total(line.days_removed),
            _total(line.tonnes_in, 1),
            _total(line.tonnes_removed, 1),
            signed(_total(line.tonnes_added, 1), line.tonnes_added),
        )
    yield Table(label, "What goes into, and is removed by, each step.", grid)
    dropped = [line for line in account.audit if line.values_removed]
    if dropped:
        yield Paragraph("These values were dropped, each from so many rows:", leads_in=True)
        yield Bullets([f"{prose(line.rule)}: {text(line.values_removed)}." for line in dropped])


def result_blocks(
    calculation: Calculation, account: Derivation, series: Sequence[Series], unit: str
) -> Iterator[Block]:
    """The standardised series, and then the fit of the models that gave them."""
    yield from _series_blocks(calculation, account, series, unit)
    yield from _fit_blocks(calculation, account)


def _series_blocks(
    calculation: Calculation, account: Derivation, indices: Sequence[Series], unit: str
) -> Iterator[Block]:
    from tacbook.report.plots.series_plots import SeriesPanel, series_svg  # loads matplotlib

    table_label = tables.label(calculation, "standardised")
    figure_label = tables.label(calculation, "nominal")
    values = {series: calculation.section.values_of(series) for series in indices}
    yield Heading("The standardised series")
    yield Paragraph(
        f"{link('The table', table_label)} has the series that the OMP uses, and "
        f"{link('the figure', figure_label)} sets it against the nominal CPUE."
    )
    grid = Grid([Column("Year"), *(number_column(prose(series.meaning)) for series in indices)])
    for year in sorted({year for by_year in values.values() for year in by_year}):
        grid.add(str(year), *(rounded(by_year[year], 4) for by_year in values.values()))
    yield Table(table_label, f"Standardised CPUE, {unit}.", grid)
    panels = [
        SeriesPanel(
            series.meaning,
            _relative(values[series]),
            means=_relative(account.nominal[series.column]),
            names=("Standardised", "Nominal"),
        )
        for series in indices
    ]
    caption = "Standardised against nominal CPUE"
    yield Figure(
        figure_label, f"{caption}, each relative to its own mean.", caption, series_svg(panels)
    )


def _fit_blocks(calculation: Calculation, account: Derivation) -> Iterator[Block]:
    from tacbook.report.plots.fit_plots import residuals_svg  # loads matplotlib

    table_label = tables.label(calculation, "fits")
    figure_label = tables.label(calculation, "residuals")
    yield Heading("The fit")
    yield Paragraph(
        f"{link('The table', table_label)} and {link('the figure', figure_label)} describe the "
        "fit, on the log scale. A trend or a curve in the residuals would show that the model "
        "misses something."
    )
    headers = ("Records", "Coefficients estimated", "δ", "Residual SD", "R²")
    grid = Grid([Column("Model"), *map(number_column, headers)])
    for name, fit in account.fits.items():
        grid.add(
            name,
            rounded(fit.records),
            rounded(fit.rank),
            exact(fit.delta),
            rounded(fit.residual_sd, 3),
            rounded(fit.r_squared, 3),
        )
    yield Table(table_label, "The fitted models.", grid)
    caption = "Residuals by year, by fitted value and against the normal distribution"
    yield Figure(figure_label, f"{caption}.", caption, residuals_svg(account.fits))


def _relative(values: dict[int, float]) -> dict[int, float]:
    """Each value over the mean of them all."""
    mean = fmean(values.values()) if values else 0
    return {year: value / mean for year, value in values.items()} if mean else {}
