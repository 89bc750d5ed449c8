"""The notes and warnings that depend on a condition, which the what-if page evaluates too."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from tacbook.base.words import capitalised, listed
from tacbook.equations import Expr, Input, Parameter, Quantity, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import Like, amount
from tacbook.equations.expressions import compared, number
from tacbook.equations.ties import Exact
from tacbook.errors import Finding, FindingKind
from tacbook.rules.calculating.bound_formulas import Sentence
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Alert, saying
from tacbook.rules.definition.courses import margin
from tacbook.rules.definition.value_keys import key_of
from tacbook.rules.notes.consequences import consequences
from tacbook.rules.notes.projection_alerts import latest_observations, past_observations


def raised(
    calculation: Calculation, possible: Iterable[Alert], padded: bool = False
) -> Iterator[Finding]:
    """A finding for each of the possible alerts that the calculation raises."""
    for alert in possible:
        if _is_raised(calculation, alert):
            note = Finding.note(calculation.wording.sentence(alert.message(), padded), alert.kind)
            if alert.for_reader:
                note = note.read_as(calculation.wording.sentence(alert.for_reader()))
            yield replace(note, is_restated=alert.is_restated)


def _is_raised(calculation: Calculation, alert: Alert) -> bool:
    return (
        all((id in calculation.given) == wanted for id, wanted in alert.given.items())
        and all(any(each in calculation.path for each in group) for group in alert.along)
        and (alert.condition is None or calculation.values.holds(alert.condition))
    )


def alerts(calculation: Calculation, by_key: bool = False) -> Iterator[Alert]:
    """Every alert that the calculation could raise, whether or not it does.

    With ``by_key``, a parameter is named by its key and not its meaning, as a program wants.
    """
    yield from warnings(calculation)
    yield from overrides(calculation, by_key)
    yield from _left_open(calculation)
    yield from (alert for alert in _stated(calculation) if not alert.is_warning)
    yield from _announcements(calculation)
    yield from latest_observations(calculation)
    yield from past_observations(calculation)
    yield from ties(calculation)


def warnings(calculation: Calculation) -> Iterator[Alert]:
    """Those of the possible alerts that could be warnings."""
    yield from _negative_limits(calculation)
    yield from _crossed_bounds(calculation)
    yield from _left_behind(calculation)
    yield from _set_aside(calculation)
    yield from (alert for alert in _stated(calculation) if alert.is_warning)


def _stated(calculation: Calculation) -> Iterator[Alert]:
    """The procedure file's own alerts. One that names a value left open waits until it is given."""
    for alert in calculation.rule.alerts:
        asked = nodes.within(alert.condition) if alert.condition else []
        if not calculation.rule.open_ranges or any(isinstance(each, nodes.Given) for each in asked):
            yield alert
            continue
        quoted = [piece for piece in alert.message() if isinstance(piece, Expr)]
        named = [*asked, *(part for piece in quoted for part in nodes.within(piece))]
        yield alert._replace(given={**_needing(calculation, named), **alert.given})


def _needing(calculation: Calculation, parts: Iterable[Expr]) -> dict[str, bool]:
    """What has to be given, so that none of these parts is a stand-in for a value left open."""
    may_be_open = {span.quantity for span in calculation.rule.open_ranges}
    return {part.id: True for part in parts if isinstance(part, Quantity) and part in may_be_open}


def _negative_limits(calculation: Calculation) -> Iterator[Alert]:
    below = ", below zero"
    advice = f"{below}: check the inputs, and whether the procedure needs a lower bound."
    for step in (limit.step for limit in calculation.rule.limits):
        fact = (f"{calculation.wording.meaning(step)} is ", step)
        is_negative = compared(step, "<", number(0))
        yield Alert(
            saying(*fact, advice),
            FindingKind.WARNING,
            is_negative,
            for_reader=saying(*fact, f"{below}."),
        )


def _outcomes(formula: Expr) -> Iterator[Expr]:
    """What may be left of a formula once its outer cases are decided."""
    formula = nodes.bare(formula)
    if isinstance(formula, nodes.Cases):
        for case in formula.cases:
            yield from _outcomes(case.value)
    else:
        yield formula


