"""Why a limit is what it is, from its labels and values alone, which suits any procedure."""

import re
from collections.abc import Iterator, Sequence

from tacbook.base.words import capitalised, listed
from tacbook.equations import Expr, Input, Parameter, Quantity, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import as_reported
from tacbook.equations.choices import case_taken
from tacbook.report.elements.markup import lowered, prose
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.descent import Bound, deciding_bound, descent, rests_on_a_stand_in
from tacbook.rules.calculating.name_lookup import HELD
from tacbook.rules.calculating.rule import Limit

_MOST_NAMED = 3
_HAS_ITS_ARTICLE = re.compile(r"(the|a|an|its|last|this)\b|\S+['’]s\b", re.IGNORECASE)
_IS_NO_NOUN = re.compile(r"(no|not|never|at|up|in|if|above|below)\b|\W|\d", re.IGNORECASE)
_THE_FORMULA, _THE_RULE = "the formula puts", "the rule for"


def plain_sentences(calculation: Calculation, limit: Step) -> str:
    """Why one limit is what it is, as Markdown, for a reader who knows which limit is meant."""
    *_, last = descent(calculation, limit)
    assert isinstance(last, Expr)
    result, cases = _amount(calculation, limit), _cases(calculation, limit)
    sentences = list(_on_the_way(calculation, [limit]))
    if calculation.rule.setting.is_held:
        return f"It stays at {result}." if HELD in cases else f"The held limits make it {result}."
    if bound := deciding_bound(calculation, limit):
        side = "more" if bound.is_upper else "less"
        words = (
            f"The formula gives {_before(calculation, limit, bound)}, but "
            f"{_as_noun(bound.label)} allows no {side} than {result}."
        )
    elif isinstance(last, Parameter | nodes.Number):
        words = f"It is set at {result}."
    elif deciding := _deciding_operand(calculation, last):
        words = f"The formula gives {result}, which is decided by {deciding}."
    elif _is_within_bounds(calculation, limit):
        words = f"The formula gives {result}, and no bound changes it."
    elif cases:
        words = f"It gives {result}."
    else:
        sources = "" if sentences else _worked_from(calculation, last)
        words = f"The formula gives {result}{sources}."
    if cases:
        sentences.append(f"{capitalised(_rule_for(cases))} applies.")
    return " ".join([*sentences, words])


def by_cause(calculation: Calculation, limits: Sequence[Step]) -> Iterator[str]:
    """Why several limits are what they are, as Markdown. Those with one cause share a sentence."""
    if not calculation.rule.setting.is_held:
        yield from _on_the_way(calculation, limits)
    outcomes: dict[str, list[str]] = {}
    for limit in limits:
        outcome = f"{named(calculation, limit)} at {_amount(calculation, limit)}"
        if bound := deciding_bound(calculation, limit):
            outcome += f" (the formula gives {_before(calculation, limit, bound)})"
        outcomes.setdefault(_cause(calculation, limit), []).append(outcome)
    by_rules: list[str] = []  # these share one sentence, since they all start alike
    for cause, its_outcomes in outcomes.items():
        if cause.startswith(_THE_RULE):
            subject = cause.replace(_THE_RULE, "that for", 1) if by_rules else capitalised(cause)
            by_rules.append(f"{subject} {_in_a_row(its_outcomes)}")
            continue
        is_plural = cause == _THE_FORMULA and len(its_outcomes) > 1
        opening = "The formulas put" if is_plural else capitalised(cause)
        yield f"{opening} {_in_a_row(its_outcomes)}."
    if by_rules:
        yield f"{'; '.join(by_rules)}."


def departure_sentence(calculation: Calculation, limits: Sequence[Limit], when: str = "") -> str:
    """The figures that the working group set, each beside the procedure's and what gave that."""
    outcomes = []
    for limit in limits:
        step, decided = limit.step, calculation.standing.decided_limits[limit.name]
        outcome = f"{named(calculation, step)} at {prose(as_reported(step, decided))}"
        cases = _cases(calculation, step)
        if as_reported(step, decided) == as_reported(step, calculation.reported(step)):
            outcome += ", as the procedure would have"
        else:
            outcome += f", where the procedure would have given {_amount(calculation, step)}"
        if bound := deciding_bound(calculation, step):
            outcome += f", as set by {_as_noun(bound.label)}"
        elif cases and HELD not in cases and not _is_within_bounds(calculation, step):
            outcome += f" (which follows from {_rule_for(cases)})"
        outcomes.append(outcome)
    who = f"{capitalised(prose(when))} the working group" if when else "The working group"
    return f"{who} set {_in_a_row(outcomes)}."


def _cause(calculation: Calculation, limit: Step) -> str:
    """What last changed a limit, as the subject and the verb of a sentence."""
    *_, last = descent(calculation, limit)
    assert isinstance(last, Expr)
    cases = _cases(calculation, limit)
    if calculation.rule.setting.is_held:
        return "the procedure keeps" if HELD in cases else "the held limits put"
    if bound := deciding_bound(calculation, limit):
        return f"{_as_noun(bound.label)} sets"
    if deciding := _deciding_operand(calculation, last):
        return f"{deciding} sets"
    if cases and not _is_within_bounds(calculation, limit):
        return f"{_rule_for(cases)} sets"
    return "the procedure fixes" if isinstance(last, Parameter | nodes.Number) else _THE_FORMULA


