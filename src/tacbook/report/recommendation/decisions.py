"""The working group's part: what it has to consider, when, and what it decided."""

from collections.abc import Iterator

from tacbook.base.words import capitalised
from tacbook.equations.amounts import as_reported
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Notice, Paragraph, Table
from tacbook.report.elements.grid import Cell, Column, Grid, in_bold
from tacbook.report.elements.markup import bold, link, prose, text
from tacbook.report.plain_text.year_rows import finding, the_procedure, who_found
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.past_data import Answer
from tacbook.rules.definition.procedure import Review
from tacbook.rules.definition.year_data import Decision

GROUNDS = (
    "The general ground for Exceptional Circumstances is evidence well outside what the procedure "
    "was tested against. Its limit may then be taken as an upper bound, if the risk is to the "
    "resource, or as a minimum, if it is to the fishery."
)
_BOX = "☐\u00a0"
ASSESSMENT_INTERVAL, REVIEW_INTERVAL = 2, 4


def review_blocks(
    calculation: Calculation, is_declared: bool, with_grounds: bool
) -> Iterator[Block]:
    """What the working group has to decide, with the yearly checklist if the procedure has one.

    ``is_declared`` says that a threshold has already brought in Exceptional Circumstances. The
    general grounds are the same for every procedure, so a report gives them once.
    """
    review = calculation.procedure.review
    if review is None:
        return
    sentences = [
        f"Whether there are {_circumstances(is_declared)} is for the working group to decide."
    ]
    if review.appendix and with_grounds:
        sentences += [GROUNDS, f"{link('An appendix', 'metarules-page')} says more."]
    checklist = checklist_table(calculation, review)
    sentences.append(
        f"{link('The checklist', checklist.label)} has the questions to take up every year."
    )
    if review.adopted:
        sentences.append(due_dates(review.adopted, calculation.year))
    yield Paragraph(" ".join(sentences))
    yield checklist


def _circumstances(is_declared: bool) -> str:
    return (
        "Exceptional Circumstances on other grounds" if is_declared else "Exceptional Circumstances"
    )


def checklist_table(calculation: Calculation, review: Review) -> Table:
    title = "Yearly checklist"
    if review.appendix:
        title += f", after Appendix {text(review.appendix)} of the specification"
    grid = Grid([Column("", right=True), Column("Question", markdown=True), Column("Finding")])
    for number, question in enumerate(review.yearly_issues, 1):
        grid.add(str(number), *_answered(question, calculation.section.answers.get(number)))
    return Table(tables.label(calculation, "checklist"), f"{title}. {prose(review.guidance)}", grid)


def _answered(question: str, answer: Answer | None) -> list[str | Cell]:
    """The cells of a question and its finding, with boxes to tick if it has no answer."""
    if answer is None:
        return [prose(question), f"{_BOX}no\u00a0\u00a0{_BOX}yes"]
    remark = f" {bold('Remark:')} {text(answer.remark)}" if answer.remark else ""
    return [prose(question) + remark, in_bold("yes") if answer.is_yes else "no"]


def due_dates(adopted: int, year: int) -> str:
    """A sentence on when the next assessment and the review fall due."""
    first = adopted + ASSESSMENT_INTERVAL
    assessment = max(first, year + (first - year) % ASSESSMENT_INTERVAL)
    revision = adopted + REVIEW_INTERVAL
    return (
        f"Counting from {adopted}, the two-yearly assessment next falls due in "
        f"{assessment}, and the four-yearly review {'fell' if revision < year else 'falls'} due "
        f"in {revision}."
    )


def decision_blocks(calculation: Calculation, is_declared: bool) -> Iterator[Block]:
    """A box for each meeting that recorded a decision, and for the latest if one is asked for."""
    stages = calculation.stages
    for at, stage in enumerate(stages):
        decision = calculation.section.by_stage.get(at)
        if decision or (stage is stages[-1] and has_a_part(calculation)):
            paragraphs = (
                _recorded(calculation, decision) if decision else _place_for_one(is_declared)
            )
            when = f", {stage.title}" if len(stages) > 1 else ""
            yield Notice(f"Decision of the working group{when}", list(paragraphs))


def in_brief(calculation: Calculation, is_declared: bool) -> Iterator[Block]:
    """The decisions as the paper gives them, and the checklist once it has answers.

    The reason for a departure is with the limits. It is no reason for finding that Exceptional
    Circumstances do not exist.
    """
    section, review = calculation.section, calculation.procedure.review
    for at, decision in section.by_stage.items():
        if decision.exceptional_circumstances is None:
            continue
        words = prose(who_found(calculation, at, decision)) + "."
        if decision.limits and decision.exceptional_circumstances:
            words += " Its reason is given with the limits."
        elif decision.reason and not decision.limits:
            words += f" It gave this reason: {text(decision.reason)}"
        yield Paragraph(words)
    if not section.by_stage:
        yield Paragraph(
            f"No decision of the working group on {_circumstances(is_declared)} is recorded."
        )
    if review and section.answers:
        yield checklist_table(calculation, review)


def has_a_part(calculation: Calculation) -> bool:
    """Whether the working group is asked about Exceptional Circumstances at all.

    A threshold or a projection does not show that, since other agencies have those too.
    """
    findings = [each.exceptional_circumstances for each in calculation.section.decisions]
    return bool(calculation.procedure.review) or any(each is not None for each in findings)


def _place_for_one(is_declared: bool) -> Iterator[str]:
    boxes = f"\u2003{_BOX}do not exist\u2003{_BOX}exist"
    yield f"None is recorded. {_circumstances(is_declared)}{boxes}"
    yield "Reason, and any limit that departs from the procedure’s:"


def _recorded(calculation: Calculation, decision: Decision) -> Iterator[str]:
    procedure = the_procedure(calculation)
    reason = text(decision.reason)
    if decision.limits and not decision.exceptional_circumstances:
        reason = f"The group departed from {procedure} for this reason: {reason}"
    if decision.exceptional_circumstances is not None:
        yield f"{finding(decision)}. {reason}"
    elif reason:
        yield reason
    for limit in calculation.rule.limits:
        if limit.name in decision.limits:
            decided = prose(as_reported(limit.step, decision.limits[limit.name]))
            yield (
                f"{prose(calculation.wording.meaning(limit.step))}: {bold(decided)}, where "
                f"{procedure} gives {prose(calculation.wording.amount(limit.step))}."
            )
    if not decision.limits:
        yield f"{capitalised(procedure)}’s limits stand."