def _crossed_bounds(calculation: Calculation) -> Iterator[Alert]:
    for step in calculation.rule.steps:
        for outcome in _outcomes(step.formula):
            if isinstance(outcome, nodes.Bounded) and outcome.lower and outcome.upper:
                message = saying(
                    f"{calculation.wording.meaning(step)}: its lower bound of ",
                    Like(outcome.lower, step),
                    " is above its upper bound of ",
                    Like(outcome.upper, step),
                    ", which prevails.",
                )
                are_crossed = compared(outcome.lower, ">", outcome.upper)
                given = _needing(calculation, nodes.within(are_crossed))
                yield Alert(message, FindingKind.WARNING, are_crossed, [[step], [outcome]], given)


def overrides(calculation: Calculation, by_key: bool = False) -> Iterator[Alert]:
    """A note for each parameter, which is raised if the year gives it another value."""

    def specified(parameter: Parameter) -> str:
        if parameter.value is None:
            return "which the specification leaves undecided"
        return f"in place of the specified {amount(parameter, parameter.value)}"

    def for_reader(parameter: Parameter) -> Sentence:
        name = calculation.wording.meaning(parameter)
        return f"This calculation sets “{name}” to ", parameter, f", {specified(parameter)}."

    def message(parameter: Parameter) -> Sentence:
        name = parameter.id if by_key else f"“{calculation.wording.meaning(parameter)}”"
        place = calculation.section.origin.places.get(f"parameters.{parameter.id}")
        who = "This case" if place and place.line is None else "The year file"  # as with --set
        if source := calculation.section.origin.taken_from.get(f"parameters.{parameter.id}"):
            who = capitalised(source)
        return f"{who} sets {name} to ", parameter, f", {specified(parameter)}."

    as_read = calculation.procedure.parameter_values(replace(calculation.section, parameters={}))
    for parameter in calculation.procedure.parameters:
        usual = as_read.get(parameter.id)
        differs = None if usual is None else Exact((parameter, number(usual)), ("!=",))
        yield Alert(
            partial(message, parameter),
            FindingKind.NOTE,
            differs,
            given={parameter.id: True},
            about=parameter,
            for_reader=partial(for_reader, parameter),
        )


def _left_open(calculation: Calculation) -> Iterator[Alert]:
    for quantity, low, high, description in calculation.rule.open_ranges:
        span = ("any value from ", Like(low, quantity), " to ", Like(high, quantity))
        opening = (
            f"{calculation.wording.meaning(quantity)} is not given. The limits are the same for "
        )
        message = saying(opening, *((description,) if description else span), ".")
        yield Alert(message, given={quantity.id: False})


def _left_behind(calculation: Calculation) -> Iterator[Alert]:
    """The limits that would be others, had they been worked from the working group's figures."""
    for limit, decided, following in consequences(calculation):
        step, unit = limit.step, limit.step.unit
        room = number(unit.from_reported(margin(unit.reported_symbol, step.reported_decimals)))
        gap = nodes.absolute(nodes.Sum((following, step), "-"))
        names = listed([f"“{calculation.wording.meaning(each.step)}”" for each in decided])
        figures = "figure" if len(decided) == 1 else "figures"
        how = f"is worked from the procedure's {figures} for {names}"
        if set(decided) <= set(calculation.rule.parts_of(limit)):
            how = f"adds up the procedure's own figures, even for {names}"
        fact = (
            f"{calculation.wording.meaning(step)} {how}, so it is ",
            step,
            f". From the working group's {figures} it would be ",
            Like(following, step),
        )
        advice = f". It stays as it is, unless {step.id} is given under the decision's limits too."
        yield Alert(
            saying(*fact, advice),
            FindingKind.WARNING,
            compared(gap, ">", room),
            for_reader=saying(*fact, ". The working group has not set it."),
        )


