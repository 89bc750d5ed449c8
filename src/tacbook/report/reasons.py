"""Why a limit is what it is, in words that hold for any procedure."""

from tacbook.base.words import listed
from tacbook.equations import Expr, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import as_reported
from tacbook.report.equations import equation_link
from tacbook.report.markup import prose
from tacbook.rules.calculation import Calculation


def reason(calculation: Calculation, limit: Step) -> str:
    """It follows the limit down through the cases taken, to a formula or a bound that binds."""
    values, cases, number, is_bounded = calculation.values, [], "", False
    expr: Expr = limit
    while True:
        if isinstance(expr, Step):
            number, expr = number or expr.number or expr.part_of, expr.formula
        elif isinstance(expr, nodes.Labelled | nodes.Shown):
            cases += [expr.label] if isinstance(expr, nodes.Labelled) else []
            expr = expr.operand
        elif isinstance(expr, nodes.Cases) and (case := trace.case_taken(expr, values)):
            cases += [case.label] if case.label else []
            expr = case.value
        elif isinstance(expr, nodes.Bounded) and values.value(expr) == values.value(expr.operand):
            is_bounded, expr = True, expr.operand
        else:
            break
    source = f"equation {equation_link(calculation, number)}" if number else "its formula"
    if cases:
        source += f", in the case {listed([_quoted(each) for each in dict.fromkeys(cases)])},"
    start = f"{prose(calculation.meaning(limit))}: {source} gives"
    result = prose(calculation.amount(limit))
    if not isinstance(expr, nodes.Bounded):
        return f"{start} {result}{', and no bound changes it' if is_bounded else ''}."
    free = values.value(expr.operand)
    verb = "raises" if values.value(expr) > free else "lowers"
    before = prose(as_reported(limit, limit.unit.reported(free)))
    bound = _quoted(trace.applied(expr, values)[0])
    return f"{start} {before}, which the bound {bound} {verb} to {result}."


def _quoted(label: str) -> str:
    return f"“{prose(label)}”"
