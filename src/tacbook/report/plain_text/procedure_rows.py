"""What a procedure sets and needs, as rows of plain text for the terminal and the page."""

from tacbook.base.words import span
from tacbook.equations import Input
from tacbook.equations.amounts import with_unit
from tacbook.equations.rounding import exact
from tacbook.report.elements.grid import NOT_APPLICABLE, Column, Grid
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.value_keys import key_of
from tacbook.years.file_form import usual_header

ANY_YEAR = "Y"


def period(procedure: Procedure) -> str:
    """The years for which the procedure is meant, such as 2019–2022; empty if it has none."""
    years = span(procedure.period or ())
    if years and procedure.period_inferred_from:
        return f"{years} (inferred)"
    return years


def limits(procedure: Procedure) -> Grid:
    """A row for each limit that the procedure sets."""
    grid = Grid([Column("Limit"), Column("Name"), Column("Unit"), Column("Equation")])
    for limit in procedure.limits:
        equation = procedure.equations[limit.name]
        meaning = in_year(equation.quantity.meaning, ANY_YEAR)
        if limit.stage:
            meaning += f", {procedure.stages[limit.stage].when}"
        grid.add(meaning, limit.name, equation.quantity.unit.reported_symbol, equation.number)
    return grid


def single_inputs(procedure: Procedure) -> list[Input]:
    """The inputs that a year file is asked for, which leaves out those of a held year alone."""
    return [single for single in procedure.every_input if single not in procedure.courses.optional]


def inputs(procedure: Procedure) -> Grid:
    """A row for each value that a year file gives: the single inputs, then the series."""
    in_lists = {item: f"{key} (a list)" for key, items in procedure.lists.items() for item in items}
    grid = Grid([Column("Input"), Column("Typed as"), Column("Unit")])
    for single in single_inputs(procedure):
        typed_as = in_lists.get(single, key_of(single))
        grid.add(in_year(single.meaning, ANY_YEAR), typed_as, single.unit.reported_symbol)
    for series in procedure.series:
        meaning = in_year(f"{series.meaning}, up to {{Y{-series.lag:+}}}", ANY_YEAR)
        typed_as = f"column {usual_header(series)} of {series.table}"
        grid.add(meaning, typed_as, series.unit.reported_symbol)
    return grid


def parameters(procedure: Procedure) -> Grid:
    """A row for each parameter, with its value and its source."""
    grid = Grid([Column("Parameter"), Column("Value", right=True), Column("Source")])
    for parameter in procedure.parameters:
        if parameter.value is None:
            value = "undecided"
        else:
            value = with_unit(exact(parameter.value), parameter.unit.symbol)
        grid.add(in_year(parameter.meaning, ANY_YEAR), value, parameter.source or NOT_APPLICABLE)
    return grid
