"""What in an operating model is impossible as a whole, or likely to be a slip."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from tacbook.base.words import listed, span
from tacbook.equations.amounts import percent, tonnes
from tacbook.equations.rounding import exact
from tacbook.errors import Finding, Place
from tacbook.inputs.checks import as_key
from tacbook.inputs.forms import Entry
from tacbook.inputs.spelling import canonical
from tacbook.simulation.management.prepared_procedure import Management
from tacbook.simulation.operating_model.biology import RISK_THRESHOLD, Biology, Stock
from tacbook.simulation.operating_model.population import (
    spawning_weights,
    unfished_kt,
    unfished_numbers,
)
from tacbook.simulation.operating_model.recruitment import BEVERTON_HOLT, RICKER
from tacbook.simulation.value_names import T_PER_KT, in_kilotonnes, in_tonnes, without_mass_ending
from tacbook.simulation.year_spans import span_of

# The highest of each that is likely.
_HIGHEST_MORTALITY = 3
_HIGHEST_SIGMA = 2
_HIGHEST_CV = 2
_HIGHEST_CREEP = 0.2
_HIGHEST_POWER = 3
_HIGHEST_MULTIPLIER = 10
_HIGHEST_STEEPNESS = 5
# The ratio between two values that suggests a slip of units.
_SLIP_RATIO = 100


def impossible_stocks(biology: Biology, study: Entry) -> Iterator[Finding]:
    """A problem for each stock whose numbers, taken together, cannot be simulated."""
    for name, stock in biology.stocks.items():
        entry = study["stocks"][name]
        if not stock.numbers["natural_mortality"][-1].all():
            message = "is zero in the plus group, which would then grow without end"
            yield entry.at("natural_mortality").problem(message)
        elif not unfished_kt(stock).all():
            yield entry.at("maturity").problem("leaves no spawning biomass from age 1 up")
        if stock.curve == BEVERTON_HOLT and stock.numbers["steepness"].max() > 1:
            message = (
                f"{exact(stock.numbers['steepness'].max())} is out of bounds; expected at least "
                f"0.2 and at most 1, or else the curve {RICKER}"
            )
            yield entry["recruitment"].at("steepness").problem(message)


def _doubt(place: Place, message: str) -> Finding:
    return place.doubt(as_key(place.key), message)


def doubts_of(biology: Biology, study: Entry, management: Management) -> Iterator[Finding]:
    """The doubts about one operating model: whatever is possible, but likely to be a slip."""
    yield from _taken_twice(biology, study, management)
    for name, stock in biology.stocks.items():
        yield from _of_stock(stock, study["stocks"][name])
        yield from _of_scenarios(stock, study["stocks"][name], _years(biology, management))
    fleets = list(study["fleets"].values())
    bycatches = [fleet["bycatch"] for fleet in fleets if "bycatch" in fleet]
    seasons = [season for fleet in fleets for season in fleet.get("seasons", ())]
    observations = study.get("observations", {})

    lightest = min(stock.numbers["weight_g"].max() for stock in biology.stocks.values())
    for entry in (*fleets, *bycatches, *seasons):
        heaviest = np.max(entry.get("weight_g", lightest))
        if heaviest < lightest / _SLIP_RATIO:
            message = f"is at most {exact(heaviest)} g; is it in kilograms?"
            yield _doubt(entry.at("weight_g"), message)
    subjects = management.subjects
    for key, entry in observations.items():
        is_count = key in subjects and subjects[key].unit.symbol == "billion"
        if is_count and "weight_g" not in entry and "value" not in entry:
            yield _doubt(entry.place, "is a count, but measures biomass; give weight_g: 1")
    for entry in (*fleets, *bycatches, *observations.values()):
        yield from _of_errors(entry)


def _of_errors(entry: Entry) -> Iterator[Finding]:
    """The doubts about the cv, the creep and the power of a fleet or an observation."""
    if entry.get("cv", 0) > _HIGHEST_CV:
        yield _doubt(entry.at("cv"), f"{exact(entry['cv'])} is unlikely; is it in per cent?")
    if abs(entry.get("creep", 0)) > _HIGHEST_CREEP:
        message = f"{exact(entry['creep'])} a year is unlikely; is it in per cent?"
        yield _doubt(entry.at("creep"), message)
    if entry.get("power", 1) > _HIGHEST_POWER:
        yield _doubt(entry.at("power"), f"{exact(entry['power'])} is unlikely")


def _years(biology: Biology, management: Management) -> range:
    """Every year that the model runs, with those before the first limits."""
    first = management.first_year
    return range(first - biology.years_before, first + management.years)


def _of_scenarios(stock: Stock, entry: Entry, years: range) -> Iterator[Finding]:
    """The doubts about what a robustness test often changes, such as a stock's multipliers."""
    recruitment, numbers = entry["recruitment"], stock.numbers
    for spans in (recruitment.get("multiplier"), entry.get("mortality_multiplier")):
        if not spans:
            continue
        for typed, factor in spans.items():
            if set(years).isdisjoint(span_of(typed)):
                message = f"is outside the model's {span(years)}, so changes nothing"
                yield _doubt(spans.at(typed), message)
            elif factor > _HIGHEST_MULTIPLIER:
                yield _doubt(spans.at(typed), f"{exact(factor)} is unlikely; is it in per cent?")
    residual = np.abs(numbers.get("last_residual", 0)).max()
    if "last_residual" in numbers and not numbers["autocorrelation"].any():
        yield _doubt(recruitment.at("last_residual"), "changes nothing with no autocorrelation")
    elif residual > 2 * _HIGHEST_SIGMA:
        message = f"{exact(residual)} is unlikely; it is on the log scale"
        yield _doubt(recruitment.at("last_residual"), message)
    steepness = np.max(numbers.get("steepness", 0))
    if steepness > _HIGHEST_STEEPNESS:
        yield _doubt(recruitment.at("steepness"), f"{exact(steepness)} is unlikely")
    cv = np.max(numbers.get("numbers_cv", 0))
    if cv > _HIGHEST_CV:
        yield _doubt(entry.at("numbers_cv"), f"{exact(cv)} is unlikely; is it in per cent?")


