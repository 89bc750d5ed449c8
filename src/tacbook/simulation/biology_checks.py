"""What in an operating model is impossible as a whole, or likely to be a slip."""

from collections.abc import Iterator

import numpy as np

from tacbook.base.words import listed
from tacbook.equations.amounts import percent, tonnes
from tacbook.equations.rounding import exact
from tacbook.errors import Place, Problem
from tacbook.inputs.doubts import Doubt, as_key
from tacbook.inputs.forms import Entry
from tacbook.simulation.biology import Biology, Stock
from tacbook.simulation.management import Management
from tacbook.simulation.population import spawning_weights, unfished_kt, unfished_numbers

_HIGHEST_MORTALITY, _HIGHEST_SIGMA, _HIGHEST_CV = 3, 2, 2
_SLIP_RATIO = 100


def impossible_stocks(biology: Biology, study: Entry) -> Iterator[Problem]:
    for name, stock in biology.stocks.items():
        entry = study["stocks"][name]
        if not stock.numbers["natural_mortality"][-1].all():
            message = "is zero in the plus group, which would then grow without end"
            yield entry.at("natural_mortality").problem(message)
        elif not unfished_kt(stock.numbers).all():
            yield entry.at("maturity").problem("leaves no spawning biomass from age 1 up")


def _doubt(place: Place, message: str) -> Doubt:
    return Doubt(as_key(place.key), place.problem(message))


def doubts_of(biology: Biology, study: Entry, management: Management) -> Iterator[Doubt]:
    subjects = management.subjects
    yield from _taken_twice(biology, study, management)
    for name, stock in biology.stocks.items():
        yield from _of_stock(stock, study["stocks"][name])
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
    if (highest := numbers["natural_mortality"][1:].max()) > _HIGHEST_MORTALITY:
        yield _doubt(entry.at("natural_mortality"), f"{exact(highest)} a year is unlikely")
    if numbers["maturity"][0].any():
        yield _doubt(
            entry.at("maturity"),
            "is above zero at age 0, which is ignored: fish first spawn at age 1",
        )
    if (sigma := numbers["sigma"].max()) > _HIGHEST_SIGMA:
        yield _doubt(entry["recruitment"].at("sigma"), f"{exact(sigma)} is unlikely")
    if (heaviest := numbers["weight_g"].max()) < 2:
        yield _doubt(entry.at("weight_g"), f"is at most {exact(heaviest)} g; is it in kilograms?")
    unfished = float(np.median(unfished_kt(numbers))) * 1000
    against = f"against an unfished spawning biomass of {tonnes(unfished)}"
    if "numbers_bn" in numbers:
        start = float(np.median((numbers["numbers_bn"] * spawning_weights(numbers)).sum(axis=0)))
        if not unfished / _SLIP_RATIO <= start * 1000 <= unfished * 10:
            message = f"gives {tonnes(start * 1000)}, {against}; are both in billions?"
            yield _doubt(entry.at("numbers_bn"), message)
        elif (numbers["numbers_bn"] > _SLIP_RATIO * unfished_numbers(numbers))[:2].any():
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
