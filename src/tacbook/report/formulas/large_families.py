"""Families with too many members to name one by one, such as the numbers at 60 lengths."""

import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from tacbook.equations import Parameter, Quantity, Step
from tacbook.report.formulas.families import shared_meaning
from tacbook.rules.definition.procedure import FamilyMember, Procedure
from tacbook.rules.definition.series import Observation, Series

Subject: TypeAlias = Quantity | Series
_MOST_NAMED = 4


def subject_of(quantity: Quantity) -> Subject:
    """The series to which a year's value belongs. Any other quantity stands for itself."""
    return quantity.series if isinstance(quantity, Observation) else quantity


def member_of(procedure: Procedure, subject: Subject) -> FamilyMember | None:
    """Which member of a family it is, if it is one."""
    if isinstance(subject, Series):
        return procedure.members.get((f"tables.{subject.table}", subject.column))
    if isinstance(subject, Step):
        return procedure.members.get(("equations", subject.id))
    group = "parameters" if isinstance(subject, Parameter) else "inputs"
    return procedure.members.get((group, subject.id))


def gathered(procedure: Procedure, subjects: Iterable[Subject]) -> list[list[Subject]]:
    """The subjects in order, each in a list of its own unless many of its family are among them."""
    in_order = list(dict.fromkeys(subjects))
    by_family: dict[tuple[str, str], list[Subject]] = {}
    for subject in in_order:
        if member := member_of(procedure, subject):
            table = subject.table if isinstance(subject, Series) else ""
            by_family.setdefault((table, member.family), []).append(subject)
    family_of = {
        subject: family
        for family in by_family.values()
        if len(family) > _MOST_NAMED
        for subject in family
    }
    groups = []
    for subject in in_order:
        group = family_of.get(subject, [subject])
        if subject is group[0]:
            groups.append(group)
    return groups


def meaning_of(procedure: Procedure, group: Sequence[Subject]) -> str:
    """What one of the ``gathered`` lists is called, such as "Numbers for each length"."""
    if len(group) == 1:
        return group[0].meaning
    members = (member_of(procedure, subject) for subject in group)
    names = [member.names for member in members if member]
    meaning = shared_meaning([subject.meaning for subject in group], names)
    return re.sub(r" \((each [^(),]*)\)$", r" for \1", meaning)
