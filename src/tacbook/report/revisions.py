"""What a procedure that extends another has changed."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.base.words import capitalised, listed
from tacbook.equations import Unit
from tacbook.report.elements.blocks import Block, Bullets, Heading, Paragraph, Table
from tacbook.report.elements.markup import link, lowered, prose, slug
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.refusals import refusals
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.differences import Difference, described, entry_differences
from tacbook.rules.definition.procedure import Procedure

_MOST_NAMED = 4


def _differences(procedure: Procedure, parent: Procedure) -> list[Difference]:
    """The notes of the parent that were left out are listed too, since some are warnings."""
    every = entry_differences(parent.stated, procedure.stated)
    return [
        each for each in every if not each.is_wording or (each.kind, each.aspect) == ("note", "")
    ]


def revision_sentences(procedure: Procedure, year: YearName | int | str) -> Iterator[str]:
    if (parent := procedure.parent) is None:
        return
    changed = [each for each in _differences(procedure, parent) if not each.is_wording]
    names = list(dict.fromkeys(lowered(described(each, procedure, parent)) for each in changed))
    what = listed(names) if len(names) <= _MOST_NAMED else f"{len(names)} places"
    how = f"differs from it in: {what}" if len(names) <= _MOST_NAMED else f"differs in {what}"
    yield prose(
        in_year(f"This procedure revises {parent.title}, and ", year)
        + (in_year(f"{how}.", year) if names else "changes no value or formula.")
    )


def parents_limits(calculation: Calculation) -> Iterator[Block]:
    """What the same data would have given before the revision, if the parent can take them."""
    procedure, section = calculation.procedure, calculation.section
    if (parent := procedure.parent) is None or not takes_the_same_data(parent, calculation):
        return
    earlier = Calculation(parent, replace(section, parameters={}, published={}))
    if earlier.limits and not refusals(earlier):
        amounts = [
            f"{earlier.meaning(each.step)}: {earlier.amount(each.step)}"
            for each in earlier.standing_limits
        ]
        yield Paragraph(f"With the same data, {prose(parent.title)} gives:", leads_in=True)
        yield Bullets([prose(f"{each}.") for each in amounts])


def takes_the_same_data(parent: Procedure, calculation: Calculation) -> bool:
    def units(procedure: Procedure) -> dict[str, Unit]:
        typed = {each.id: each.unit for each in procedure.every_input}
        return typed | {each.id: each.unit for each in procedure.series}

    chosen = calculation.section.readings
    return units(parent).items() <= units(calculation.procedure).items() and all(
        chosen[each.name] in each.options for each in parent.open_readings if each.name in chosen
    )


def revision_blocks(procedure: Procedure, name: str, year: YearName | int | str) -> Iterator[Block]:
    for position, each in enumerate(procedure.lineage):
        if each.parent is None:
            return
        label = slug(name, f"revision-{position + 1}")
        body = [
            [
                prose(capitalised(in_year(described(change, each, each.parent), year))),
                *(
                    prose(in_year(side or NOT_APPLICABLE, year))
                    for side in (change.before, change.after)
                ),
            ]
            for change in _differences(each, each.parent)
        ]
        own, parents = (prose(capitalised(one.title)) for one in (each, each.parent))
        if position == 0:
            yield Heading("What differs")
        words = f"{own} revises {prose(each.parent.title)}"
        words += f", as {link('this table', label)} shows." if body else ", with the same numbers."
        if position == 0:
            words += (
                " The earlier procedure’s test results may not hold for this one, so they are left "
                "out, as is whatever was said of an equation that the changes reach."
            )
        yield Paragraph(words, leads_in=bool(body))
        if body:
            caption = f"Where {prose(each.title)} differs from {prose(each.parent.title)}."
            yield Table(label, caption, ["What", parents, own], "lll", body)
