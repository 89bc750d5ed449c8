"""Tables of a procedure's parameters and inputs, in its document's units and layouts."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from tacbook.equations import Input, Parameter, Quantity
from tacbook.equations.amounts import amount, in_own_unit
from tacbook.equations.rounding import exact
from tacbook.errors import Place, quoted
from tacbook.inputs.forms import Placed, suggestion
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Paragraph, Table
from tacbook.report.elements.grid import NOT_APPLICABLE, Column, Grid
from tacbook.report.elements.markup import bold, link, prose, symbol
from tacbook.report.recommendation.comments import as_markdown
from tacbook.rules.ancestry import built_in_model, is_as_published
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.comments import pieces_of
from tacbook.rules.definition.value_keys import name_in_formulas
from tacbook.rules.formulas.reader import FormulaReader
from tacbook.rules.loading.comments import CommentReader

_MATHS_OR_PLACEHOLDER = re.compile(r"\$[^$]*\$|(?<!\\)\{([^{}]*)\}")
_VALUE = re.compile(r"\{.*\}|[-−+\d\s.%]*")


def _typed_values(calculation: Calculation) -> dict[str, Input | Parameter]:
    procedure = calculation.procedure
    inputs = {name_in_formulas(each.id): each for each in procedure.inputs}
    return {**inputs, **{each.id: each for each in procedure.parameters}}


def _in_own_unit(quantity: Quantity, value: float) -> str:
    return prose(in_own_unit(quantity, value))


def _value(calculation: Calculation, quantity: Input | Parameter) -> str:
    """The value in force, marked beside the specified one if the year file changed it."""
    for each in calculation.open_ranges:
        if each.quantity is quantity:
            high = _in_own_unit(quantity, calculation.value(each.high))
            return f"{exact(calculation.value(each.low))}–{high}"
    if not calculation.is_given(quantity):
        return NOT_APPLICABLE
    shown = _in_own_unit(quantity, calculation.value(quantity))
    if isinstance(quantity, Input):
        return shown
    if not calculation.is_overridden(quantity):
        before = _before_revision(calculation, quantity)
        return shown if before is None else f"{bold(shown)} (revised from {before})"
    stated = "undecided" if quantity.value is None else _in_own_unit(quantity, quantity.value)
    return f"{bold(shown)} (specified: {stated})"


def _before_revision(calculation: Calculation, parameter: Parameter) -> str | None:
    """The value that the original procedure has for a parameter, if this one has another."""
    procedure = calculation.procedure
    for original in (built_in_model(procedure) or procedure.lineage[-1]).parameters:
        if original.id == parameter.id and original.value is not None:
            is_same = (original.value, original.unit) == (parameter.value, parameter.unit)
            return None if is_same else _in_own_unit(original, original.value)
    return None


def _override_key(calculation: Calculation) -> str:
    """A sentence to end a caption with, if any value is not the original procedure's."""
    parameters = calculation.procedure.parameters
    setters = []
    if any(_before_revision(calculation, parameter) for parameter in parameters):
        setters.append("the revision")
    if any(map(calculation.is_overridden, parameters)):
        setters.append("the year file")
    return f" Values in bold are set by {' or '.join(setters)}." if setters else ""


