"""A year's limits, steps and decisions, as plain text for the terminal and the report."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

from tacbook.base.words import capitalised
from tacbook.equations import Step
from tacbook.equations.amounts import (
    amount,
    as_reported,
    effect,
    effect_decimals,
    figure,
    percent,
    signed,
)
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.year_data import Decision
from tacbook.years.ledger.comparisons import against
from tacbook.years.ledger.ledger import Ledger

NOT_APPLICABLE = "–"


class Rows(NamedTuple):
    """A table of plain text. ``align`` has l or r for each column."""

    headers: list[str]
    align: str
    body: list[list[str]]


def finer(limit: Step, before: float, after: float) -> float:
    """The one that is shown to more decimals."""
    return max(before, after, key=lambda each: effect_decimals(limit, each))


def change(limit: Step, before: float, after: float) -> list[str]:
    """Two cells for the change in a limit: in the unit of the results, and per cent."""
    difference = after - before
    shown = effect(limit, difference, finer(limit, before, after))
    return [signed(shown, difference), relative_change(before, after)]


def relative_change(before: float, after: float) -> str:
    """The change as a signed percentage, or the mark for "not applicable" if it is from zero."""
    difference = after - before
    return signed(percent(difference / abs(before), 1), difference) if before else NOT_APPLICABLE


def limits(calculations: Sequence[Calculation], ledgers: Mapping[str, Ledger]) -> Rows:
    """Each procedure's limits against last year's, as the year file or its ledger has them.

    After a revision the earlier stages' are beside them, and so are any that the working group set.
    """
    year, earlier = calculations[0].year_name, earlier_stages(calculations)
    departed = any(each.section.decided_limits for each in calculations)
    shown = [True, *[True] * len(earlier), True, departed, True, True, True]
    current = ["Final" if is_final(calculations) else "Revised"] if earlier else [str(year)]
    headers = ["Limit", *earlier, *current, "Working group", str(year - 1), "Change", "Per cent"]
    names = iter(row_names(calculations))
    body = [
        [next(names), *_earlier(each, limit, earlier), *_limit(each, limit, ledgers[each.name])]
        for each in calculations
        for limit in each.standing_limits
    ]
    headers, *body = (list(compress(row, shown)) for row in (headers, *body))
    return Rows(headers, "l" + "r" * (len(headers) - 1), body)


def row_names(calculations: Sequence[Calculation]) -> list[str]:
    """A name for each limit that stands. Among several sections, it says whose if it must."""
    own = [[each.limit_name(limit) for limit in each.standing_limits] for each in calculations]
    sections_with = Counter(name for names in own for name in set(names))
    rows = []
    for calculation, names in zip(calculations, own, strict=True):
        is_unclear = calculation.section.own_title or any(sections_with[n] > 1 for n in names)
        whose = f"{capitalised(calculation.title)}: " if is_unclear and len(own) > 1 else ""
        rows += [whose + name for name in names]
    return rows


def earlier_stages(calculations: Sequence[Calculation]) -> list[str]:
    """The titles of the meetings that a later one has followed."""
    return list(dict.fromkeys(stage.title for each in calculations for stage in each.stages[:-1]))


def is_final(calculations: Sequence[Calculation]) -> bool:
    """Whether every revision that was begun has had its last stage."""
    return all(len(each.stages) in (1, len(each.procedure.stages)) for each in calculations)


def _earlier(calculation: Calculation, limit: Limit, titles: list[str]) -> Iterator[str]:
    own = [each.title for each in calculation.stages[:-1]]
    for title in titles:
        if title not in own:
            yield ""
        elif then := calculation.as_it_stood(limit, own.index(title)):
            yield _as_announced(calculation, then, own.index(title))
        else:
            yield NOT_APPLICABLE


def _as_announced(calculation: Calculation, limit: Limit, stage: int) -> str:
    """Or whatever had taken its place by that stage."""
    stated = next(each for each in calculation.procedure.limits if each.name == limit.name)
    if not (names := [name for at, name in stated.replaced.items() if at <= stage]):
        return as_reported(limit.step, calculation.announced(limit.step))
    step = calculation.rule.named.get(names[-1])
    return calculation.amount(step) if step and calculation.has_value(step) else NOT_APPLICABLE


def _limit(calculation: Calculation, limit: Limit, ledger: Ledger) -> list[str]:
    """The change is to the figure that stands: the working group's, where there is one."""
    if limit.step in calculation.rule.overtaken:
        final = calculation.rule.overtaken[limit.step]
        shown = calculation.amount(final) if final and final in calculation.used else NOT_APPLICABLE
        return [shown, "", *[NOT_APPLICABLE] * 3]
    decided = calculation.decided(limit)
    if (previous := against(calculation, ledger, limit)) is None:
        last_year = ["not given" if limit.previous is not None else NOT_APPLICABLE]
        last_year += [NOT_APPLICABLE] * 2
    else:
        standing = calculation.reported(limit.step) if decided is None else decided
        before = effect(limit.step, previous.value, finer(limit.step, previous.value, standing))
        last_year = [before, *change(limit.step, previous.value, standing)]
    group = "" if decided is None else as_reported(limit.step, decided)
    return [calculation.amount(limit.step), group, *last_year]


def departures(calculations: Sequence[Calculation]) -> Rows:
    """The limits that the working group set, beside the procedure's."""
    body = [
        [
            each.meaning(limit.step),
            each.amount(limit.step),
            as_reported(limit.step, decided),
            *change(limit.step, each.reported(limit.step), decided),
        ]
        for each in calculations
        for limit in each.rule.limits
        if (decided := each.section.decided_limits.get(limit.name)) is not None
    ]
    return Rows(["Limit", "Procedure", "Working group", "Difference", "Per cent"], "lrrrr", body)


def finding(decision: Decision) -> str:
    exist = "exist" if decision.exceptional_circumstances else "do not exist"
    return f"Exceptional Circumstances {exist}"


def findings(calculation: Calculation) -> Iterator[str]:
    """A sentence for each decision, saying when it was made in a year with several meetings."""
    stages = calculation.stages
    for at, decision in calculation.section.by_stage.items():
        who = f"{capitalised(stages[at].when)} the" if len(stages) > 1 else "The"
        departed = ", and departed from the procedure" if decision.limits else ""
        yield f"{who} working group found that {finding(decision)}{departed}."


def step_value(calculation: Calculation, step: Step) -> str:
    if spread := calculation.spread(step):
        return f"{figure(step, spread[0])} to {amount(step, spread[1])}"
    return calculation.amount(step)


def step(calculation: Calculation, step: Step) -> list[str]:
    """A step's row: its name, equation number, value, and the case or bound that applied."""
    return [
        calculation.meaning(step),
        calculation.equation_number(step),
        step_value(calculation, step),
        "; ".join(calculation.applied(step)),
    ]
