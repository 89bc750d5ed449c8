"""Each stock's maximum sustainable yield, from the model's equilibrium with no noise."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tacbook.equations.arrays import Array
from tacbook.simulation.closed_loop.log import MSY, RATE_AT_MSY, SPAWNING_AT_MSY
from tacbook.simulation.closed_loop.randomness import Draws
from tacbook.simulation.closed_loop.simulation import Simulation
from tacbook.simulation.management.no_answer import CLOSED
from tacbook.simulation.management.prepared_procedure import Management
from tacbook.simulation.operating_model.age_structured import HIGHEST_RATE, Model
from tacbook.simulation.operating_model.biology import Biology, Removal, Stock, with_gear
from tacbook.simulation.operating_model.population import spawning_weights, unfished_kt
from tacbook.simulation.operating_model.recruitment import CURVES
from tacbook.simulation.value_names import T_PER_KT

# A scan finds the highest hill, and golden sections then narrow it to the last digits.
_SCANNED, _SECTIONS = 24, 48
_GOLDEN = (5**0.5 - 1) / 2
_NOISE = ("numbers_cv", "last_residual")


class Equilibrium(NamedTuple):
    catch_kt: Array
    spawning_kt: Array


def with_reference_points(biology: Biology, first_year: Management) -> Biology:
    """The biology with MSY among the numbers of each fished stock, a value for each draw."""
    removals = {name: biology.removals(name) for name in biology.stocks}
    is_shared = any(len(each) > 1 for each in removals.values())
    rates = _first_rates(biology, first_year) if is_shared else {}
    stocks = dict(biology.stocks)
    for name, own in removals.items():
        if own:
            with np.errstate(over="ignore"):
                points = _points(stocks[name], own, _shares(own, rates, biology.draw_count))
            stocks[name] = replace(stocks[name], numbers={**stocks[name].numbers, **points})
    return replace(biology, stocks=stocks)


def _first_rates(biology: Biology, first_year: Management) -> Mapping[tuple[str, float, str], Any]:
    """Each removal's harvest rate in the first year, from one simulation for each draw."""
    simulation = Simulation(
        first_year, Draws(0, 0, biology.draw_count), CLOSED, {}, is_kept=lambda _: False
    )
    model = Model(_without_noise(biology), simulation)
    model.run()
    return model.rates


def _without_noise(biology: Biology) -> Biology:
    def steady(stock: Stock) -> Stock:
        numbers = {key: each for key, each in stock.numbers.items() if key not in _NOISE}
        numbers["sigma"] = np.zeros((1, 1))
        return replace(stock, numbers=numbers, recruitment_multiplier={}, mortality_multiplier={})

    quiet = with_gear(biology, lambda gear, values: 0 if gear.key == "cv" else values)
    return replace(
        quiet,
        stocks={name: steady(each) for name, each in quiet.stocks.items()},
        observations={key: replace(each, missed=0) for key, each in quiet.observations.items()},
        draw_weights=None,
    )


def _shares(
    removals: Sequence[Removal], rates: Mapping[tuple[str, float, str], Any], draws: int
) -> Array:
    """Each removal's share of the stock's harvest rate, equal if the first year has no catch."""
    first = np.array([np.broadcast_to(rates.get(each.key, 0.0), draws) for each in removals])
    first = np.where(first.any(axis=0), first, 1)
    shares: Array = first / first.sum(axis=0)
    return shares


def _equilibrium(stock: Stock, removals: Sequence[Removal]) -> Callable[[Array], Equilibrium]:
    """A stock's equilibrium, as a function of the removals' harvest rates with a row for each."""
    numbers, curve = stock.numbers, CURVES[stock.curve]
    mortality, spawning = numbers["natural_mortality"], spawning_weights(stock)
    unfished, recruits = unfished_kt(stock), numbers["unfished_bn"][0]
    survival = np.exp(-mortality)
    landed = [
        np.exp(-mortality * each.month / 12)
        * (numbers["weight_g"] if each.part.weight_g is None else each.part.weight_g)
        for each in removals
    ]

    def at(rates: Array) -> Equilibrium:
        left: Any = 1.0
        catch: Any = 0.0
        for removal, rate, weights in zip(removals, rates, landed, strict=True):
            taken = left * rate * removal.part.selectivity
            left, catch = left - taken, catch + taken * weights
        survives = left * survival
        alive = np.ones_like(survives)
        alive[1:] = np.cumprod(survives[:-1], axis=0)
        alive[-1] /= 1 - survives[-1]
        per_recruit = (alive * spawning).sum(axis=0)
        depleted = np.minimum(per_recruit * recruits / unfished, 1)
        settled = np.maximum(curve.settled(depleted, numbers[curve.shape][0]), 0)
        born = recruits * np.where(rates.any(axis=0), settled, 1)
        return Equilibrium(born * (alive * catch).sum(axis=0), born * per_recruit)

    return at


def _points(stock: Stock, removals: Sequence[Removal], shares: Array) -> dict[str, Array]:
    """A stock's MSY, and its spawning biomass and harvest rate there."""
    at = _equilibrium(stock, removals)
    rate = _best(lambda rate: at(rate * shares).catch_kt, HIGHEST_RATE / shares.max(axis=0))
    catch, spawning = at(rate * shares)
    points = {MSY: catch * T_PER_KT, SPAWNING_AT_MSY: spawning * T_PER_KT, RATE_AT_MSY: rate}
    return {key: values[None] for key, values in points.items()}


def _best(catch: Callable[[Array], Array], highest: Array) -> Array:
    """The harvest rate that gives the most catch, for each draw.

    It is the best that was tried, so never one just past a cliff, as a hockey stick has.
    """
    best, most = np.zeros_like(highest), np.zeros_like(highest)

    def tried(rate: Array) -> Array:
        caught = catch(rate)
        is_better = caught > most
        np.copyto(best, rate, where=is_better)
        np.copyto(most, caught, where=is_better)
        return caught

    for share in np.linspace(0, 1, _SCANNED + 1)[1:]:
        tried(share * highest)
    step = highest / _SCANNED
    near, far = np.maximum(best - step, 0), np.minimum(best + step, highest)
    inner = near + _GOLDEN * (far - near)
    at_inner = tried(inner)
    for _ in range(_SECTIONS):
        probe = far + _GOLDEN * (near - far)
        at_probe = tried(probe)
        wins = (at_probe > at_inner) | ((at_probe == at_inner) & (probe < inner))
        near, far = np.where(wins, near, far), np.where(wins, inner, probe)
        inner, at_inner = np.where(wins, probe, inner), np.where(wins, at_probe, at_inner)
    return best
