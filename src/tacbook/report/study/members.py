"""What a study's report says of its several operating models, and of their reference points."""

from collections.abc import Iterator
from typing import Any

from tacbook.base.words import listed, span
from tacbook.equations.amounts import percent
from tacbook.equations.rounding import exact
from tacbook.inputs.forms import Placed
from tacbook.report.elements.blocks import Block, Bullets, Heading, Paragraph, Table
from tacbook.report.elements.grid import (
    Column,
    Grid,
)
from tacbook.report.elements.markup import bold, prose, text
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
    """A phrase for each value in a part of the study file, after the keys that lead to it."""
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
    if isinstance(value, Placed):
        return value.text
    return value if isinstance(value, str) else exact(value)


def changes_of(member: Member) -> list[str]:
    """A phrase for each value that an operating model changes in the study's own."""
    changes: list[str] = []
    for key in MODEL_KEYS:
        if key in member.changes:
            # The names of stocks and fleets speak for themselves, but those of the draws do not.
            changes += _changes(member.changes[key], "draws" if key == "draws" else "")
    return changes


def member_blocks(study: Study) -> Iterator[Block]:
    """What the listed operating models are, and the part that each plays."""
    if not any(member.is_listed for member in study.members):
        return
    total = sum(member.weight for member in study.reference_set)
    otherwise = "The study’s own model" if study.biology else "Written in Python"
    grid = Grid([Column("Operating model"), Column("Part and weight"), Column("What it supposes")])
    for member in (*study.reference_set, *study.robustness_tests):
        name = rows.model_heading(member) if member.is_listed else "The study’s own"
        if member.is_pooled:
            part = f"Reference Set, {percent(member.weight / total, 0)}"
        else:
            part = "Robustness test"
        grid.add(name, part, member.means or "; ".join(changes_of(member)) or otherwise)
    words = (
        "An operating model is one account of how the stocks, the fleets and the surveys behave. "
        "The Reference Set has those that are taken as most plausible. Its simulations are pooled "
        "by weight for every result that names no model. A robustness test is a less likely or "
        "more severe account. It is never pooled, and is passed by meeting every limit in it."
    )
    if study.biology:
        words += " Each model is a change to the study’s own, which the appendix states."
    yield Heading("The operating models")
    yield Paragraph(words, leads_in=True)
    yield Table("operating-models", "The operating models.", grid)


def change_blocks(study: Study) -> Iterator[Block]:
    """A list of what each operating model changes in the study's own."""
    lines = []
    for member in study.members:
        if changes := changes_of(member):
            name = bold(prose(f"{rows.model_heading(member)}."))
            lines.append(f"{name} {text('; '.join(changes))}.")
    if lines:
        yield Heading("What each operating model changes", 3)
        yield Bullets(lines)


def definition_blocks(study: Study) -> Iterator[Block]:
    """The definition of each of the study's own statistics."""
    lines = []
    for name, statistic in study.own_statistics.items():
        if statistic.percentile is None:
            summary = "mean"
        elif statistic.percentile == 50:
            summary = "median"
        else:
            summary = f"percentile {exact(statistic.percentile)}"
        formula = text(statistic.formula)
        if statistic.is_condition:
            formula += ", counted as 1 where it holds and 0 where not"
        title = bold(prose(rows.label(study, Key(OWN, name, "")) + "."))
        lines.append(
            f"{title} Each simulation has the {_OVER_YEARS[statistic.over_years]} "
            f"{span(statistic.years)} of {formula}. "
            f"The statistic, {text(name)}, is their {summary}."
        )
    if lines:
        yield Paragraph("The study defines these statistics of its own.", leads_in=True)
        yield Bullets(lines)


def reference_point_blocks(results: StudyResults) -> Iterator[Block]:
    """Each stock's MSY and the points that go with it, under each operating model."""
    study, base = results.study, results.outcome.base
    headers = ["MSY (kt)", "Biomass at MSY (kt)", "Harvest rate at MSY"]
    grid = rows.grid_of_runs("Operating model", headers)
    for stock in base.stocks:
        keys = [Key(STOCKS, stock, point) for point in REFERENCE_POINTS]
        if not any(key in base.spreads for key in keys):
            continue
        grid.add_heading(rows.owner(study, keys[0]))
        for member in study.members:
            spreads = base.members.get(member.name, base).spreads
            cells = [
                rows.spread_cell(spreads.get(key), 1000 if key.statistic.endswith("_t") else 1)
                for key in keys
            ]
            grid.add(rows.model_heading(member), *cells)
    if not grid.rows:
        return
    yield Heading("Reference points", 3)
    if study.biology:
        yield Paragraph(_how_msy_is_found(study), leads_in=True)
    caption = "The reference points. One that differs between draws has its median and 90% range."
    yield from split_tables("reference-points", caption, grid)


def _how_msy_is_found(study: Study) -> str:
    words = (
        "The maximum sustainable yield (MSY) is the largest catch that the model gives for ever "
        f"with no noise, at harvest rates of at most {exact(HIGHEST_RATE)}. Any multipliers of "
        "recruitment or mortality are ignored."
    )
    biologies = [member.biology for member in study.members if member.biology]
    shared = []
    for biology in biologies:
        for stock in biology.stocks:
            if len(biology.removals(stock)) > 1 and rows.spoken(stock) not in shared:
                shared.append(rows.spoken(stock))
    if shared:
        words += (
            f" Several fleets or seasons take {prose(listed(shared))}. They keep the ratio "
            "of the harvest rates that the procedure gives them in the first year with no noise, "
            "bycatch included, or are equal if that year has no catch. A stock’s harvest rate is "
            "the sum of theirs, so it can pass 1. Every candidate is set against these same points."
        )
    return words


def by_model_blocks(results: StudyResults) -> Iterator[Block]:
    """The chief results under each operating model, if the study has several."""
    study, outcome = results.study, results.outcome
    if len(study.members) == 1:
        return
    grid = rows.grid_of_runs("Operating model", rows.fished(outcome))
    for key in (*rows.risks(results), *rows.chief_outcomes(results)):
        size, unit = rows.unit_for(key, outcome.base.spreads.get(key))
        grid.add_heading(rows.whole_label(study, key, unit))
        for name, under_model in rows.by_model(results).items():
            runs = rows.fished(under_model).values()
            if key.has_spread:
                grid.add(name, *(rows.spread_cell(run.spreads.get(key), size) for run in runs))
            else:
                grid.add(name, *(rows.with_error(key, run.statistics.get(key)) for run in runs))
    caption = (
        f"The chief results by operating model. {rows.SPREAD_KEY} A risk has its Monte Carlo error."
    )
    yield Heading("By operating model", 3)
    yield from split_tables("by-model", caption, grid)