def _cases(calculation: Calculation, limit: Step) -> list[str]:
    """The labels of the cases that lead to a limit's value. That it is fixed is said otherwise."""
    *path, last = descent(calculation, limit)
    labels = [node.label for node in path if isinstance(node, nodes.Case | nodes.Labelled)]
    unsaid = ("", "fixed") if isinstance(last, Parameter | nodes.Number) else ("",)
    return [label for label in dict.fromkeys(labels) if label not in unsaid]


def _is_within_bounds(calculation: Calculation, limit: Step) -> bool:
    """Whether a limit's value passed through bounds that left it as it was."""
    *path, _ = descent(calculation, limit)
    return any(isinstance(node, nodes.Bounded) for node in path)


def _rule_for(cases: Sequence[str]) -> str:
    if len(cases) == 1 and cases[0].endswith(" rule"):
        return _as_noun(cases[0])
    return f"{_THE_RULE} {listed([f'“{prose(case)}”' for case in cases])}"


def _before(calculation: Calculation, limit: Step, bound: Bound) -> str:
    """What the formula gave before a bound took its place."""
    if rests_on_a_stand_in(calculation, bound.free):
        return "a figure that depends on what is not given"
    before = prose(as_reported(limit, limit.unit.reported(calculation.value(bound.free))))
    if bound.is_upper and calculation.is_below(bound.free, limit):  # the bounds cross
        return f"{before}, which a lower bound would raise further"
    return before


def _deciding_operand(calculation: Calculation, formula: Expr) -> str:
    """The label or the name of the operand that decides a max or a min, if it has either."""
    if not isinstance(formula, nodes.Extreme):
        return ""
    if labels := trace.applied(formula, calculation.values):
        return _as_noun(labels[0])
    taken = case_taken(formula, calculation.values)
    operand = nodes.bare(taken.value) if taken else None
    if isinstance(operand, Quantity):
        return named(calculation, operand).removesuffix(",")
    if isinstance(operand, nodes.Number):
        return "its lower bound" if formula.name == "max" else "its upper bound"
    return ""


def _worked_from(calculation: Calculation, formula: Expr) -> str:
    """Such as ", from the survey biomass (450 t)". Empty if there are many such values."""
    sources = [
        node
        for node in nodes.within(formula)
        if isinstance(node, Input | Step) and node in calculation.used
    ]
    if not 0 < len(sources) <= _MOST_NAMED or rests_on_a_stand_in(calculation, formula):
        return ""
    clauses = [
        f"{named(calculation, source).removesuffix(',')} ({_amount(calculation, source)})"
        for source in sources
    ]
    return f", from {listed(clauses)}"


def _on_the_way(calculation: Calculation, limits: Sequence[Step]) -> Iterator[str]:
    """A sentence on the cases and bounds that decided the steps which the limits' formulas name."""
    rule = calculation.rule
    every_limit = {limit.step for limit in rule.limits}
    clauses = []
    for limit in limits:
        *_, formula = descent(calculation, limit)
        assert isinstance(formula, Expr)
        steps = [
            node
            for node in nodes.within(formula)
            if isinstance(node, Step) and node.id in rule.named and node in calculation.used
        ]
        steps = [step for step in steps if step not in every_limit]
        if len(steps) <= _MOST_NAMED:
            clauses += [_decided_under(calculation, step) for step in steps]
    clauses = [clause for clause in dict.fromkeys(clauses) if clause]
    if clauses:
        yield f"{capitalised(_in_a_row(clauses))}."


def _decided_under(calculation: Calculation, step: Step) -> str:
    """A step's value with the cases and bounds that gave it. Empty if none did."""
    applied = trace.applied_in_turn(step, calculation.values)
    labels = [f"“{prose(label)}”" for label in applied if label != trace.WITHIN_BOUNDS]
    if not labels or rests_on_a_stand_in(calculation, step):
        return ""
    return f"{named(calculation, step)} is {_amount(calculation, step)}, under {listed(labels)}"


def _amount(calculation: Calculation, quantity: Quantity) -> str:
    return prose(calculation.wording.amount(quantity))


def named(calculation: Calculation, quantity: Quantity) -> str:
    """A quantity's name within a sentence. One that has a comma is closed by another."""
    name = lowered(calculation.wording.meaning(quantity))
    words = prose(name if _HAS_ITS_ARTICLE.match(name) else f"the {name}")
    return f"{words}," if "," in name else words


def _in_a_row(clauses: Sequence[str]) -> str:
    """The clauses as a list, with semicolons between them if they have commas of their own."""
    if len(clauses) > 1 and any("," in clause for clause in clauses):
        return f"{'; '.join(clauses[:-1])}; and {clauses[-1]}"
    return listed(clauses)


def _as_noun(label: str) -> str:
    if not label:
        return "a bound"
    if _IS_NO_NOUN.match(label):
        return f"the bound “{prose(label)}”"
    return prose(label if _HAS_ITS_ARTICLE.match(label) else f"the {label}")
