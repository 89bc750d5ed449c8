"""Two invented stocks live through ten years, beside a plain loop that keeps the same account.

Set TACBOOK_LIVES to run more of them.
"""

import json
import os
import random
import re
from dataclasses import dataclass, field
from pathlib import Path

import pytest

import tacbook
from support.files import load_yaml, table_text, write

FIRST, LAST = 2041, 2050
LIVES = int(os.environ.get("TACBOOK_LIVES", "6"))
# A new year file carries each TAC to the tonne, and the loop does not round.
ROUNDING = 2.5


@dataclass
class Rule:
    areas: list
    every: int
    has_spring: bool
    unit: str

    @classmethod
    def drawn(cls, rng):
        areas = ["west", "south", "east"][: rng.randint(1, 3)]
        return cls(areas, rng.choice([1, 2, 3, 3]), rng.random() < 0.6, rng.choice(["t", "kt"]))

    def runs(self, year):
        return (year - FIRST) % self.every == 0

    def last_of(self, name):
        """The name of a limit as it is after any revision."""
        return name.replace("tac_", "final_") if self.has_spring else name

    def text(self):
        def mass(means, **more):
            return {"means": means, "unit": self.unit, **more}

        carried = "final" if self.has_spring else "tac"
        rule = {
            "title": "the drawn rule",
            "dimensions": {"area": self.areas},
            "inputs": {"previous": mass("Last TAC, {area}", by="area", carried_from=carried)},
            "tables": {"surveys": {"biomass": mass("Biomass, {area}", by="area")}},
            "parameters": {
                "rate": {"means": "Harvest rate", "value": 0.1},
                "share": {"means": "Inshore share", "value": 0.25},
            },
            "equations": {
                "tac": mass("TAC, {area}", by="area", formula="previous/2 + rate * biomass[Y-1]"),
                "inshore": mass("Inshore, {area}", by="area", formula="share * tac"),
                "overall": mass("Overall", formula="total(tac, area)"),
                "bycatch": mass("Bycatch", formula="0.01 * total(biomass[Y-1], area)"),
            },
            "limits": {"tac": {}, "inshore": {}, "overall": {}, "bycatch": {}},
        }
        if self.every > 1:
            rule["every"] = {"years": self.every, "from": FIRST}
        if self.has_spring:
            rule["stages"] = ["spring"]
            rule["inputs"]["recruits"] = mass("Recruits", stage="spring")
            formula = "announced(tac) + 0.01 * recruits"
            rule["equations"]["final"] = mass("Final TAC, {area}", by="area", formula=formula)
            rule["limits"]["final"] = {"revises": "tac"}
        return json.dumps(rule)


@dataclass
class Stock:
    """The plain loop. ``stood`` has each limit under the name that it first has in a year."""

    rule: Rule
    biomass: dict
    recruits: dict
    stood: dict
    parameters: dict = field(default_factory=lambda: {"rate": 0.1, "share": 0.25})
    by_group: set = field(default_factory=set)

    @classmethod
    def drawn(cls, rule, rng):
        size, years = rng.uniform(20_000, 400_000), range(FIRST - 1, LAST + 1)
        biomass = {y: {a: round(size * rng.uniform(0.8, 1.2)) for a in rule.areas} for y in years}
        recruits = {year: round(size * rng.uniform(0.5, 1.5)) for year in years}
        return cls(rule, biomass, recruits, {f"tac_{a}": round(size / 5) for a in rule.areas})

    def run(self, year, changes, decided, decided_in_spring):
        """Gives the procedure's limits."""
        self.parameters |= changes
        limits, biomass = {}, self.biomass[year - 1]
        for area in self.rule.areas:
            tac = self.stood[f"tac_{area}"] / 2 + self.parameters["rate"] * biomass[area]
            limits |= {f"tac_{area}": tac, f"inshore_{area}": self.parameters["share"] * tac}
        limits["overall"] = sum(limits[f"tac_{area}"] for area in self.rule.areas)
        limits["bycatch"] = 0.01 * sum(biomass.values())
        self.stood, self.by_group = limits | decided, {*decided, *decided_in_spring}
        for area in self.rule.areas if self.rule.has_spring else ():
            final = self.stood[f"tac_{area}"] + 0.01 * self.recruits[year]
            limits[f"final_{area}"] = self.stood[f"tac_{area}"] = final
        self.stood |= decided_in_spring
        return limits

    def hold(self, changes, decided):
        """Gives the limits that are held, before this year's decision."""
        if changes.get("share", self.parameters["share"]) != self.parameters["share"]:
            for area in self.rule.areas:
                if f"inshore_{area}" not in self.by_group:
                    self.stood[f"inshore_{area}"] = changes["share"] * self.stood[f"tac_{area}"]
        self.parameters |= changes
        limits = self.stood | {self.rule.last_of(name): v for name, v in self.stood.items()}
        self.stood, self.by_group = self.stood | decided, self.by_group | set(decided)
        return limits

    def surveys(self, years):
        rows = {y: {f"biomass_{a}_t": v for a, v in self.biomass[y].items()} for y in years}
        return table_text(rows)

    def first_section(self, table):
        write(self.surveys([FIRST - 1]), f"params/{table}")
        previous = {f"previous_{a}_t": self.stood[f"tac_{a}"] for a in self.rule.areas}
        return {"procedure": "rule.yml", "surveys": table, **previous}


def decision(limits):
    typed = {f"{name}_t": value for name, value in limits.items()}
    return {"exceptional_circumstances": True, "reason": "Drawn", "limits": typed}


