"""An invented history of the herring rule, and a year of OMP-14 that has one."""

import random

from samples.herring import RULE
from support.files import table_text, write
from support.years import year_file

SURVEYS = dict(
    zip(range(2022, 2031), (900, 1200, 600, 300, 240, 360, 1500, 1800, 2400), strict=True)
)
HISTORY = """year,tac_set_t,tac_catch_t
2024,100000,95000
2025,95000,99000
2026,80000,84000
2027,30000,20000
2028,20000,19000
2029,60000,55000
2030,120000,100000
"""


def herring(history=HISTORY, rule=RULE, more="", surveys=SURVEYS):
    write(rule, "herring.yml")
    write(
        table_text({year: {"biomass_kt": value} for year, value in surveys.items()}), "surveys.csv"
    )
    write(history, "history.csv")
    return write(
        "year: 2031\nstatus: illustrative\nherring:\n  procedure: herring.yml\n"
        f"  previous_tac_t: 120000\n  surveys: surveys.csv\n  history: history.csv\n{more}",
        "2031.yml",
    )


def pelagic_rows(seed):
    """Some years have June's inputs, and one has no survey."""
    rng, rows = random.Random(seed), {}
    for year in range(2001, 2017):
        row = {
            "sardine_biomass_t": rng.randrange(100_000, 1_500_000),
            "anchovy_biomass_t": rng.randrange(300_000, 3_000_000),
            "proportion_west": rng.randrange(20, 80) / 100,
        }
        june = {
            "sardine_recruits_bn": rng.randrange(2, 40),
            "anchovy_recruits_bn": rng.randrange(40, 400),
            "survey_start_months": 0.5,
            "anchovy_catch_age1_bn": rng.randrange(1, 5),
            "anchovy_catch_age0_bn": rng.randrange(1, 9),
            "survey_ratio": rng.randrange(1, 20) / 100,
            "commercial_ratio": rng.randrange(1, 30) / 100,
        }
        row |= {f"june.{key}": value for key, value in june.items() if year % 3}
        rows[year] = {} if year == 2008 else row
    rows[2000] = {"sardine_final_tac_set_t": 150_000, "anchovy_final_tac_set_t": 300_000}
    return dict(sorted(rows.items()))


def pelagic(rows):
    write(table_text(rows), "history.csv")
    section = {
        "sardine_biomass_t": 700_000,
        "anchovy_biomass_t": 1_500_000,
        "previous_sardine_tac_t": 100_000,
        "previous_anchovy_tac_t": 250_000,
        "proportion_west": [0.4, 0.5],
        "history": "history.csv",
    }
    return year_file("omp14", section, 2017, "2017.yml")
