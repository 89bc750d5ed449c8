"""A study's operating model, in words and tables."""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

import numpy as np

from tacbook.base.words import capitalised, from_to, listed, span
from tacbook.equations.amounts import percent, tonnes
from tacbook.equations.arrays import Array
from tacbook.equations.rounding import exact, rounded
from tacbook.inputs.forms import Placed
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Equation, Heading, Paragraph, Table
from tacbook.report.elements.markup import bold, lowered, prose, slug, text
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE, Rows
from tacbook.report.study.rows import spoken
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.series import Series
from tacbook.simulation.operating_model.age_structured import HIGHEST_RATE, HISTORY_YEARS
from tacbook.simulation.operating_model.biology import (
    Biology,
    Fleet,
    Measure,
    Observation,
    Selection,
    Stock,
)
from tacbook.simulation.operating_model.model_form import CLOSE
from tacbook.simulation.operating_model.population import unfished_kt, unfished_numbers
from tacbook.simulation.study.reader import Study

_CURVES = {
    "beverton_holt": r"\frac{4 h R_0 S}{S_0 (1 - h) + S (5 h - 1)}",
    "hockey_stick": r"R_0 \min\left(\frac{S}{b S_0}, 1\right)",
    "ricker": r"R_0 \frac{S}{S_0} (5 h)^{1.25 (1 - S / S_0)}",
}
_CURVE_NAMES = {
    "beverton_holt": "a Beverton–Holt curve",
    "hockey_stick": "a hockey stick",
    "ricker": "a Ricker curve",
}
_OF_RECRUITMENT = {
    "unfished_bn": "$R_0$ = {} billion",
    "steepness": "$h$ = {}",
    "hinge": "$b$ = {}",
    "sigma": "$\\sigma$ = {}",
    "autocorrelation": "an autocorrelation of {}",
    "last_residual": "$\\varepsilon$ = {} in the year before the model opens",
}


def model_blocks(study: Study) -> Iterator[Block]:
    biology = study.biology
    if biology is None:
        yield Paragraph(
            "The operating model is its author’s own, written in Python. This report cannot state "
            "it, and the folder *inputs* does not hold it."
        )
        return
    yield Paragraph(
        "Each stock is followed in numbers at age. Natural mortality acts throughout the year, and "
        "months are counted from its opening. A fleet takes its catch at an instant, at a harvest "
        f"rate of at most {exact(HIGHEST_RATE)}. When the year closes every fish ages, and the "
        "spawning biomass $S$, of ages 1 and up, gives the recruits $R$. $S_0$ is $S$ in the "
        "unfished equilibrium, and $\\varepsilon$ is a normal AR(1) series with "
        "standard deviation $\\sigma$.",
        leads_in=True,
    )
    biologies = (biology, *filter(None, (each.biology for each in study.members)))
    curves = dict.fromkeys(e.curve for each in biologies for e in each.stocks.values())
    for curve in curves:
        if len(curves) > 1:
            yield Paragraph(f"With {_CURVE_NAMES[curve]}:", leads_in=True)
        yield Equation(rf"R = {_CURVES[curve]} \, e^{{\varepsilon - \sigma^2 / 2}}")
    if (weights := biology.draw_weights) is not None:
        yield Paragraph(
            f"Each simulation takes one of {rounded(len(weights))} posterior draws"
            f"{', by their weights' if np.ptp(weights) else ''}. They set "
            f"{text(listed(study.drawn[:20]))}{' and more' * (len(study.drawn) > 20)}. Below, a "
            "value that differs between draws is given as its range."
        )
    for position, stock in enumerate(biology.stocks.values(), 1):
        yield from _stock_blocks(stock, position)
    yield Heading("The fleets", 3)
    equations = study.base.procedure.equations
    names = {n: in_year(e.quantity.meaning, study.years[0]) for n, e in equations.items()}
    yield from (Paragraph(_fleet(each, names)) for each in biology.fleets.values())
    for stage, month in zip(study.base.procedure.stages[1:], biology.revision_months, strict=False):
        yield Paragraph(f"{prose(capitalised(stage.meaning))} is made in month {exact(month)}.")
    if biology.observations:
        yield Heading("The observations", 3)
        yield _observation_table(study, biology)


def _span(values: Any) -> str:
    ends = (exact(float(f"{each:.4g}")) for each in (np.min(values), np.max(values)))
    return from_to(dict.fromkeys(ends), np.min(values))


def _stated(values: Any) -> str:
    """In full, unless it differs between draws."""
    return _span(values) if np.size(values) > 1 else exact(float(np.max(values)))


def _scenarios(stock: Stock) -> Iterator[str]:
    if age := stock.first_age:
        yield f"Recruits enter at age {age}, from the $S$ of {age} year{'s' * (age > 1)} before."
    multipliers = {
        "Recruitment": stock.recruitment_multiplier,
        "Natural mortality": stock.mortality_multiplier,
    }
    for what, by_year in multipliers.items():
        runs = groupby(enumerate(sorted(by_year)), lambda e: (e[1] - e[0], by_year[e[1]]))  # noqa: B023
        spans = [(factor, [year for _, year in run]) for (_, factor), run in runs]
        said = [f"{exact(by)} in {span(y)}" for by, y in spans]
        yield from [f"{what} is multiplied by {listed(said)}."] * bool(said)
    if "numbers_cv" in stock.numbers:
        yield f"The starting numbers have a CV of {_span(stock.numbers['numbers_cv'])}."


