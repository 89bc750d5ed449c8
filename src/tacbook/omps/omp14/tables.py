"""The tables that are quoted from de Moor and Butterworth (2014), by their numbers there."""

from collections.abc import Iterable, Iterator

from tacbook.equations.evaluation import Evaluation
from tacbook.equations.rounding import NO_BREAK_SPACE, exact
from tacbook.omps.quoted import quoted_table
from tacbook.report import tables
from tacbook.report.elements.blocks import Table
from tacbook.report.elements.grid import (
    Column,
    Grid,
    in_bold,
    number_column,
)
from tacbook.report.elements.markup import bold, math, prose, symbol
from tacbook.report.review import value_tables
from tacbook.rules.ancestry import is_as_published
from tacbook.rules.calculating.calculation import Calculation


def described_grid(first_header: str, headers: Iterable[str]) -> Grid:
    """An empty grid in the paper's layout: a symbol, its meaning, and columns of numbers."""
    words = [Column(first_header, markdown=True), Column("Meaning", markdown=True)]
    return Grid([*words, *map(number_column, headers)])


def _unbroken(cells: list[str]) -> list[str]:
    return ["illegible" if cell == "?" else cell.replace(" ", NO_BREAK_SPACE) for cell in cells]


def table_1(calculation: Calculation) -> Iterator[Table]:
    """Table 1, of the parameters in OMP-14 and in the procedures before it.

    A row of its file names a parameter, or has a symbol that OMP-14 lacks, or is a heading.
    """
    parameters = {each.id: each for each in calculation.procedure.parameters}
    header, *rows = quoted_table("omp14", "table-1")
    if not is_as_published(calculation.procedure):
        yield value_tables.named_values(calculation, [name for name, *_ in rows if name])
        return
    grid = described_grid("Symbol", [*header[3:], "OMP-14"])
    for name, tex, meaning, *earlier in rows:
        if name:
            item = parameters[name]
            value = _if_changed(exact(calculation.value(item)), earlier[0])
            if calculation.is_overridden(item) and item.value is not None:
                value += f" (specified: {exact(item.value)})"
            grid.add(symbol(item), prose(item.meaning), *_unbroken(earlier), value)
        elif tex:
            value = _if_changed(_derived(calculation, tex), earlier[0])
            grid.add(math(tex), meaning, *_unbroken(earlier), value)
        else:
            grid.add_heading(meaning, column=1)
    caption = (
        "Control parameters and constraints, with masses in kt and recruitment in billions. The "
        "OMP-14 column has the values in use, in bold where they differ from OMP-08. The other two "
        "are quoted, as far as the copy used can be read."
    )
    yield Table(tables.label(calculation, "parameters"), caption, grid, "1")


def _if_changed(value: str, in_omp08: str) -> str:
    """The value as Markdown, in bold if it is known to differ from OMP-08's."""

    def digits(shown: str) -> str:
        plain = "".join(shown.split())
        return plain.rstrip("0").rstrip(".") if "." in plain else plain

    return value if in_omp08 == "?" or digits(value) == digits(in_omp08) else bold(value)


def _derived(calculation: Calculation, tex: str) -> str:
    """The value of a symbol that is no parameter of OMP-14.

    Only γ has one: its range is that of OMP.7, at the far ends of its curve.
    """
    gamma = calculation.rule.named["gamma"]
    if tex != gamma.symbol:
        return "N/A"
    ends = ({**calculation.given, "sardine_biomass": end} for end in (-1e30, 1e30))
    return "–".join(exact(Evaluation(values).value(gamma)) for values in ends)


def table_3(calculation: Calculation) -> Iterator[Table]:
    """Table 3, of OMP-14's performance in its simulation tests."""
    if not is_as_published(calculation.procedure):
        return
    # Its last column names the statistic that a study computes in its place.
    header, *fish = (row[:-1] for row in quoted_table("omp14", "table-3"))
    # The same four columns hold two assumptions about where sardine lives.
    eras, *penguins = quoted_table("omp14", "table-3-penguins")
    grid = described_grid("Statistic", header[2:])

    def add(quoted: list[list[str]]) -> None:
        for tex, meaning, *cells in quoted:
            grid.add(math(tex) if tex else "", meaning, *_unbroken(cells))

    add(fish)
    heading = "Robben Island penguins, with the western share of sardine as in the:"
    grid.add("", in_bold(heading), *map(in_bold, eras[2:]))
    add(penguins)
    caption = (
        "**Quoted**, not computed: how OMP-14 performed in its simulation tests. The source heads "
        "its columns “Interim OMP-13v2”, but their control parameters are OMP-14’s."
    )
    yield Table(tables.label(calculation, "performance"), caption, grid, "3")


TABLES = {"1": table_1, "3": table_3}
