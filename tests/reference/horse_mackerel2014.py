"""Second calculation of the 2014 horse mackerel OMP. Masses are in tonnes throughout."""

BASELINE = range(2003, 2010)


def total(series, column, years):
    values = [series.get(year, {}).get(column) for year in years]
    if None in values:
        raise ValueError(f"{column} has a gap in {list(years)}")
    return sum(values)


def relative(series, column, years):  # equation 5
    return 7 * total(series, column, years) / (3 * total(series, column, BASELINE))


def midwater_tac(year, series, previous):
    if previous is None:
        raise ValueError("previous_tac_t is missing")
    index = relative(series, "cpue", range(year - 4, year - 1))
    window = range(year - 3, year)
    if all(series.get(each, {}).get("survey_t") is not None for each in window):
        index = 0.85 * index + 0.15 * relative(series, "survey_t", window)  # equation 4

    if index < 0.84:  # equation 3
        change = 0.85
    elif index < 1.01:
        change = 0.85 + (0.10 + 0.15) / (1.01 - 0.84) * (index - 0.84)
    else:
        change = 1.10
    return change * previous  # equation 2


def pucl(year, series):  # equation 1
    return max(15589.0 - total(series, "bycatch_t", (year - 2, year - 1)), 0.0)


def limits(year, section):
    """Return the limits in unrounded tonnes; raise ValueError naming a refused key."""
    only, series = section.get("only"), section.get("series")
    if only not in (None, "midwater_tac", "pucl"):
        raise ValueError("only must be midwater_tac or pucl")
    if series is None:
        raise ValueError("series is missing")
    result = {}
    if only != "pucl":
        result["midwater_tac"] = midwater_tac(year, series, section.get("previous_tac_t"))
    if only != "midwater_tac":
        result["pucl"] = pucl(year, series)
    return result
