"""What a study's report says of its several operating models, and of their reference points."""

from collections.abc import Iterator
from typing import Any

from tacbook.base.words import listed, span
from tacbook.equations.amounts import percent
from tacbook.equations.rounding import exact
from tacbook.inputs.forms import Placed
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Bullets, Heading, Paragraph
from tacbook.report.elements.markup import bold, prose, text
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE, Rows
from tacbook.report.study import rows
from tacbook.report.study.tables import split_tables
from tacbook.simulation.closed_loop.log import REFERENCE_POINTS
from tacbook.simulation.operating_model.age_structured import HIGHEST_RATE
from tacbook.simulation.operating_model.model_form import CLOSE
from tacbook.simulation.operating_model.overlay import MODEL_KEYS
from tacbook.simulation.outputs.results import StudyResults
from tacbook.simulation.statistics.measuring import OWN, STOCKS, Key
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import Study

_OVER_YEARS = {
    "mean": "mean over",
    "lowest": "lowest in",
    "highest": "highest in",
    "last": "last of",
}


def _changes(stated: Any, path: str) -> Iterator[str]:
    if isinstance(stated, dict):
        for key, each in stated.items():
            yield from _changes(each, f"{path} {rows.spoken(key)}")
    elif isinstance(stated, list) and any(isinstance(each, dict) for each in stated):
        for number, each in enumerate(stated, 1):
            yield from _changes(each, f"{path} {number}")
    else:
        is_close = path.endswith(" month") and stated == CLOSE
        yield f"{path.strip()}: {'close' if is_close else _typed(stated)}"


def _typed(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_typed, value))
    return (
        value.text
        if isinstance(value, Placed)
        else value
        if isinstance(value, str)
        else exact(value)
    )


def changes_of(member: Member) -> list[str]:
    given = (key for key in MODEL_KEYS if key in member.changes)
    return [e for key in given for e in _changes(member.changes[key], key * (key == "draws"))]


def member_blocks(study: Study) -> Iterator[Block]:
    if not any(each.is_listed for each in study.members):
        return
    total = sum(each.weight for each in study.reference_set)
    otherwise = "The study’s own model" if study.biology else "Written in Python"
    body = [
        [
            rows.model_heading(each) if each.is_listed else "The study’s own",
            f"Reference Set, {percent(each.weight / total, 0)}"
            if each.is_pooled
            else "Robustness test",
            each.means or "; ".join(changes_of(each)) or otherwise,
        ]
        for each in (*study.reference_set, *study.robustness_tests)
    ]
    yield Heading("The operating models")
    yield Paragraph(
        "An operating model is one account of how the stocks, the fleets and the surveys behave. "
        "The Reference Set has those that are taken as most plausible. Its simulations are pooled "
        "by weight for every result that names no model. A robustness test is a less likely or "
        "more severe account. It is never pooled, and is passed by meeting every limit in it."
        + " Each model is a change to the study’s own, which the appendix states."
        * bool(study.biology),
        leads_in=True,
    )
    plain = Rows(["Operating model", "Part and weight", "What it supposes"], "lll", body)
    yield tables.from_rows("operating-models", "The operating models.", plain)


def change_blocks(study: Study) -> Iterator[Block]:
    lines = [
        f"{bold(prose(rows.model_heading(each) + '.'))} {text('; '.join(changes))}."
        for each in study.members
        if (changes := changes_of(each))
    ]
    if lines:
        yield Heading("What each operating model changes", 3)
        yield Bullets(lines)


def definition_blocks(study: Study) -> Iterator[Block]:
    lines = []
    for name, each in study.own_statistics.items():
        over = "mean" if each.percentile is None else f"percentile {exact(each.percentile)}"
        counted = ", counted as 1 where it holds and 0 where not" * each.is_condition
        lines.append(
            f"{bold(prose(rows.label(study, Key(OWN, name, '')) + '.'))} Each simulation has the "
            f"{_OVER_YEARS[each.over_years]} {span(each.years)} of "
            f"{text(each.formula)}{counted}. The statistic, {text(name)}, is their "
            f"{'median' if each.percentile == 50 else over}."
        )
    if lines:
        yield Paragraph("The study defines these statistics of its own.", leads_in=True)
        yield Bullets(lines)


def reference_point_blocks(results: StudyResults) -> Iterator[Block]:
    study, base = results.study, results.outcome.base
    body = []
    for stock in base.stocks:
        keys = [Key(STOCKS, stock, each) for each in REFERENCE_POINTS]
        if not any(key in base.spreads for key in keys):
            continue
        body.append([rows.owner(study, keys[0]), "", "", ""])
        for member in study.members:
            spreads = base.members.get(member.name, base).spreads
            cells = [
                rows.spread_cell(spreads.get(k), 1000 if k.statistic.endswith("_t") else 1)
                for k in keys
            ]
            body.append([rows.model_heading(member), *cells])
    if not body:
        return
    yield Heading("Reference points", 3)
    if study.biology:
        yield Paragraph(_how_msy_is_found(study), leads_in=True)
    headers = ["Operating model", "MSY (kt)", "Biomass at MSY (kt)", "Harvest rate at MSY"]
    caption = "The reference points. One that differs between draws has its median and 90% range."
    yield from split_tables("reference-points", caption, Rows(headers, "lrrr", body))


def _how_msy_is_found(study: Study) -> str:
    words = (
        "The maximum sustainable yield (MSY) is the largest catch that the model gives for ever "
        f"with no noise, at harvest rates of at most {exact(HIGHEST_RATE)}. Any multipliers of "
        "recruitment or mortality are ignored."
    )
    biologies = filter(None, (each.biology for each in study.members))
    shared = {rows.spoken(n): None for b in biologies for n in b.stocks if len(b.removals(n)) > 1}
    if shared:
        words += (
            f" Several fleets or seasons take {prose(listed(list(shared)))}. They keep the ratio "
            "of the harvest rates that the procedure gives them in the first year with no noise, "
            "bycatch included, or are equal if that year has no catch. A stock’s harvest rate is "
            "the sum of theirs, so it can pass 1. Every candidate is set against these same points."
        )
    return words


def by_model_blocks(results: StudyResults) -> Iterator[Block]:
    study, outcome = results.study, results.outcome
    if len(study.members) == 1:
        return
    headings, body = list(rows.fished(outcome)), []
    for key in (*rows.risks(results), *rows.chief_outcomes(results)):
        size, unit = rows.unit_for(key, outcome.base.spreads.get(key))
        body.append([rows.whole_label(study, key, unit), *[""] * len(headings)])
        for name, own in rows.by_model(results).items():
            cells = (
                rows.spread_cell(run.spreads.get(key), size)
                if key.has_spread
                else rows.with_error(key, run.statistics.get(key))
                for run in rows.fished(own).values()
            )
            body.append([name, *(each or NOT_APPLICABLE for each in cells)])
    caption = (
        f"The chief results by operating model. {rows.SPREAD_KEY} A risk has its Monte Carlo error."
    )
    yield Heading("By operating model", 3)
    yield from split_tables("by-model", caption, Rows(["Operating model", *headings], "", body))
