"""Tables of a procedure's parameters and inputs, in its document's units and layouts."""

import re
from collections.abc import Iterator, Sequence
from itertools import product

from tacbook.equations import Input, Parameter, Quantity
from tacbook.equations.amounts import amount, with_unit
from tacbook.equations.rounding import exact
from tacbook.errors import Place, quoted
from tacbook.inputs.forms import Placed
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Paragraph, Table
from tacbook.report.elements.markup import bold, link, prose, symbol
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE
from tacbook.report.recommendation.comments import as_markdown
from tacbook.rules.ancestry import is_as_published
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.comments import pieces_of
from tacbook.rules.formulas.names import suggestion
from tacbook.rules.formulas.reader import FormulaReader
from tacbook.rules.loading.comments import CommentReader

_MATHS_OR_PLACEHOLDER = re.compile(r"\$[^$]*\$|(?<!\\)\{([^{}]*)\}")


def _typed_values(calculation: Calculation) -> dict[str, Input | Parameter]:
    procedure = calculation.procedure
    inputs = {each.id.rpartition(".")[2]: each for each in procedure.inputs}
    return {**inputs, **{each.id: each for each in procedure.parameters}}


def _in_own_unit(quantity: Quantity, value: float) -> str:
    return prose(with_unit(exact(value), quantity.unit.symbol))


def _value(calculation: Calculation, quantity: Input | Parameter) -> str:
    """The value in force, marked beside the specified one if the year file changed it."""
    for each in calculation.open_ranges:
        if each.quantity is quantity:
            high = _in_own_unit(quantity, calculation.value(each.high))
            return f"{exact(calculation.value(each.low))}–{high}"
    if not calculation.is_given(quantity):
        return NOT_APPLICABLE
    shown = _in_own_unit(quantity, calculation.value(quantity))
    if isinstance(quantity, Input) or not calculation.is_overridden(quantity):
        return shown
    stated = "undecided" if quantity.value is None else _in_own_unit(quantity, quantity.value)
    return f"{bold(shown)} (specified: {stated})"


def _override_key(calculation: Calculation) -> str:
    changed = any(map(calculation.is_overridden, calculation.procedure.parameters))
    return " Values in bold are set by the year file." if changed else ""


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
    body = []
    for name in names or [each.id for each in procedure.parameters]:
        if name.endswith(":"):
            body.append(["", bold(filled(calculation, name[:-1])), "", ""])
            continue
        if name not in known:
            hint = suggestion(name, known)
            raise KeyError(f"{calculation.name} has no parameter or input {quoted(name)}{hint}")
        each = known[name]
        source = (each.source if isinstance(each, Parameter) else "") or NOT_APPLICABLE
        meaning = prose(calculation.meaning(each))
        body.append([symbol(each), meaning, _value(calculation, each), prose(source)])
    caption = filled(calculation, caption) or f"The parameters of {prose(procedure.title)}."
    width = 3 if number else 4
    headers, *body = (row[:width] for row in (["Symbol", "Meaning", "Value", "Source"], *body))
    caption += _override_key(calculation)
    return Table(tables.label(calculation, label), caption, headers, "llrl"[:width], body, number)


def laid_out(
    calculation: Calculation,
    rows: Sequence[Sequence[object]],
    caption: str,
    number: str,
    label: str,
) -> Table:
    """The first row has the headers. A column that shows values is set to the right."""
    cells = [[str(cell) for cell in row] for row in rows]
    if len(cells) < 2 or len(set(map(len, cells))) > 1:
        raise ValueError("expected a row of headers, and then rows of the same length")
    headers, *body = ([filled(calculation, cell) for cell in row] for row in cells)
    align = "".join(
        "r" if all(re.fullmatch(r"\{.*\}|[-−+\d\s.%]*", cell) for cell in column) else "l"
        for column in zip(*cells[1:], strict=True)
    )
    caption = filled(calculation, caption) + _override_key(calculation)
    number = number if is_as_published(calculation.procedure) else ""
    return Table(tables.label(calculation, label), caption, headers, align, body, number)


def filled(calculation: Calculation, markdown: str) -> str:
    """With a value in place of each {formula}, as in a comment. Mathematics is left alone."""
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
    if not (ranges := calculation.open_ranges):
        return
    import numpy as np  # slow to load

    from tacbook.rules.calculating.variation import bands

    corners = list(
        product(*((calculation.value(r.low), calculation.value(r.high)) for r in ranges))
    )
    columns = dict(zip((r.quantity for r in ranges), zip(*corners, strict=True), strict=True))
    limits = [each.step for each in calculation.rule.listed_limits]
    found = bands(
        calculation, limits, {each.id: np.array(values) for each, values in columns.items()}
    )
    columns |= {step: tuple(band.settled) for step, band in zip(limits, found, strict=True)}
    table = Table(
        tables.label(calculation, "open"),
        "The result does not depend on what was left out.",
        [prose(calculation.meaning(each)) for each in columns],
        "r" * len(columns),
        [
            list(map(prose, map(amount, columns, row)))
            for row in zip(*columns.values(), strict=True)
        ],
    )
    yield Paragraph(
        f"{link('This table', table.label)} repeats the calculation at the ends of the range of "
        "each value that is not given, and the result is the same between them. The equations are "
        "worked at the top of each range."
    )
    yield table