def overriding(key: str, drawn: Sequence[str]) -> list[str]:
    """The columns of draws that set what a study has under that key."""
    # A column's header names no operating model, and starts with a stock's own name.
    path = re.sub(r"^(operating_models\.\w+\.)?(stocks\.)?", "", key)
    path = without_mass_ending(path)
    path = canonical(re.sub(r"\[(\d+)\]", r".\1", path))  # seasons[2] is seasons.2 there
    for_one_age = re.compile(rf"{re.escape(path)}\.\d+")
    return [
        column
        for column in drawn
        if column in (path, in_tonnes(path)) or for_one_age.fullmatch(column)
    ]


def idle_changes(changes: Entry, study: Entry, drawn: Sequence[str]) -> Iterator[Finding]:
    """What an operating model changes in vain, since something else then overrides it."""
    if "draws" not in changes:
        for place in changes.every_place():
            if columns := overriding(place.key, drawn):
                advice = "give this model draws of its own"
                yield _doubt(place, f"is overridden by {columns[0]} in the draws; {advice}")
    for name, changed in changes.get("fleets", {}).items():
        for group in ("seasons", "stocks"):
            inner = study["fleets"][name].get(group)
            if not inner:
                continue
            entries = inner.values() if isinstance(inner, dict) else inner
            for key in changed:
                if all(key in entry for entry in entries):
                    message = f"changes nothing, as each of its {group} has its own"
                    yield _doubt(changed.at(key), message)


def _taken_twice(biology: Biology, study: Entry, management: Management) -> Iterator[Finding]:
    """A doubt for each limit of which the fleets together take more than the whole.

    That is found by raising one limit at a time, and seeing by how much the catches rise.
    """

    def catches(limits: dict[str, float]) -> dict[str, float]:
        by_fleet = {}
        for name, fleet in biology.fleets.items():
            program, _ = management.catch_formula(fleet.seasons[-1].catch.text)
            by_fleet[name] = float(program.run(limits)[0])
        return by_fleet

    level = dict.fromkeys(management.limits, 1e6)
    before = catches(level)
    masses = [name for name, limit in management.limits.items() if limit.step.unit.is_mass]
    for limit in masses:
        after = catches({**level, limit: 2e6})
        shares = {name: (after[name] - before[name]) / 1e6 for name in before}
        taking = [name for name, share in shares.items() if share > 0]
        total = sum(shares.values())
        if len(taking) > 1 and total > 1.001:
            place = study["fleets"][taking[-1]].at("catch")
            message = f"{listed(taking)} take {percent(total, 0)} of {limit} in all; share it out"
            yield _doubt(place, message)


def _of_stock(stock: Stock, entry: Entry) -> Iterator[Finding]:
    """The doubts about a stock's own numbers, most of which are about their units."""
    numbers = stock.numbers
    first_row = 0 if stock.first_age else 1  # mortality at age 0 may be very high
    highest = numbers["natural_mortality"][first_row:].max()
    if highest > _HIGHEST_MORTALITY:
        yield _doubt(entry.at("natural_mortality"), f"{exact(highest)} a year is unlikely")
    if numbers["maturity"][0].any() and not stock.first_age:
        yield _doubt(
            entry.at("maturity"),
            "is above zero at age 0, which is ignored: fish first spawn at age 1",
        )
    sigma = numbers["sigma"].max()
    if sigma > _HIGHEST_SIGMA:
        yield _doubt(entry["recruitment"].at("sigma"), f"{exact(sigma)} is unlikely")
    heaviest = numbers["weight_g"].max()
    if heaviest < 2:
        yield _doubt(entry.at("weight_g"), f"is at most {exact(heaviest)} g; is it in kilograms?")
    unfished = float(np.median(unfished_kt(stock))) * T_PER_KT
    against = f"against an unfished spawning biomass of {tonnes(unfished)}"
    if "numbers_bn" in numbers:
        start = float(np.median((numbers["numbers_bn"] * spawning_weights(stock)).sum(axis=0)))
        if not unfished / _SLIP_RATIO <= start * T_PER_KT <= unfished * 10:
            message = f"gives {tonnes(start * T_PER_KT)}, {against}; are both in billions?"
            yield _doubt(entry.at("numbers_bn"), message)
        elif (numbers["numbers_bn"] > _SLIP_RATIO * unfished_numbers(stock))[:2].any():
            message = (
                f"has over {_SLIP_RATIO} times the unfished number at an age; is it in billions?"
            )
            yield _doubt(entry.at("numbers_bn"), message)
    if RISK_THRESHOLD in numbers:
        threshold = float(np.median(numbers[RISK_THRESHOLD]))
        if not unfished / (3 * _SLIP_RATIO) <= threshold <= 2 * unfished:
            key = in_kilotonnes("risk_threshold")
            if key not in entry:
                key = RISK_THRESHOLD
            message = f"{tonnes(threshold)} is unlikely, {against}; should it end in _t or _kt?"
            yield _doubt(entry.at(key), message)