def named_values(
    calculation: Calculation,
    names: Sequence[str] = (),
    caption: str = "",
    number: str = "",
    label: str = "parameters",
) -> Table:
    """A table of every parameter, or of the parameters and inputs that are named.

    A name that ends in a colon is a heading. The specification's own table, which has a ``number``,
    needs no column of sources.
    """
    known, procedure = _typed_values(calculation), calculation.procedure
    number = number if is_as_published(procedure) else ""
    grid = Grid(
        [
            Column("Symbol", markdown=True),
            Column("Meaning", markdown=True),
            Column("Value", right=True, markdown=True),
            Column("Source", optional=True, hidden=bool(number)),
        ]
    )
    for name in names or [each.id for each in procedure.parameters]:
        if name.endswith(":"):
            grid.add_heading(filled(calculation, name[:-1]), column=1)
            continue
        if name not in known:
            hint = suggestion(name, known)
            raise KeyError(f"{calculation.name} has no parameter or input {quoted(name)}{hint}")
        quantity = known[name]
        source = quantity.source if isinstance(quantity, Parameter) else ""
        meaning = prose(calculation.wording.meaning(quantity))
        grid.add(symbol(quantity), meaning, _value(calculation, quantity), source or NOT_APPLICABLE)
    caption = filled(calculation, caption) or f"The parameters of {prose(procedure.title)}."
    caption += _override_key(calculation)
    return Table(tables.label(calculation, label), caption, grid, number)


def laid_out(
    calculation: Calculation,
    rows: Sequence[Sequence[object]],
    caption: str,
    number: str,
    label: str,
) -> Table:
    """A table of a notebook's own rows, the first of which has the headers.

    A column that shows values is set to the right.
    """
    cells = [[str(cell) for cell in row] for row in rows]
    if len(cells) < 2 or len(set(map(len, cells))) > 1:
        raise ValueError("expected a row of headers, and then rows of the same length")
    columns = []
    for header, *below in zip(*cells, strict=True):
        shows_values = all(_VALUE.fullmatch(cell) for cell in below)
        columns.append(Column(filled(calculation, header), right=shows_values, markdown=True))
    grid = Grid(columns)
    for row in cells[1:]:
        grid.add(*(filled(calculation, cell) for cell in row))
    caption = filled(calculation, caption) + _override_key(calculation)
    number = number if is_as_published(calculation.procedure) else ""
    return Table(tables.label(calculation, label), caption, grid, number)


def filled(calculation: Calculation, markdown: str) -> str:
    """The Markdown with a value in place of each {formula}. Mathematics is left alone."""
    known = _typed_values(calculation)

    def shown(match: re.Match[str]) -> str:
        if match[1] is None:
            return match[0]
        if match[1].strip() in known:
            return _value(calculation, known[match[1].strip()])
        reader = FormulaReader()
        typed = Placed(match[0], Place("the notebook", None, match[0]))
        message = CommentReader(reader, calculation.procedure.shapes).message(typed)
        reader.raise_problems()
        pieces = pieces_of(calculation, message)
        return NOT_APPLICABLE if pieces is None else as_markdown(calculation, pieces)

    return _MATHS_OR_PLACEHOLDER.sub(shown, markdown)


def open_value_blocks(calculation: Calculation) -> Iterator[Block]:
    """The limits at the ends of the range of whatever was left out."""
    if not calculation.open_ranges:
        return
    import numpy as np  # slow to load

    from tacbook.rules.calculating.variation import bands

    left_out = [span.quantity for span in calculation.open_ranges]
    ends = [
        (calculation.value(span.low), calculation.value(span.high))
        for span in calculation.open_ranges
    ]
    corners = np.array(list(product(*ends)))  # a row for each combination of ends
    values = {quantity.id: corners[:, at] for at, quantity in enumerate(left_out)}
    limits = [limit.step for limit in calculation.rule.listed_limits]
    columns: dict[Quantity, Iterable[float]] = {
        quantity: values[quantity.id].tolist() for quantity in left_out
    }
    for step, band in zip(limits, bands(calculation, limits, values), strict=True):
        columns[step] = band.settled
    grid = Grid([Column(calculation.wording.meaning(quantity), right=True) for quantity in columns])
    for row in zip(*columns.values(), strict=True):
        grid.add(*map(amount, columns, row))
    label = tables.label(calculation, "open")
    yield Paragraph(
        f"{link('This table', label)} repeats the calculation at the ends of the range of "
        "each value that is not given, and the result is the same between them. The equations are "
        "worked at the top of each range."
    )
    yield Table(label, "The result does not depend on what was left out.", grid)
