"""Seeded years for every built-in and gallery rule, with decisions, revisions and gaps."""

import csv
from random import Random

from samples.sections import STOCKS, hake, horse_mackerel
from support.files import ROOT, write

GALLERY = ROOT / "params" / "gallery"


def tonnes(draw, low, high):
    """A mass that is as likely to be in the lower half of its range's logarithm as in the upper."""
    return round(low * (high / low) ** draw.random())


def with_choices(draw, section, parameters, limits):
    """The section, sometimes with a parameter changed and sometimes with a departure."""
    if draw.random() < 0.35:
        name = draw.choice(list(parameters))
        section["parameters"] = {**section.get("parameters", {}), name: parameters[name]}
    if draw.random() < 0.25:
        section["decision"] = departure(draw, limits)
    return section


def departure(draw, limits):
    name = draw.choice(list(limits))
    figure = round(limits[name] * draw.uniform(0.7, 1.3))
    return {"exceptional_circumstances": True, "reason": "Invented.", "limits": {name: figure}}


def november(draw, least_sardine, least_anchovy):
    return {
        "sardine_biomass_t": tonnes(draw, least_sardine, 7_000_000),
        "anchovy_biomass_t": tonnes(draw, least_anchovy, 9_000_000),
        "previous_sardine_tac_t": tonnes(draw, 80_000, 450_000),
        "previous_anchovy_tac_t": tonnes(draw, 120_000, 450_000),
    }


def omp08(draw):
    parameters = {"alpha": 0.8, "beta": 0.2, "sardine_maximum_tac_t": 300_000}
    limits = {"sardine_tac_t": 150_000, "anchovy_initial_tac_t": 200_000}
    return 2008, with_choices(draw, november(draw, 251_000, 401_000), parameters, limits)


def omp14_january(draw):
    section = {**november(draw, 60_000, 120_000), "proportion_west": [0.4, 0.55]}
    parameters = {"alpha": 0.5, "beta": 0.12, "anchovy_maximum_tac_t": 350_000}
    limits = {"sardine_initial_tac_t": 90_000, "anchovy_initial_tac_t": 250_000}
    return 2016, with_choices(draw, section, parameters, limits)


def omp14_june(draw):
    year, section = omp14_january(draw)
    section["june"] = {
        "sardine_recruits_bn": round(draw.uniform(1, 30), 1),
        "anchovy_recruits_bn": tonnes(draw, 25, 600),
        "survey_start_months": 0.5,
        "anchovy_catch_age1_bn": 1,
        "anchovy_catch_age0_bn": 3,
        "survey_ratio": round(draw.uniform(0.01, 0.3), 2),
        "commercial_ratio": 0.08,
    }
    if draw.random() < 0.2:
        limits = {"sardine_final_tac_t": 120_000, "anchovy_final_tac_t": 350_000}
        section["june"]["decision"] = departure(draw, limits)
    return year, section


def anchovy2021(draw):
    if draw.random() < 0.25:  # last year's TAC and the critical biomass are left open
        return 2021, {"anchovy_biomass_t": tonnes(draw, 1_700_000, 6_000_000)}
    section = {
        "anchovy_biomass_t": tonnes(draw, 120_000, 6_000_000),
        "previous_anchovy_tac_t": tonnes(draw, 120_000, 350_000),
        "parameters": {"critical_biomass_t": 700_000},
    }
    return 2021, with_choices(draw, section, {"alpha": 0.6}, {"anchovy_initial_tac_t": 200_000})


def hake2018(draw):
    section = hake(round(draw.uniform(0.5, 1.9), 2), round(draw.uniform(0.4, 1.9), 2))
    section["previous_tac_t"] = tonnes(draw, 90_000, 158_000)
    if draw.random() < 0.4:
        for stock in STOCKS[1::2]:
            section["surveys"][2020][f"{stock}_t"] = ""
    parameters = {"maximum_tac_t": 115_000}
    return 2022, with_choices(draw, section, parameters, {"tac_t": 130_000})