def _set_aside(calculation: Calculation) -> Iterator[Alert]:
    """An alert for each held limit that could be worked out again, and so not kept."""
    for kept in calculation.rule.setting.kept:
        held = calculation.procedure.courses.of(kept.course).held
        if held is None or not (kept.while_values or kept.while_readings):
            continue
        step = calculation.rule.named[kept.course]
        opening = f"{calculation.wording.meaning(step)} is worked out again as "
        if kept.by_group:
            fact = (
                opening,
                step,
                ", since a limit that it depends on is not the one that stood. The working group "
                "had set it at ",
                Like(held, step),
            )
            message = saying(*fact, f". To keep that figure, give it as {key_of(held)}.")
            for_reader = saying(*fact, ".")
        else:
            for_reader = message = saying(
                opening,
                step,
                ", from the limits as they are now held, since a value that it depends on has "
                "changed. It stood at ",
                Like(held, step),
                ".",
            )
        kind = FindingKind.WARNING if kept.by_group else FindingKind.NOTE
        yield Alert(message, kind, compared(step, "!=", held), for_reader=for_reader)


def _announcements(calculation: Calculation) -> Iterator[Alert]:
    """A note for each figure of the working group's that the calculation could use."""
    stages = calculation.stages
    for name, announced in calculation.rule.announcements.items():
        course = calculation.procedure.courses.of(name)
        by_then = [version.limit for version in course.versions if version.stage < len(stages) - 1]
        meaning = calculation.wording.meaning(announced)
        # The paper has the figure twice already: among the limits, and in the reason for it.
        if by_then[-1:] == [name]:
            start = f"{stages[-1].title} starts from "
            limit = calculation.wording.meaning(calculation.rule.named[name])
            for_reader = saying(f"{start}the working group's figure for “{limit}”.")
            message = saying(start, announced, f": {meaning}.")
            yield Alert(message, along=[[announced]], for_reader=for_reader)
        else:
            message = saying("The calculation uses ", announced, f": {meaning}.")
            yield Alert(message, along=[[announced]], is_restated=True)


def ties(calculation: Calculation) -> Iterator[Alert]:
    """A note for each comparison, which is raised if its value lies exactly on its threshold."""
    for step in calculation.rule.steps:
        for part in nodes.within(step.formula):
            if type(part) is not nodes.Comparison:  # a subclass, such as Exact, has no ties
                continue
            for left, relation, right in part.links():
                value, threshold = sorted(map(nodes.bare, (left, right)), key=_is_fixed)
                if relation not in ("==", "!=") and _would_be_chance(value, threshold):
                    message = partial(_on_threshold, calculation, step, value, threshold)
                    is_tied = compared(left, "==", right)
                    given = {}
                    if calculation.rule.open_ranges:
                        given = _needing(calculation, trace.quantities_used([is_tied]))
                    yield Alert(message, FindingKind.NOTE, is_tied, [[step], [part]], given)


def _would_be_chance(value: Expr, threshold: Expr) -> bool:
    """Whether a tie would be news.

    It is none in a catch of zero, or in a value that its formula can set to the threshold.
    """
    if _is_fixed(value) or (isinstance(value, Input) and getattr(threshold, "digits", 1) == 0):
        return False
    outcomes = list(_outcomes(value.formula if isinstance(value, Step) else value))
    for outcome in outcomes:
        if isinstance(outcome, nodes.Extreme | nodes.Bounded):
            outcomes += map(nodes.bare, outcome.parts())
    return threshold not in outcomes


def _is_fixed(expr: Expr) -> bool:
    """Whether an expression has only numbers and parameters in it."""
    return not any(isinstance(each, Input | Step) for each in nodes.within(expr))


def _on_threshold(calculation: Calculation, step: Step, value: Expr, threshold: Expr) -> Sentence:
    name = (
        f"“{calculation.wording.meaning(value)}”"
        if isinstance(value, Quantity)
        else f"A value that decides “{calculation.wording.meaning(step)}”"
    )
    which = (
        f" (“{calculation.wording.meaning(threshold)}”)" if isinstance(threshold, Quantity) else ""
    )
    is_plain = isinstance(value, Quantity) and not which
    return (
        f"{name} lies exactly on a threshold of ",
        Like(threshold, value) if is_plain else threshold,
        f"{which}, so it is neither above nor below it.",
    )
