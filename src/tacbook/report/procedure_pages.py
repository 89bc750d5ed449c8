"""A procedure as its file states it, before any year's data."""

from collections.abc import Iterator

from tacbook.base.words import capitalised
from tacbook.equations import Parameter
from tacbook.equations.expressions import bare
from tacbook.equations.tex import Tex
from tacbook.report import front_matter, tables
from tacbook.report.elements.blocks import Block, Bullets, Heading, Paragraph, Table, Together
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
    year = front_matter.year_of_limits(procedure)
    yield from (Paragraph(prose(in_year(words, ANY_YEAR))) for words in procedure.introduction)
    yield Paragraph(
        "Here Y is the year of the limits"
        + ("." if year == "y" else f", which the equations call {math(year)}.")
    )
    yield tables.from_rows("limits", "The limits that it sets.", procedure_rows.limits(procedure))
    if procedure.provisos:
        yield Bullets([prose(in_year(each, ANY_YEAR)) for each in procedure.provisos])
    needs = procedure_rows.inputs(procedure)
    if needs.body:
        symbols = [e.symbol for e in procedure.every_input] + [e.symbol for e in procedure.series]
        body = [
            [math(tex.replace("#", procedure.running_year)), *map(prose, row)]
            for tex, row in zip(symbols, needs.body, strict=True)
        ]
        caption = "What a year file gives. A mass may be typed in kt, under a key that ends in _kt."
        yield Table("inputs", prose(caption), ["Symbol", *needs.headers], "llll", body)
    yield from (Paragraph(each) for each in [data.conditions(procedure, ANY_YEAR)] if each)
    if procedure.parameters:
        plain = procedure_rows.parameters(procedure)
        pairs = zip(procedure.parameters, plain.body, strict=True)
        body = [[symbol(each), *map(prose, row)] for each, row in pairs]
        yield Table("parameters", "Its parameters.", ["Symbol", *plain.headers], "llrl", body)
    yield from revision_blocks(procedure, _LABEL, ANY_YEAR)
    if procedure.references:
        yield Heading("References")
        yield Bullets([prose(each) for each in procedure.references])


def equation_page(procedure: Procedure) -> Iterator[Block]:
    """The page of a procedure's equations, with no year's numbers in them."""
    yield Heading("The equations", 1)
    yield Paragraph(front_matter.conventions(procedure))
    yield from equation_blocks(procedure)


def equation_blocks(procedure: Procedure) -> Iterator[Block]:
    rule = whole_rule(procedure)

    def blocks_of(family: Family) -> Iterator[Block]:
        step = family.members[0]
        if family.general and not isinstance(bare(step.formula), Parameter):
            yield family_statement(rule, _LABEL, family, ANY_YEAR)
            body = [
                [symbol(each), prose(in_year(each.meaning, ANY_YEAR)), prose(each.id)]
                for each in family.members
            ]
            label = f"members-{list(procedure.equations).index(step.id)}"
            yield Table(
                label, "The members of that formula.", ["Symbol", "Member", "Name"], "lll", body
            )
            return
        for step in family.members:
            lead = bold(prose(in_year(step.meaning, ANY_YEAR)))
            if isinstance(value := bare(step.formula), Parameter) and value.symbol == step.symbol:
                yield Paragraph(f"{lead} is the parameter {symbol(value)}.")
            else:
                yield Together(list(statement_blocks(rule, _LABEL, step, lead)))

    yield from in_groups(rule, ANY_YEAR, blocks_of)
    if names := list(dict.fromkeys(each.name for each in procedure.requirements)):
        conditions: dict[str, list[str]] = {name: [] for name in names}
        for each in rule.requirements:
            conditions[each.name].append(math(Tex().write(each.condition)))
        yield Heading("Requirements")
        yield Paragraph("It gives no answer unless these hold.", leads_in=True)
        yield Bullets([_requirement(name, found) for name, found in conditions.items()])
    if procedure.readings:
        yield Heading("Readings")
        yield Bullets([reading_words(each, ANY_YEAR) for each in procedure.readings])


def _requirement(name: str, conditions: list[str]) -> str:
    """One that is repeated over years or series goes by its name alone."""
    return prose(capitalised(name)) + (f": {conditions[0]}." if len(conditions) == 1 else ".")
