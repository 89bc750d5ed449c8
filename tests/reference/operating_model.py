"""Second calculation of the operating model with no noise, in plain loops.

Numbers are in billions and weights in grams, so their products are in kt.
"""

from collections import defaultdict
from math import exp, inf
from statistics import fmean

LARGEST_RATE = 0.9
OBSERVE, REVISE, FISH = range(3)


def by_age(value, ages):
    return list(value) if isinstance(value, list) else [value] * ages


def total(*columns):
    return sum(a * b * c for a, b, c in zip(*columns, strict=True))


def factor(spans, year):
    for span, value in spans.items():
        if int(span[:4]) <= year <= int(span[-4:]):
            return value
    return 1


class Stock:
    def __init__(self, given):
        self.weight = given["weight_g"]
        self.ages = len(self.weight)
        self.mortality = by_age(given["natural_mortality"], self.ages)
        self.first_age = given.get("first_age", 0)
        self.maturity = by_age(given["maturity"], self.ages)
        if self.first_age == 0:
            self.maturity[0] = 0
        self.given, self.year = given, 0
        self.recruitment = given["recruitment"]
        self.numbers = [self.recruitment["unfished_bn"]]
        for mortality in self.mortality[:-1]:
            self.numbers.append(self.numbers[-1] * exp(-mortality))
        self.numbers[-1] /= 1 - exp(-self.mortality[-1])
        self.unfished = self.spawning()
        self.numbers = by_age(given.get("numbers_bn", self.numbers), self.ages)
        self.start, self.spawned = self.spawning(), {}
        self.residual = self.recruitment.get("last_residual", 0)

    def spawning(self):
        return total(self.numbers, self.maturity, self.weight)

    def recruits(self, s):
        r0, s0 = self.recruitment["unfished_bn"], self.unfished
        if self.recruitment.get("curve") == "hockey_stick":
            return r0 * min(s / (self.recruitment["hinge"] * s0), 1)
        h = self.recruitment["steepness"]
        if self.recruitment.get("curve") == "ricker":
            return r0 * s / s0 * (5 * h) ** (1.25 * (1 - s / s0))
        return 4 * h * r0 * s / (s0 * (1 - h) + s * (5 * h - 1))

    def wait(self, months):
        more = factor(self.given.get("mortality_multiplier", {}), self.year)
        for age in range(self.ages):
            self.numbers[age] *= exp(-more * self.mortality[age] * months / 12)

    def close(self):
        oldest = self.numbers.pop()
        self.numbers.insert(0, 0)
        self.numbers[-1] += oldest
        parents = self.spawning()
        if self.first_age:
            parents = self.spawned.get(self.year - self.first_age, self.start)
        self.residual *= self.recruitment.get("autocorrelation", 0)
        more = factor(self.recruitment.get("multiplier", {}), self.year) * exp(self.residual)
        self.numbers[0] = more * self.recruits(parents)
        self.spawned[self.year] = self.spawning()

    def gear(self, given):
        selectivity = by_age(given.get("selectivity", 1), self.ages)
        return selectivity, by_age(given.get("weight_g", self.weight), self.ages)

    def selected(self, given):
        return total(self.numbers, *self.gear(given))

    def take(self, rate, given):
        """The numbers caught by age, and their weights."""
        selectivity, weight = self.gear(given)
        caught = [n * s * rate for n, s in zip(self.numbers, selectivity, strict=True)]
        self.numbers = [n - c for n, c in zip(self.numbers, caught, strict=True)]
        return caught, weight


class Fleet:
    """One year of a fleet."""

    def __init__(self, given):
        self.given = given
        self.hauls = []
        self.catch = self.shortfall = self.bycatch = self.lost = 0

    def fish(self, stocks, season, wanted, bycatch_limit):
        targets = season.get("stocks") or {season["stock"]: season}
        available = sum(stocks[name].selected(gear) for name, gear in targets.items())
        wanted = max(wanted - self.catch, 0)
        if "encounter_rate" in season:
            wanted = min(wanted, season["encounter_rate"] * available)
        rate = min(wanted / available, LARGEST_RATE) if available else 0
        self.shortfall = max(wanted - LARGEST_RATE * available, 0)
        if gear := season.get("bycatch"):
            other = stocks[gear["stock"]]
            met = other.selected(gear)
            allowed = min(rate, max(bycatch_limit - self.bycatch, 0) / met)
            self.lost, rate = (rate - allowed) * available, allowed
            self.bycatch += rate * met
            other.take(rate, gear)
        for name, gear in targets.items():
            self.hauls.append((name, *stocks[name].take(rate, gear)))
        self.catch += rate * available


