"""Warnings about likely slips in a procedure file that is otherwise valid."""

from collections.abc import Iterator

from tacbook.equations import Expr, Input, trace
from tacbook.rules.calculating.rule import whole_rule
from tacbook.rules.comments import names_in
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation


def early_limits(procedure: Procedure) -> Iterator[str]:
    """A warning for each limit that is set before the stage at which one of its inputs is given."""
    rule = whole_rule(procedure)
    for limit in rule.limits:
        inputs = (each for each in trace.quantities_used([limit.step]) if isinstance(each, Input))
        if late := [each for each in inputs if procedure.stage_of(each) > limit.stage]:
            stage = procedure.stages[procedure.stage_of(late[0])].name
            message = (
                f"is set {procedure.stages[limit.stage].when}, but uses {late[0].id}; under "
                f"limits, give it revises: or stage: {stage}"
            )
            yield str(procedure.equations[limit.name].place.problem(message))


def unused_names(procedure: Procedure) -> Iterator[str]:
    """A warning for each name that bears on no limit, evidence, requirement, remark or figure."""
    rule, stated = whole_rule(procedure), procedure.stated
    roots: list[Expr | None] = [
        *(each.condition for each in rule.requirements),
        *(each.condition for each in rule.remarks),
        *(piece for each in rule.remarks for piece in each.message() if isinstance(piece, Expr)),
        *(each for pair in rule.thresholds.values() for each in pair),
        *(end for each in rule.open_ranges for end in (each.low, each.high)),
        *(each.starts_from for each in rule.limits),
        *(each.previous for each in procedure.limits),
    ]
    for panel in (panel for figure in rule.figures for panel in figure.panels):
        roots += [*panel.curves.values(), *panel.marks.values()]
    found = trace.quantities_used(each for each in roots if each is not None)
    used = {each.series.id if isinstance(each, Observation) else each.id for each in found}
    used |= {name for each in procedure.limits for name in each.equations}
    used |= {each.id for each in rule.lengths}
    used |= {*procedure.evidence, *(each.subject.id for each in procedure.projections)}
    used |= {name for each in procedure.comments for name in names_in(each)}
    used = procedure.needed_by(used)
    used |= {each.id.rpartition(".")[2] for each in procedure.inputs if each.id in used}
    groups = ("inputs", "parameters", "equations")
    declared = {name: entry for group in groups for name, entry in stated.get(group, {}).items()}
    declared |= {
        s.id: stated["tables"][s.table][s.column] for s in procedure.series if not s.error_of
    }
    for name, entry in declared.items():
        if name not in used:
            yield str(entry.place.problem("no limit depends on it; use it, or leave it out"))