def horse_mackerel2014(draw):
    section = horse_mackerel(round(draw.uniform(0.6, 1.3), 2))
    section["series"][2016]["bycatch_t"] = tonnes(draw, 2000, 20_000)
    if draw.random() < 0.4:
        section["series"][2016]["survey_t"] = ""
    limits = {"midwater_tac_t": 40_000, "pucl_t": 5000}
    return 2018, with_choices(draw, section, {"x_decr": 0.2}, limits)


def gallery_table(draw, rule, *columns):
    """A gallery rule's own data, with the later values of some columns moved up or down."""
    with (GALLERY / f"{rule}-data.csv").open(encoding="utf-8") as file:
        header, *rows = (row for row in csv.reader(file) if not row[0].startswith("#"))
    for position, name in enumerate(header):
        factor = draw.uniform(0.5, 1.7)
        for row in rows[len(rows) // 2 :]:
            if name.startswith(columns) and row[position]:
                row[position] = f"{float(row[position]) * factor:.3f}"
    return write("\n".join(map(",".join, [header, *rows])), f"{rule}.csv").name


def gallery_section(rule, **values):
    write((GALLERY / f"{rule}-rule.yml").read_text("utf-8"), f"{rule}-rule.yml")
    return {"procedure": f"{rule}-rule.yml", **values}


def area(draw):
    previous = {"previous_tac_north_t": 235, "previous_tac_west_t": 900}
    table = gallery_table(draw, "area", "cpue")
    section = gallery_section("area", **previous, previous_tac_south_t=460, catch_rates=table)
    return 2026, with_choices(draw, section, {"least_change": 0.2}, {"tac_west_t": 800})


def buffer(draw):
    section = gallery_section("buffer", assessment=gallery_table(draw, "buffer", "biomass"))
    return "2025/26", with_choices(draw, section, {"p_star": 0.3}, {"abc_t": 40_000})


def fitted(draw):
    section = gallery_section("fitted", biomass_t=draw.randrange(20_000, 150_000))
    return 2026, with_choices(draw, section, {"mortality": 0.3}, {"abc_t": 3000})


def ratio(draw):
    table = gallery_table(draw, "ratio", "index")
    section = gallery_section("ratio", previous_advice_t=2400, survey=table, lengths=table)
    return 2025, with_choices(draw, section, {"m": 0.8}, {"advice_t": 2200})


def smoothed(draw):
    table = gallery_table(draw, "smoothed", "biomass")
    section = gallery_section("smoothed", previous_tac_t=5400, surveys=table)
    return 2026, with_choices(draw, section, {"rate": 0.15}, {"tac_t": 5500})


def stepped(draw):
    table = {
        "file": gallery_table(draw, "stepped", "Combined"),
        "where": {"Stock": "north"},
        "columns": {"year": "Yr", "index": "Combined"},
    }
    section = gallery_section("stepped", previous_tac_t=12_000, indices=table)
    return 2025, with_choices(draw, section, {"base_t": 11_000}, {"tac_t": 12_500})


# For each kind of year: its section's name, what draws it, and how many are drawn.
KINDS = {
    "omp08": ("omp08", omp08, 30),
    "omp14 in January": ("omp14", omp14_january, 40),
    "omp14 in June": ("omp14", omp14_june, 70),
    "anchovy2021": ("anchovy2021", anchovy2021, 25),
    "hake2018": ("hake2018", hake2018, 25),
    "horse_mackerel2014": ("horse_mackerel2014", horse_mackerel2014, 15),
    "area": ("area", area, 10),
    "buffer": ("buffer", buffer, 6),
    "fitted": ("fitted", fitted, 4),
    "ratio": ("ratio", ratio, 12),
    "smoothed": ("smoothed", smoothed, 12),
    "stepped": ("stepped", stepped, 6),
}


def varied_years(kind):
    """The section's name, the year and the section, for each year of one kind."""
    name, drawn, count = KINDS[kind]
    draw = Random(kind)
    for _ in range(count):
        yield name, *drawn(draw)
