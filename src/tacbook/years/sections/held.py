"""Completing a section from the earlier years, in a year whose limits are held."""

from tacbook.base.words import listed
from tacbook.rules.definition.value_keys import key_of
from tacbook.rules.definition.year_data import Section
from tacbook.years.file_form import SET_BY_GROUP, STOOD_UNDER
from tacbook.years.held_limits import (
    EarlierYears,
    Provenance,
    Seeker,
    Stood,
    UnclearPastError,
    held_section,
    takes_anything,
)
from tacbook.years.sections.typed import TypedSection
from tacbook.years.snapshot import HELD_SUFFIX
from tacbook.years.table_files import TableFiles


def with_held_limits(
    section: Section,
    typed: TypedSection,
    tables: TableFiles,
    seeker: Seeker,
    earlier: EarlierYears | None,
) -> Section:
    """The section with what is not typed taken from the past, which is then stored with it."""
    procedure = typed.procedure
    provenance = _provenance(typed)
    key = typed.name + HELD_SUFFIX
    content = tables.stored_copy(key)
    stored = Stood.from_stored(content, typed.tree.file) if content else None

    seeker = seeker._replace(title=section.title)
    if earlier is None:
        stood = stored
    elif tables.file_source.is_snapshot:
        stood = earlier.stood_in_copy(seeker, tables.file_source.folder, stored)
    else:
        stood = _ask_the_past(section, typed, seeker, earlier)

    alone = held_section(procedure, section, None, provenance)
    if stood is None:
        return alone
    held = held_section(procedure, section, stood, provenance)
    if stored is None and not takes_anything(held, alone):
        return alone

    # A snapshot's own bytes stay, and so does its fingerprint, unless they would not serve.
    if stored is None or takes_anything(held, held_section(procedure, section, stored, provenance)):
        content = stood.as_stored()
    tables.store(key, content)
    return held.with_origin(doubts_of_held=stood.warnings)


def _provenance(typed: TypedSection) -> Provenance:
    procedure = typed.procedure
    stood_under = procedure.own_key(STOOD_UNDER)
    return Provenance(
        set_by_group=typed.data.get(procedure.own_key(SET_BY_GROUP), ()),
        parameters=typed.values(procedure.parameters, (stood_under, "parameters")),
        readings=typed.accepted_under((stood_under, "readings")),
    )


def _ask_the_past(
    section: Section, typed: TypedSection, seeker: Seeker, earlier: EarlierYears
) -> Stood | None:
    """What stood. If several series could say, each figure that is not typed is a problem."""
    figures, missing = {}, []
    for quantity in typed.procedure.courses.required:
        if quantity.id in section.inputs:
            figures[key_of(quantity)] = quantity.unit.reported(section.inputs[quantity.id])
        else:
            missing.append(quantity)
    try:
        return earlier.stood(seeker, figures)
    except UnclearPastError as error:
        message = (
            f"is missing, and could be taken from {listed(error.sources, 'or')}. None of those "
            f"is of the same series as {seeker.name}, so type the figure, or start the year "
            "with tacbook new --from"
        )
        for quantity in missing:
            typed.report(typed.path_of(quantity), message)
        return None
