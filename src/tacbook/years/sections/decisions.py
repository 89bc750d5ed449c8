"""A section's meetings: how far the year has come, and what the working group decided at each."""

from tacbook.equations import Quantity
from tacbook.inputs.yaml_tree import KeyPath
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.past_data import Answer
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.year_data import Decision
from tacbook.years.sections.typed import TypedSection

_YES = ("yes", "true")


def read_stage(typed: TypedSection, year: YearName) -> int:
    """The last stage that is given with none missing before it. The first meeting is 0."""
    stages = typed.procedure.stages
    reached = 0
    for stage in range(1, len(stages)):
        name, name_before = stages[stage].name, stages[stage - 1].name
        if name not in typed.data:
            continue
        if typed.procedure.cycle.holds(year.year):
            message = f"is a revision, but the limits for {year} are held"
            typed.report((name,), f"{message}; record a change under decision:")
        elif stage > 1 and name_before not in typed.keys_under(()):
            message = f"needs the revision before it; add {name_before}: and its inputs"
            typed.report((name,), message)
        if stage == reached + 1:
            reached = stage
    return reached


def decision_paths(procedure: Procedure) -> dict[int, KeyPath]:
    """Where each stage's decision is typed."""
    return {
        number: (stage.name, "decision") if number else ("decision",)
        for number, stage in enumerate(procedure.stages)
    }


def limit_quantities(procedure: Procedure) -> list[Quantity]:
    """The quantity of each limit, for which a decision may give a figure."""
    return [procedure.equations[limit.name].quantity for limit in procedure.limits]


def read_decisions(typed: TypedSection) -> dict[int, Decision]:
    """The decision of each stage that has one."""
    decisions = {}
    for stage, path in decision_paths(typed.procedure).items():
        if typed.keys_under(path):
            decisions[stage] = _decision(typed, path)
    return decisions


def _decision(typed: TypedSection, path: KeyPath) -> Decision:
    limits = {}
    for quantity in limit_quantities(typed.procedure):
        value = typed.value(quantity, (*path, "limits"))
        if value is not None:
            limits[quantity.id] = value

    accepted = typed.accepted_under(path)
    is_exceptional = None
    if "exceptional_circumstances" in typed.keys_under(path):
        is_exceptional = bool(accepted.get("exceptional_circumstances"))
    elif typed.procedure.review:
        typed.report((*path, "exceptional_circumstances"), "is missing; expected true or false")
    reason = accepted.get("reason", "")
    if (is_exceptional or limits) and not reason:
        typed.report((*path, "reason"), "is missing; expected the working group's reason")

    answers = {}
    for number, given in accepted.get("checklist", {}).items():
        if "answer" in given:
            answers[int(number)] = Answer(given["answer"] in _YES, given.get("remark", ""))
        else:
            typed.report((*path, "checklist", number, "answer"), "is missing; expected yes or no")
    return Decision(is_exceptional, reason, limits, dict(sorted(answers.items())))
