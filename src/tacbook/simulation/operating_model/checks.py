"""What in an operating model is impossible as a whole, or likely to be a slip."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from tacbook.base.words import listed, span
from tacbook.equations.amounts import percent, tonnes
from tacbook.equations.rounding import exact
from tacbook.errors import Place, Problem
from tacbook.inputs.checks import Doubt, as_key
from tacbook.inputs.forms import Entry
from tacbook.inputs.spelling import canonical
from tacbook.simulation.management.prepared_procedure import Management
from tacbook.simulation.operating_model.biology import Biology, Stock
from tacbook.simulation.operating_model.population import (
    spawning_weights,
    unfished_kt,
    unfished_numbers,
)
from tacbook.simulation.operating_model.recruitment import BEVERTON_HOLT, RICKER
from tacbook.simulation.year_spans import span_of

_HIGHEST_MORTALITY, _HIGHEST_SIGMA, _HIGHEST_CV = 3, 2, 2
_HIGHEST_CREEP, _HIGHEST_POWER, _HIGHEST_MULTIPLIER, _HIGHEST_STEEPNESS = 0.2, 3, 10, 5
_SLIP_RATIO = 100


def impossible_stocks(biology: Biology, study: Entry) -> Iterator[Problem]:
    for name, stock in biology.stocks.items():
        entry = study["stocks"][name]
        if not stock.numbers["natural_mortality"][-1].all():
            message = "is zero in the plus group, which would then grow without end"
            yield entry.at("natural_mortality").problem(message)
        elif not unfished_kt(stock).all():
            yield entry.at("maturity").problem("leaves no spawning biomass from age 1 up")
        if stock.curve == BEVERTON_HOLT and (highest := stock.numbers["steepness"].max()) > 1:
            yield (
                entry["recruitment"]
                .at("steepness")
                .problem(
                    f"{exact(highest)} is out of bounds; expected at least 0.2 and at most 1, "
                    f"or else the curve {RICKER}"
                )
            )


def _doubt(place: Place, message: str) -> Doubt:
    return Doubt(as_key(place.key), place.problem(message))


def doubts_of(biology: Biology, study: Entry, management: Management) -> Iterator[Doubt]:
    subjects = management.subjects
    yield from _taken_twice(biology, study, management)
    for name, stock in biology.stocks.items():
        yield from _of_stock(stock, study["stocks"][name])
        yield from _of_scenarios(stock, study["stocks"][name], _years(biology, management))
    fleets = list(study["fleets"].values())
    bycatches = [each["bycatch"] for each in fleets if "bycatch" in each]
    seasons = [each for fleet in fleets for each in fleet.get("seasons", ())]
    lightest = min(each.numbers["weight_g"].max() for each in biology.stocks.values())
    for entry in (*fleets, *bycatches, *seasons):
        if (heaviest := np.max(entry.get("weight_g", lightest))) < lightest / _SLIP_RATIO:
            yield _doubt(
                entry.at("weight_g"), f"is at most {exact(heaviest)} g; is it in kilograms?"
            )
    for key, entry in study.get("observations", {}).items():
        is_count = key in subjects and subjects[key].unit.symbol == "billion"
        if is_count and not entry.keys() & {"weight_g", "value"}:
            yield _doubt(entry.place, "is a count, but measures biomass; give weight_g: 1")
    for entry in (*fleets, *bycatches, *study.get("observations", {}).values()):
        if entry.get("cv", 0) > _HIGHEST_CV:
            yield _doubt(entry.at("cv"), f"{exact(entry['cv'])} is unlikely; is it in per cent?")
        if abs(creep := entry.get("creep", 0)) > _HIGHEST_CREEP:
            yield _doubt(
                entry.at("creep"), f"{exact(creep)} a year is unlikely; is it in per cent?"
            )
        if entry.get("power", 1) > _HIGHEST_POWER:
            yield _doubt(entry.at("power"), f"{exact(entry['power'])} is unlikely")


def _years(biology: Biology, management: Management) -> range:
    first = management.first_year
    return range(first - biology.years_before, first + management.years)


def _of_scenarios(stock: Stock, entry: Entry, years: range) -> Iterator[Doubt]:
    recruitment, numbers = entry["recruitment"], stock.numbers
    for spans in filter(None, (recruitment.get("multiplier"), entry.get("mortality_multiplier"))):
        for typed, factor in spans.items():
            if not set(years).intersection(span_of(typed)):
                message = f"is outside the model's {span(years)}, so changes nothing"
                yield _doubt(spans.at(typed), message)
            elif factor > _HIGHEST_MULTIPLIER:
                yield _doubt(spans.at(typed), f"{exact(factor)} is unlikely; is it in per cent?")
    if "last_residual" in numbers and not numbers["autocorrelation"].any():
        yield _doubt(recruitment.at("last_residual"), "changes nothing with no autocorrelation")
    elif (furthest := np.abs(numbers.get("last_residual", 0)).max()) > 2 * _HIGHEST_SIGMA:
        message = f"{exact(furthest)} is unlikely; it is on the log scale"
        yield _doubt(recruitment.at("last_residual"), message)
    if (highest := np.max(numbers.get("steepness", 0))) > _HIGHEST_STEEPNESS:
        yield _doubt(recruitment.at("steepness"), f"{exact(highest)} is unlikely")
    if (highest := np.max(numbers.get("numbers_cv", 0))) > _HIGHEST_CV:
        yield _doubt(entry.at("numbers_cv"), f"{exact(highest)} is unlikely; is it in per cent?")


def overriding(key: str, drawn: Sequence[str]) -> Iterator[str]:
    """The columns of draws that set what a study has under that key."""
    path = re.sub(r"^(operating_models\.\w+\.)?(stocks\.)?|_k?t$", "", key)
    path = canonical(re.sub(r"\[(\d+)\]", r".\1", path))
    return (each for each in drawn if re.fullmatch(rf"{re.escape(path)}(_t|\.\d+)?", each))


def idle_changes(changes: Entry, study: Entry, drawn: Sequence[str]) -> Iterator[Doubt]:
    """What an operating model changes in vain, since something else then overrides it."""
    for place in changes.every_place() if "draws" not in changes else ():
        if column := next(overriding(place.key, drawn), ""):
            message = f"is overridden by {column} in the draws; give this model draws of its own"
            yield _doubt(place, message)
    for name, changed in changes.get("fleets", {}).items():
        fleet = study["fleets"][name]
        for group, inner in (("seasons", fleet.get("seasons")), ("stocks", fleet.get("stocks"))):
            entries = list(inner.values() if isinstance(inner, dict) else inner or ())
            for key in (k for k in changed if entries and all(k in each for each in entries)):
                yield _doubt(
                    changed.at(key), f"changes nothing, as each of its {group} has its own"
                )


def _taken_twice(biology: Biology, study: Entry, management: Management) -> Iterator[Doubt]:
    """Found by raising one limit at a time, and seeing by how much the fleets' catches rise."""

    def catches(limits: dict[str, float]) -> dict[str, float]:
        formulas = {name: each.seasons[-1].catch.text for name, each in biology.fleets.items()}
        programs = {name: management.catch_formula(text)[0] for name, text in formulas.items()}
        return {name: float(each.run(limits)[0]) for name, each in programs.items()}

    level = dict.fromkeys(management.limits, 1e6)
    before = catches(level)
    for limit in (name for name, each in management.limits.items() if each.step.unit.is_mass):
        after = catches({**level, limit: 2e6})
        shares = {name: (after[name] - before[name]) / 1e6 for name in before}
        taking = [name for name, share in shares.items() if share > 0]
        if len(taking) > 1 and (total := sum(shares.values())) > 1.001:
            place = study["fleets"][taking[-1]].at("catch")
            message = f"{listed(taking)} take {percent(total, 0)} of {limit} in all; share it out"
            yield _doubt(place, message)