def drawn_limits(rng, stock):
    if rng.random() > 0.35:
        return {}
    areas = stock.rule.areas
    names = [*(f"{each}_{a}" for each in ("tac", "inshore") for a in areas), "overall", "bycatch"]
    usual = stock.biomass[FIRST][areas[0]]
    chosen = rng.sample(names, rng.randint(1, 2))
    return {name: round(usual * rng.uniform(0.02, 0.2)) for name in chosen}


def live_a_year(rng, stock, section, year):
    """Fills a section in, with what the year brings, and gives the limits that it should have."""
    rule, changes = stock.rule, {}
    if rng.random() < 0.3:
        changes[rng.choice(["rate", "share"])] = rng.choice([0.1, 0.15, 0.25, 0.3])
        section["parameters"] = section.get("parameters", {}) | changes
    if decided := drawn_limits(rng, stock):
        section["decision"] = decision(decided)
    if not rule.runs(year):
        return stock.hold(changes, decided)
    table = Path("params", section["surveys"])
    rows = table.read_text("utf-8").splitlines()[1:]
    assert [row.split(",")[0] for row in rows] == [str(each) for each in range(FIRST - 1, year)]
    write(stock.surveys(range(FIRST - 1, year)), table)
    later = drawn_limits(rng, stock) if rule.has_spring else {}
    if rule.has_spring:
        section["spring"] = {"recruits_t": stock.recruits[year]}
    if later:
        section["spring"]["decision"] = decision({rule.last_of(n): v for n, v in later.items()})
    return stock.run(year, changes, decided, later)


def started(rng, series, stocks, year, latest):
    """The year's file as the analyst first has it: typed, or from new."""
    if year == FIRST:
        sections = {n: each.first_section(f"{series}-{n}.csv") for n, each in stocks.items()}
    elif not next(iter(stocks.values())).rule.runs(year) and rng.random() < 0.4:
        sections = {name: {"procedure": "rule.yml"} for name in stocks}
    else:
        source = rng.choice([None, latest])
        path = tacbook.new_year(year, source, out=f"params/{series}-{year}.yml")[0]
        assert not re.search(": TODO", path.read_text("utf-8"))
        return load_yaml(path)
    return {"year": year, "status": "illustrative", **sections}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(LIVES))
def test_every_year_has_the_limits_of_a_plain_loop(seed, quick_records):
    rng = random.Random(seed)
    rule, share_archived = Rule.drawn(rng), [0, 0.5, 1][seed % 3]
    write(rule.text(), "params/rule.yml")
    first, second = Stock.drawn(rule, rng), Stock.drawn(rule, rng)
    files = {"both": {"kob": first, "geelbek": second}}
    if seed % 2:
        files = {"kob": {"stock": first}, "geelbek": {"stock": second}}
    latest = {}
    for year in range(FIRST, LAST + 1):
        for series, stocks in files.items():
            if not rule.runs(year) and rng.random() < 0.3:
                continue
            content = started(rng, series, stocks, year, latest.get(series))
            expected = {n: live_a_year(rng, each, content[n], year) for n, each in stocks.items()}
            latest[series] = path = write(json.dumps(content), f"params/{series}-{year}.yml")
            results = tacbook.calculate(path)
            for name, limits in expected.items():
                assert results.limits[name] == pytest.approx(limits, abs=ROUNDING), (series, year)
                assert not results.year_file.sections[name].origin.doubts_of_held
            assert not results.edition.warnings
            if rng.random() < share_archived:
                latest[series] = tacbook.archive(path).path
                if rng.random() < 0.3:
                    path.unlink()
    for verdict in tacbook.verify("records") if Path("records").is_dir() else ():
        assert (verdict.passed, verdict.details) == (True, ())


@pytest.mark.parametrize("seed", range(2 * LIVES))
def test_a_replay_and_a_study_have_them_too(seed):
    rng = random.Random(seed)
    rule = Rule.drawn(rng)
    stock, years = Stock.drawn(rule, rng), range(FIRST, LAST + 1)
    write(rule.text(), "params/rule.yml")
    section = stock.first_section("surveys.csv")
    if rule.has_spring:
        section["spring"] = {"recruits_t": stock.recruits[FIRST]}
    start = write(json.dumps({"year": FIRST, "stock": section}), "params/start.yml")
    expected = [stock.run(y, {}, {}, {}) if rule.runs(y) else stock.hold({}, {}) for y in years]
    simulated = []

    def model(simulation):
        for year in simulation.years():
            simulation.limit("overall")
            if rule.has_spring:
                simulation.observe("spring.recruits", stock.recruits[year])
                simulation.revise()
            simulated.append({name: simulation.limit(name)[0] for name in expected[0]})
            for area, biomass in stock.biomass[year].items():
                simulation.observe(f"surveys.biomass_{area}", biomass)
            simulation.record_stock("stock", 1e6, 2e6)
            simulation.record_fleet("fleet", simulated[-1]["overall"])

    months = "stage_months: {spring: 4}\n" if rule.has_spring else ""
    study = write(f"start: start.yml\nyears: 10\nsimulations: 2\nseed: 1\n{months}", "params/s.yml")
    tacbook.simulate(study, model=model)

    write(stock.surveys(range(FIRST - 1, LAST)), "params/surveys.csv")
    if rule.has_spring:
        recruits = {year: {"spring.recruits_t": stock.recruits[year]} for year in years[1:]}
        section["history"] = write(table_text(recruits), "params/history.csv").name
        write(json.dumps({"year": FIRST, "stock": section}), start)
    replayed = tacbook.replay(start, FIRST, LAST)[list(expected[0])].to_dict("records")
    for limits, in_replay, in_study in zip(expected, replayed, simulated[:10], strict=True):
        assert in_replay == pytest.approx(limits)
        assert in_study == pytest.approx(limits)
