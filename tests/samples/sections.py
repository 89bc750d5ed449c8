"""Illustrative sections, for tests to change."""

NOVEMBER = {
    "sardine_biomass_t": 450_000,
    "anchovy_biomass_t": 650_000,
    "previous_sardine_tac_t": 200_000,
    "previous_anchovy_tac_t": 300_000,
}
JUNE = {
    "sardine_recruits_bn": 18,
    "anchovy_recruits_bn": 100,
    "survey_start_months": 0.7,
    "anchovy_catch_age1_bn": 2,
    "anchovy_catch_age0_bn": 4,
    "survey_ratio": 0.05,
    "commercial_ratio": 0.25,
}
STOCKS = ("paradoxus_west", "paradoxus_south", "capensis_west", "capensis_south")
# A June block for OMP-14.
MANY_ANCHOVY_RECRUITS = {
    "sardine_recruits_bn": 10,
    "anchovy_recruits_bn": 400,
    "survey_start_months": 0.5,
    "anchovy_catch_age1_bn": 1,
    "anchovy_catch_age0_bn": 3,
    "survey_ratio": 0.05,
    "commercial_ratio": 0.08,
}


def omp14(june=None, **changes):
    return {**NOVEMBER, "june": {**JUNE, **(june or {})}, **changes}


def hake(paradoxus=1.0, capensis=1.0, last=2021, **changes):
    """Flat series, which from 2014 on stand at these multiples of their baselines."""

    def level(stock, year):
        return 1 if year < 2014 else paradoxus if stock.startswith("paradoxus") else capensis

    years = range(2010, last + 1)
    vessels = {"vessel_west": "Africana", "vessel_south": "Africana"}
    return {
        "previous_tac_t": 140_000,
        "cpue": {y: {s: 10 * level(s, y) for s in STOCKS} for y in years},
        "surveys": {
            y: {**{f"{s}_t": 100_000 * level(s, y) for s in STOCKS}, **vessels} for y in years
        },
        **changes,
    }


def horse_mackerel(index=1.0, **changes):
    def row(year):
        level = 1 if year < 2010 else index
        return {"cpue": 2 * level, "survey_t": 200_000 * level, "bycatch_t": 3000}

    return {"previous_tac_t": 40_000, "series": {y: row(y) for y in range(2003, 2018)}, **changes}
