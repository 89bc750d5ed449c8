"""A procedure as its file states it, before any year's data."""

from collections.abc import Iterator

from tacbook.base.words import capitalised
from tacbook.equations import Parameter
from tacbook.equations.expressions import bare
from tacbook.equations.tex import Tex
from tacbook.report import front_matter
from tacbook.report.elements.blocks import Block, Bullets, Heading, Paragraph, Table, Together
from tacbook.report.elements.grid import Column, Grid
from tacbook.report.elements.markup import bold, math, prose, symbol
from tacbook.report.formulas.equations import family_statement, in_groups, statement_blocks
from tacbook.report.formulas.families import Family
from tacbook.report.plain_text import procedure_rows
from tacbook.report.plain_text.procedure_rows import ANY_YEAR
from tacbook.report.readings import reading_words
from tacbook.report.recommendation import data
from tacbook.report.revisions import revision_blocks
from tacbook.rules.calculating.rule import whole_rule
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.procedure import Procedure

_LABEL = "procedure"


def overview_blocks(procedure: Procedure) -> Iterator[Block]:
    """The first page of a procedure's report: its limits, inputs, parameters and references."""
    for words in procedure.introduction:
        yield Paragraph(prose(in_year(words, ANY_YEAR)))
    year = front_matter.year_of_limits(procedure)
    if year == "y":
        yield Paragraph("Here Y is the year of the limits.")
    else:
        yield Paragraph(f"Here Y is the year of the limits, which the equations call {math(year)}.")
    yield Table("limits", "The limits that it sets.", procedure_rows.limits(procedure))
    if procedure.provisos:
        yield Bullets([prose(in_year(proviso, ANY_YEAR)) for proviso in procedure.provisos])
    inputs = procedure_rows.inputs(procedure)
    if inputs.rows:
        in_tex = [single.symbol for single in procedure_rows.single_inputs(procedure)]
        in_tex += [series.symbol for series in procedure.series]
        symbols = [math(tex.replace("#", procedure.running_year)) for tex in in_tex]
        caption = "What a year file gives. A mass may be typed in kt, under a key that ends in _kt."
        yield Table("inputs", prose(caption), _with_symbols(symbols, inputs))
    if conditions := data.conditions(procedure, ANY_YEAR):
        yield Paragraph(conditions)
    if procedure.parameters:
        symbols = [symbol(parameter) for parameter in procedure.parameters]
        grid = _with_symbols(symbols, procedure_rows.parameters(procedure))
        yield Table("parameters", "Its parameters.", grid)
    yield from revision_blocks(procedure, _LABEL, ANY_YEAR)
    if procedure.references:
        yield Heading("References")
        yield Bullets([prose(reference) for reference in procedure.references])


def equation_page(procedure: Procedure) -> Iterator[Block]:
    """The page of a procedure's equations, with no year's numbers in them."""
    yield Heading("The equations", 1)
    yield Paragraph(front_matter.conventions(procedure))
    yield from equation_blocks(procedure)


def _with_symbols(symbols: list[str], plain: Grid) -> Grid:
    """The terminal's rows, after a column of the symbols that it cannot typeset."""
    grid = Grid([Column("Symbol", markdown=True), *plain.columns])
    for markdown, row in zip(symbols, plain.plain_rows(), strict=True):
        grid.add(markdown, *row)
    return grid


def _member_table(procedure: Procedure, family: Family) -> Table:
    grid = Grid([Column("Symbol", markdown=True), Column("Member"), Column("Name")])
    for step in family.members:
        grid.add(symbol(step), in_year(step.meaning, ANY_YEAR), step.id)
    position = list(procedure.equations).index(family.members[0].id)
    return Table(f"members-{position}", "The members of that formula.", grid)


def equation_blocks(procedure: Procedure) -> Iterator[Block]:
    """Every equation of a procedure, then its requirements and its readings."""
    rule = whole_rule(procedure)

    def blocks_of(family: Family) -> Iterator[Block]:
        if family.general and not isinstance(bare(family.members[0].formula), Parameter):
            yield family_statement(rule, _LABEL, family, ANY_YEAR)
            yield _member_table(procedure, family)
            return
        for step in family.members:
            lead = bold(prose(in_year(step.meaning, ANY_YEAR)))
            formula = bare(step.formula)
            if isinstance(formula, Parameter) and formula.symbol == step.symbol:
                yield Paragraph(f"{lead} is the parameter {symbol(formula)}.")
            else:
                yield Together(list(statement_blocks(rule, _LABEL, step, lead)))

    yield from in_groups(rule, ANY_YEAR, blocks_of)
    if procedure.requirements:
        conditions: dict[str, list[str]] = {stated.name: [] for stated in procedure.requirements}
        for requirement in rule.requirements:
            conditions[requirement.name].append(math(Tex().write(requirement.condition)))
        yield Heading("Requirements")
        yield Paragraph("It gives no answer unless these hold.", leads_in=True)
        yield Bullets([_requirement(name, own) for name, own in conditions.items()])
    if procedure.readings:
        yield Heading("Readings")
        yield Bullets([reading_words(reading, ANY_YEAR) for reading in procedure.readings])


def _requirement(name: str, conditions: list[str]) -> str:
    """A requirement in a line. One that is repeated over years or series has its name alone."""
    return prose(capitalised(name)) + (f": {conditions[0]}." if len(conditions) == 1 else ".")
