"""Seeded, invented year files that reach every branch of the five released procedures.

To save what a checkout gives for them, run this with that checkout's Python, in an empty folder:

    PYTHONPATH=TESTS python -m released.years OUT.json.xz
"""

import json
import lzma
import random
import sys
from pathlib import Path

import tacbook
from support.years import year_file

COUNTS = {
    "omp08": 400,
    "omp14": 1500,
    "anchovy2021": 500,
    "hake2018": 600,
    "horse_mackerel2014": 500,
}
STOCKS = ("paradoxus_west", "paradoxus_south", "capensis_west", "capensis_south")
READINGS = {
    "projection_catch": ("before", "constrained"),
    "june_smoothing": ("end_points", "actual_inputs"),
    "small_tab_base": ("full", "initial"),
}


class Dice(random.Random):
    def chance(self, probability):
        return self.random() < probability

    def number(self, low, high):
        return float(f"{self.uniform(low, high):.5g}")

    def tonnes(self, low_kt, high_kt, *thresholds_kt):
        if thresholds_kt and self.chance(0.12):
            return 1000 * self.choice(thresholds_kt) + self.choice((-1, 0, 0, 1))
        return round(self.uniform(low_kt, high_kt) * 1000)

    def retuned(self, **ranges):
        chosen = {key: self.number(*ends) for key, ends in ranges.items() if self.chance(0.1)}
        return {"parameters": chosen} if chosen else {}

    def decision(self, **ranges_kt):
        limits = {f"{n}_t": self.tonnes(*ends) for n, ends in ranges_kt.items() if self.chance(0.4)}
        return {"exceptional_circumstances": self.chance(0.5), "reason": "Test", "limits": limits}

    def with_gaps(self, section, probability):
        return {key: value for key, value in section.items() if not self.chance(probability)}


def omp08(dice):
    section = {
        "sardine_biomass_t": dice.tonnes(220, dice.choice((900, 7000)), 250, 800),
        "anchovy_biomass_t": dice.tonnes(350, dice.choice((900, 9000)), 400, 500),
        "previous_sardine_tac_t": dice.tonnes(0, 500, 255),
        "previous_anchovy_tac_t": dice.tonnes(0, 600, 330),
        **dice.retuned(alpha=(0.1, 2), beta=(0.05, 0.4), sardine_maximum_tac_kt=(70, 400)),
    }
    return 2008, dice.with_gaps(section, 0.01)


def omp14(dice):
    section = {
        "sardine_biomass_t": dice.tonnes(20, dice.choice((800, 7000)), 75, 300, 600, 700),
        "anchovy_biomass_t": dice.tonnes(50, dice.choice((900, 900, 7000)), 150, 600, 700),
        "previous_sardine_tac_t": dice.tonnes(0, 500, 255),
        "previous_anchovy_tac_t": dice.tonnes(0, 450, 330),
        "readings": {name: dice.choice(o) for name, o in READINGS.items() if dice.chance(0.5)},
        **dice.retuned(alpha=(0.3, 1.5), sardine_threshold_kt=(200, 450), b50_kt=(1000, 3400)),
    }
    if dice.chance(0.5):
        section["proportion_west"] = [dice.number(0, 1), dice.number(0, 1)]
    if dice.chance(0.3):
        section["decision"] = dice.decision(
            sardine_tac=(20, 300),
            sardine_initial_tac=(20, 200),
            anchovy_initial_tac=(50, 520),
            small_sardine_tab_anchovy_initial=(5, 60),
        )
    if dice.chance(0.75):
        june = {
            "sardine_recruits_bn": dice.number(0, 30),
            "anchovy_recruits_bn": dice.number(0, dice.choice((150, 150, 600))),
            "survey_start_months": dice.number(-0.5, 1.5),
            "anchovy_catch_age1_bn": dice.number(0, 14),
            "anchovy_catch_age0_bn": dice.number(0, 30),
            "survey_ratio": dice.number(0, 0.4),
            "commercial_ratio": dice.number(0, 0.4),
        }
        if dice.chance(0.1):
            june["decision"] = dice.decision(sardine_final_tac=(20, 300))
        section["june"] = dice.with_gaps(june, 0.01)
    return dice.choice((2016, 2016, 2022)), dice.with_gaps(section, 0.005)