def _of_stock(stock: Stock, entry: Entry) -> Iterator[Doubt]:
    numbers = stock.numbers
    if (
        highest := numbers["natural_mortality"][0 if stock.first_age else 1 :].max()
    ) > _HIGHEST_MORTALITY:
        yield _doubt(entry.at("natural_mortality"), f"{exact(highest)} a year is unlikely")
    if numbers["maturity"][0].any() and not stock.first_age:
        yield _doubt(
            entry.at("maturity"),
            "is above zero at age 0, which is ignored: fish first spawn at age 1",
        )
    if (sigma := numbers["sigma"].max()) > _HIGHEST_SIGMA:
        yield _doubt(entry["recruitment"].at("sigma"), f"{exact(sigma)} is unlikely")
    if (heaviest := numbers["weight_g"].max()) < 2:
        yield _doubt(entry.at("weight_g"), f"is at most {exact(heaviest)} g; is it in kilograms?")
    unfished = float(np.median(unfished_kt(stock))) * 1000
    against = f"against an unfished spawning biomass of {tonnes(unfished)}"
    if "numbers_bn" in numbers:
        start = float(np.median((numbers["numbers_bn"] * spawning_weights(stock)).sum(axis=0)))
        if not unfished / _SLIP_RATIO <= start * 1000 <= unfished * 10:
            message = f"gives {tonnes(start * 1000)}, {against}; are both in billions?"
            yield _doubt(entry.at("numbers_bn"), message)
        elif (numbers["numbers_bn"] > _SLIP_RATIO * unfished_numbers(stock))[:2].any():
            message = (
                f"has over {_SLIP_RATIO} times the unfished number at an age; is it in billions?"
            )
            yield _doubt(entry.at("numbers_bn"), message)
    if "risk_threshold_t" in numbers:
        threshold = float(np.median(numbers["risk_threshold_t"]))
        if not unfished / (3 * _SLIP_RATIO) <= threshold <= 2 * unfished:
            key = "risk_threshold_kt" if "risk_threshold_kt" in entry else "risk_threshold_t"
            message = f"{tonnes(threshold)} is unlikely, {against}; should it end in _t or _kt?"
            yield _doubt(entry.at(key), message)
