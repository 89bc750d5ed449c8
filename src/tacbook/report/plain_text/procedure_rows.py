"""What a procedure sets and needs, as rows of plain text for the terminal and the page."""

from tacbook.base.words import span
from tacbook.equations.amounts import with_unit
from tacbook.equations.rounding import exact
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE, Rows
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.procedure import Procedure
from tacbook.years.file_form import usual_header
from tacbook.years.keys import key_of

ANY_YEAR = "Y"


def period(procedure: Procedure) -> str:
    """The years for which the procedure is meant, such as 2019–2022; empty if it has none."""
    years = span(procedure.period or ())
    return years + " (inferred)" * bool(years and procedure.period_inferred_from)


def limits(procedure: Procedure) -> Rows:
    """A row for each limit that the procedure sets."""
    body = []
    for each in procedure.limits:
        equation = procedure.equations[each.name]
        meaning = in_year(equation.quantity.meaning, ANY_YEAR)
        meaning += f", {procedure.stages[each.stage].when}" if each.stage else ""
        body.append([meaning, each.name, equation.quantity.unit.reported_symbol, equation.number])
    return Rows(["Limit", "Name", "Unit", "Equation"], "llll", body)


def inputs(procedure: Procedure) -> Rows:
    """A row for each value that a year file gives: the single inputs, then the series."""
    keys = {item: f"{key} (a list)" for key, items in procedure.lists.items() for item in items}
    body = [
        [in_year(each.meaning, ANY_YEAR), keys.get(each, key_of(each)), each.unit.reported_symbol]
        for each in procedure.every_input
        if each not in procedure.courses.optional
    ]
    body += [
        [
            in_year(f"{each.meaning}, up to {{Y{-each.lag:+}}}", ANY_YEAR),
            f"column {usual_header(each)} of {each.table}",
            each.unit.reported_symbol,
        ]
        for each in procedure.series
    ]
    return Rows(["Input", "Typed as", "Unit"], "lll", body)


def parameters(procedure: Procedure) -> Rows:
    """A row for each parameter, with its value and its source."""
    body = [
        [
            in_year(each.meaning, ANY_YEAR),
            "undecided" if each.value is None else with_unit(exact(each.value), each.unit.symbol),
            each.source or NOT_APPLICABLE,
        ]
        for each in procedure.parameters
    ]
    return Rows(["Parameter", "Value", "Source"], "lrl", body)