def measure(given, stocks, fleets):
    if "fleet" not in given:
        return stocks[given["stock"]].selected(given)
    names = given["fleet"] if isinstance(given["fleet"], list) else [given["fleet"]]
    return sum(
        total(caught, *stocks[stock].gear({"weight_g": weight, **given}))
        for name in names
        for stock, caught, weight in fleets[name].hauls
        if given.get("stock", stock) == stock
    )


def events(study):
    found = [
        (given.get("month", 0 if "value" in given else 12), OBSERVE, key, given)
        for key, given in study["observations"].items()
        if given.get("month") != "close"
    ]
    if "june_month" in study:
        found.append((study["june_month"], REVISE, None, None))
    for name, fleet in study["fleets"].items():
        for season in fleet.get("seasons", [{}]):
            found.append(((fleet | season)["month"], FISH, name, fleet | season))
    return sorted(found, key=lambda event: event[:2])


def run(study, first_year, rule, history=None, kilotonnes_per_unit=1):
    """Rows by year, as in the trajectories, with each observation under its key in the study.

    `rule(year, seen, limits, revising)` gives the limits in tonnes. `seen` is {key: {year: value}},
    with masses in kt, and `history` is its real part.
    """
    stocks = {name: Stock(given) for name, given in study["stocks"].items()}
    seen = defaultdict(dict, {key: dict(values) for key, values in (history or {}).items()})
    early = [
        int(year) for each in study["fleets"].values() for year in each.get("catch_before_t", ())
    ]
    biases, firsts, limits, rows = {}, {}, {}, {}

    def amount(formula):
        units = {name: tonnes / 1000 / kilotonnes_per_unit for name, tonnes in limits[year].items()}
        return eval(str(formula), units) * kilotonnes_per_unit

    def observe(key, given):
        value = given.get("value")
        if value is None:
            value = measure(given, stocks, fleets)
            if "over" in given:
                value /= measure(given["over"], stocks, fleets)
            if "power" in given:
                first = firsts.setdefault(key, value)
                value = first * (value / first) ** given["power"]
            if key not in biases:
                biases[key] = given.get("bias", 1)
                if biases[key] == "from_history":
                    real = [each for each in history[key].values() if each is not None]
                    biases[key] = fmean(real[-3:]) / value
            value *= biases[key] * (1 + given.get("creep", 0)) ** max(year - first_year, 0)
        rows[year][key] = seen[key].setdefault(year, value)

    for year in range(min([first_year, *early]), first_year + study["years"]):
        rows[year] = row = {}
        for stock in stocks.values():
            stock.year = year
        fleets = {name: Fleet(given) for name, given in study["fleets"].items()}
        if year >= first_year:
            limits[year] = rule(year, seen, limits, False)
        now = 0
        for month, kind, name, given in [*events(study), (12, None, None, None)]:
            for stock in stocks.values():
                stock.wait(month - now)
            now = month
            if kind == OBSERVE:
                observe(name, given)
            elif kind == REVISE and year >= first_year:
                limits[year] = rule(year, seen, limits, True)
            elif kind == FISH and year >= first_year:
                cap = amount(given["bycatch_limit"]) if "bycatch_limit" in given else inf
                fleets[name].fish(stocks, given, amount(given["catch"]), cap)
            elif kind == FISH:
                known = {int(each): t for each, t in given["catch_before_t"].items()}
                given = {key: value for key, value in given.items() if key != "encounter_rate"}
                fleets[name].fish(stocks, given, known[year] / 1000, inf)
        for name, stock in stocks.items():
            stock.close()
            row[f"{name}.spawning_biomass_t"] = 1000 * stock.spawning()
        for key, given in study["observations"].items():
            if given.get("month") == "close":
                observe(key, given)
        for name, fleet in fleets.items():
            row[f"{name}.catch_t"] = 1000 * fleet.catch
            row[f"{name}.shortfall_t"] = 1000 * fleet.shortfall
            if "bycatch" in fleet.given:
                row[f"{name}.bycatch_t"] = 1000 * fleet.bycatch
            if any(
                "bycatch_limit" in each for each in [fleet.given, *fleet.given.get("seasons", ())]
            ):
                row[f"{name}.catch_lost_t"] = 1000 * fleet.lost
        row |= {f"limit.{name}_t": value for name, value in limits.get(year, {}).items()}
    return rows