def anchovy2021(dice):
    section = {"anchovy_biomass_t": dice.tonnes(50, dice.choice((1000, 5000)), 175, 700, 800)}
    if dice.chance(0.75):
        section["previous_anchovy_tac_t"] = dice.tonnes(0, 400, 160, 330)
    if dice.chance(0.75):
        section["parameters"] = {"critical_biomass_t": dice.tonnes(500, 900, 700, 700)}
        section["parameters"] |= dice.retuned(alpha=(0.3, 1.5)).get("parameters", {})
    return 2021, section


def hake2018(dice):
    year = dice.choice((2017, 2019, 2020, 2021, 2021, 2022, 2022, 2025))
    levels = {species: dice.uniform(0.4, 1.9) for species in ("paradoxus", "capensis")}
    missed = dice.choice((0, 0.15, 0.45))

    def value(stock, when, scale, gaps):
        level = 1 if when < 2014 else levels[stock.partition("_")[0]]
        return None if dice.chance(gaps) else dice.number(0.7 * scale * level, 1.3 * scale * level)

    def vessel():
        return None if dice.chance(0.01) else dice.choice(("Africana", "commercial", "Andromeda"))

    years = range(2010, year + 1)
    section = {
        "previous_tac_t": dice.tonnes(80, 175, 146.431),
        "cpue": {y: {s: value(s, y, 10, 0.002) for s in STOCKS} for y in years},
        "surveys": {
            y: {f"{s}_kt": value(s, y, 150, missed) for s in STOCKS}
            | {"vessel_west": vessel(), "vessel_south": vessel()}
            for y in years
        },
        **dice.retuned(commercial_vessel_factor=(1, 1.5), largest_decrease_percent=(3, 40)),
    }
    if dice.chance(0.03):
        table, column = dice.choice((("cpue", "capensis_west"), ("surveys", "paradoxus_south_kt")))
        for each in range(2010, 2014):
            section[table][each][column] = 0
    if dice.chance(0.08):
        for row in section["surveys"].values():
            del row["capensis_south_kt"]
    if dice.chance(0.3):
        shares = {y: {c: dice.number(0, 0.5) for c in ("west", "south")} for y in years}
        section["capensis_share"] = shares
    return year, dice.with_gaps(section, 0.2 if year in (2019, 2020) else 0.01)


def horse_mackerel2014(dice):
    year, level = dice.choice((2015, 2018, 2021)), dice.uniform(0.7, 1.2)
    bycatch = dice.choice((20, 6000, 6000, 12000))

    def row(when):
        scale = 1 if when < 2010 else level
        cells = {
            "cpue": (dice.number(1.6 * scale, 2.4 * scale), 0.005),
            "survey_t": (dice.tonnes(150 * scale, 250 * scale), 0.01 if when < 2010 else 0.15),
            "bycatch_t": (dice.number(0, bycatch), 0.01),
        }
        return {key: None if dice.chance(gaps) else value for key, (value, gaps) in cells.items()}

    section = {
        "previous_tac_t": dice.tonnes(20, 60),
        "series": {each: row(each) for each in range(2003, year + 1)},
        **dice.retuned(w=(0, 1), i_decr=(0.6, 1.1), three_year_pucl_t=(5000, 20000)),
    }
    if dice.chance(0.05):
        section["parameters"] = {"w": 1}
    if dice.chance(0.04):
        column = dice.choice(("cpue", "survey_t"))
        for each in range(2003, 2010):
            section["series"][each][column] = 0
    if dice.chance(0.3):
        section["only"] = dice.choice(("pucl", "midwater_tac"))
    return year, dice.with_gaps(section, 0.01)


def year_files(procedure):
    """Each overwrites the one before."""
    for number in range(COUNTS[procedure]):
        year, section = globals()[procedure](Dice(f"{procedure} {number}"))
        yield year_file(procedure, section, year)


def findings(path, procedure):
    """What a program can see: the results, or else where the year is refused."""
    try:
        results = tacbook.calculate(path).to_dict()["procedures"][procedure]
    except tacbook.InputError as error:
        return {"refused": sorted([each.file, each.place] for each in error.problems)}
    return {
        "keys": list(results),
        "limits": list(results["limits"]),
        "steps": [[each["id"], each["equation"], each["applied"]] for each in results["steps"]],
        "values": [float(f"{each['value']:.13g}") for each in results["steps"]],
        "notes": sorted(results["notes"]),
    }


if __name__ == "__main__":
    found = {name: [findings(path, name) for path in year_files(name)] for name in COUNTS}
    Path(sys.argv[1]).write_bytes(lzma.compress(json.dumps(found).encode(), preset=9))
