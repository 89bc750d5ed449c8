"""The months in which a study makes the procedure's revisions."""

from itertools import pairwise

from tacbook.base.words import listed
from tacbook.errors import Place
from tacbook.inputs.forms import Entry
from tacbook.rules.definition import june
from tacbook.rules.definition.calendar import Stage
from tacbook.rules.definition.procedure import Procedure

KEY = "stage_months"


def month_key(stage: Stage) -> str:
    """The key under which a study gives a revision's month."""
    return june.MONTH_KEY if stage == june.REVISION else f"{KEY}.{stage.name}"


def stage_months(study: Entry, procedure: Procedure) -> list[float]:
    """The month of each revision that the study makes, in order. Raises InputError."""
    stated = study.get(KEY, Entry(study.place))
    months = {name: (month, stated.at(name)) for name, month in stated.items()}
    if june.MONTH_KEY in study:
        if june.REVISION.name in months:
            raise study.at(june.MONTH_KEY).refused(f"is given under {KEY} too; keep only one")
        months[june.REVISION.name] = study[june.MONTH_KEY], study.at(june.MONTH_KEY)
    names = [each.name for each in procedure.stages[1:]]
    for name, (_, place) in months.items():
        if name not in names:
            known = f"; expected {listed(names, 'or')}" if names else ""
            raise place.refused(f"is given, but the procedure has no {name} revision{known}")
        at = names.index(name)
        if at > 0 and names[at - 1] not in months:
            raise place.refused(f"needs the revision before it; give {names[at - 1]} a month too")
    made = [months[name] for name in names if name in months]
    for (earlier, _), (month, place) in pairwise(made):
        if month < earlier:
            raise place.refused(f"comes before month {earlier:g}, that of the revision before it")
    return [month for month, _ in made]


def check_same_stages(base: Procedure, other: Procedure, made: int, place: Place) -> None:
    """A candidate may make fewer revisions than the study has, but not others."""
    for ours, theirs in zip(base.stages[1 : made + 1], other.stages[1:], strict=False):
        if ours.name != theirs.name:
            raise place.refused(f"has the revision {theirs.name} where the study has {ours.name}")