def _stock_blocks(stock: Stock, position: int) -> Iterator[Block]:
    numbers, name = stock.numbers, prose(spoken(stock.name))
    stated = [
        words.format(_span(numbers[k])) for k, words in _OF_RECRUITMENT.items() if k in numbers
    ]
    threshold = numbers.get("risk_threshold_t")
    yield Heading(f"The stock {name}", 3)
    yield Paragraph(
        f"Recruitment follows {_CURVE_NAMES[stock.curve]} with {listed(stated)}, "
        f"so $S_0$ is {_span(unfished_kt(stock) * 1000)} t. "
        f"The risk threshold is {'not set' if threshold is None else f'{_span(threshold)} t'}."
        + "".join(f" {each}" for each in _scenarios(stock)),
        leads_in=True,
    )
    by_age = [numbers[key] for key in ("natural_mortality", "weight_g", "maturity")]
    by_age.append(numbers.get("numbers_bn", unfished_numbers(stock)))
    body = [
        [
            f"{stock.first_age + age}{'+' * (age == stock.ages - 1)}",
            *(_span(each[age]) for each in by_age),
        ]
        for age in range(stock.ages)
    ]
    headers = ["Age", "Natural mortality", "Weight (g)", "Maturity", "At the start (billions)"]
    label = slug("stock", str(position))
    yield tables.from_rows(label, f"The stock {name}, by age.", Rows(headers, "lrrrr", body))


def _by_age(values: Array) -> str:
    listed_values = list(map(_stated, values))
    return listed_values[0] if len(set(listed_values)) == 1 else ", ".join(listed_values)


def _part(part: Selection) -> str:
    details = [f"selectivity {_by_age(part.selectivity)}"] * bool((part.selectivity != 1).any())
    details += [] if part.weight_g is None else [f"weights {_by_age(part.weight_g)} g"]
    return spoken(part.stock) + (f" ({'; '.join(details)})" if details else "")


def _fleet(fleet: Fleet, names: Mapping[str, str]) -> str:
    def in_words(formula: Placed) -> str:
        named = re.sub(r"\w+", lambda m: lowered(names.get(m[0], m[0])), formula.text)
        return named.replace("**", "^").replace("*", "×")

    sentences = []
    for season in fleet.seasons:
        limit = season.bycatch_limit
        sentences.append(
            f"In month {exact(season.month)} it takes {listed(list(map(_part, season.targets)))}, "
            f"up to a year's catch of “{in_words(season.catch)}”"
            f"{f' or a bycatch of “{in_words(limit)}”' if limit else ''}."
        )
    if fleet.encounter_rate is not None:
        sentences.append(f"It meets only {percent(fleet.encounter_rate)} of those fish.")
    sentences += [f"What it takes varies with a CV of {_stated(fleet.cv)}."] * bool(
        np.any(fleet.cv)
    )
    if fleet.bycatch:
        sentences.append(
            f"Its bycatch is {_part(fleet.bycatch)}, at the same harvest rate with a CV of "
            f"{_stated(fleet.bycatch_cv)}."
        )
    if known := [f"{tonnes(catch)} in {year}" for year, catch in fleet.catch_before.items()]:
        sentences.append(f"It took {listed(known)}.")
    return f"{bold(prose(capitalised(spoken(fleet.name)) + '.'))} {prose(' '.join(sentences))}"


def _measured(measure: Measure) -> str:
    caught = f" caught by {listed(list(map(spoken, measure.fleets)))}" if measure.fleets else ""
    return listed(list(map(_part, measure.parts))) + caught


def _observation_table(study: Study, biology: Biology) -> Table:
    managements = [study.management(each) for each in (study.base, *study.candidates.values())]
    subjects = {key: each for m in reversed(managements) for key, each in m.subjects.items()}

    def row(each: Observation) -> list[str]:
        subject = subjects[each.key]
        name = in_year(subject.meaning, "Y")
        if each.measure is None:
            codes = subject.codes.items() if isinstance(subject, Series) else ()
            value = next((n for n, code in codes if code == each.value), exact(each.value))
            return [name, f"always {value}", *[""] * 5]
        over = f", over {_measured(each.over)}" if each.over else ""
        over += f", to the power {exact(each.power)}" * (each.power != 1)
        over += f", creeping by {percent(each.creep)} a year" * bool(each.creep)
        return [
            name,
            _measured(each.measure) + over,
            "close" if each.month == CLOSE else exact(each.month),
            "fitted" if each.bias is None else _stated(each.bias),
            *(_stated(v) if np.any(v) else NOT_APPLICABLE for v in (each.cv, each.autocorrelation)),
            percent(each.missed) if each.missed else NOT_APPLICABLE,
        ]

    body = [row(each) for each in biology.observations.values()]
    caption = (
        "What is observed. Errors are lognormal with a mean of 1, and ρ is their autocorrelation."
    )
    if any(each.bias is None for each in biology.observations.values()):
        caption += (
            f" A fitted bias makes the first expected value the mean of the last {HISTORY_YEARS} "
            "in the start file."
        )
    headers = ["Observation", "Of", "Month", "Bias", "CV", "ρ", "Missed"]
    return tables.from_rows("observations", caption, Rows(headers, "llrrrrr", body))
