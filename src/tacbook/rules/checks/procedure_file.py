"""Warnings about likely slips in a procedure file that is otherwise valid."""

from collections.abc import Iterator

from tacbook.equations import Expr, Input, trace
from tacbook.rules.calculating.rule import Rule, whole_rule
from tacbook.rules.comments import names_in
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation
from tacbook.rules.definition.value_keys import name_in_formulas


def early_limits(procedure: Procedure) -> Iterator[str]:
    """A warning for each limit that is set before the stage at which one of its inputs is given."""
    rule = whole_rule(procedure)
    for limit in rule.limits:
        inputs = (each for each in trace.quantities_used([limit.step]) if isinstance(each, Input))
        late = [each for each in inputs if procedure.stage_of(each) > limit.stage]
        if late:
            stage = procedure.stages[procedure.stage_of(late[0])].name
            message = (
                f"is set {procedure.stages[limit.stage].when}, but uses {late[0].id}; under "
                f"limits, give it revises: or stage: {stage}"
            )
            yield str(procedure.equations[limit.name].place.problem(message))


def unused_names(procedure: Procedure) -> Iterator[str]:
    """A warning for each name that bears on no limit, evidence, requirement, alert or figure."""
    declared = {}
    for group in ("inputs", "parameters", "equations"):
        declared.update(procedure.stated.get(group, {}))
    for series in procedure.series:
        if not series.error_of:
            declared[series.id] = procedure.stated["tables"][series.table][series.column]
    used = _used_names(procedure)
    for name, entry in declared.items():
        if name not in used:
            yield str(entry.place.problem("no limit depends on it; use it, or leave it out"))


def _used_names(procedure: Procedure) -> set[str]:
    rule = whole_rule(procedure)
    used = set(procedure.evidence)
    for quantity in trace.quantities_used(_formulas_beside_equations(rule)):
        used.add(quantity.series.id if isinstance(quantity, Observation) else quantity.id)
    for limit in procedure.limits:
        used.update(limit.equations)
    for comment in procedure.comments:
        used.update(names_in(comment))
    used.update(parameter.id for parameter in rule.lengths)
    used.update(projection.subject.id for projection in procedure.projections)
    used = procedure.needed_by(used)
    # The id of a later stage's input has that stage in front of its name.
    return used | {name_in_formulas(each.id) for each in procedure.inputs if each.id in used}


def _formulas_beside_equations(rule: Rule) -> Iterator[Expr]:
    """The formulas of a rule's requirements, alerts, thresholds, ranges, limits and figures."""
    for requirement in rule.requirements:
        yield requirement.condition
    for alert in rule.alerts:
        if alert.condition is not None:
            yield alert.condition
        yield from (piece for piece in alert.message() if isinstance(piece, Expr))
    for value_and_threshold in rule.thresholds.values():
        yield from value_and_threshold
    for open_range in rule.open_ranges:
        yield open_range.low
        yield open_range.high
    for limit in rule.limits:
        if limit.starts_from is not None:
            yield limit.starts_from
    for stated in rule.procedure.limits:
        if stated.previous is not None:
            yield stated.previous
    for figure in rule.figures:
        for panel in figure.panels:
            yield from panel.curves.values()
            yield from panel.marks.values()
