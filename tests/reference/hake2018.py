"""Second calculation of the hake TAC under OMP-2018. The TAC inside is in kt."""

from statistics import fmean

VESSEL_FACTORS = {"Africana": 1, "commercial": 1.25, "Andromeda": 1.25, "Compass Challenger": 1.25}


def need(section, key):
    if section.get(key) is None:
        raise ValueError(f"{key} is missing")
    return section[key]


def cpue_index(year, table, column):  # equation 5
    def total(years):
        values = [table.get(each, {}).get(column) for each in years]
        if None in values:
            raise ValueError(f"{column} has a gap in {years}")
        return sum(values)

    return total((year - 4, year - 3, year - 2)) / total((2010, 2011, 2012))


def survey_index(year, table, species, coast):  # equation 6
    """Return the index, or None if the window holds no survey."""
    column = f"{species}_{coast}_t"

    def present(years):
        values = []
        for each in years:
            row = table.get(each, {})
            if row.get(column) is None:
                continue
            factor = 1
            if each >= 2019:
                factor = VESSEL_FACTORS.get(row.get(f"vessel_{coast}"))
                if factor is None:
                    raise ValueError(f"vessel_{coast} must name the vessel in {each}")
            values.append(factor * row[column])
        return values

    recent, baseline = present((year - 3, year - 2, year - 1)), present((2011, 2012, 2013))
    if not recent:
        return None
    if not baseline:
        raise ValueError(f"{column} has no value in 2011-2013")
    return fmean(recent) / fmean(baseline)


def species_index(year, section, species):  # equations 3 and 4
    cpue, surveys = need(section, "cpue"), need(section, "surveys")
    terms = [
        (1.0, cpue_index(year, cpue, f"{species}_west")),
        (0.75, cpue_index(year, cpue, f"{species}_south")),
        (0.5, survey_index(year, surveys, species, "west")),
        (0.25 if species == "paradoxus" else 1.0, survey_index(year, surveys, species, "south")),
    ]
    terms = [(weight, index) for weight, index in terms if index is not None]
    return sum(weight * index for weight, index in terms) / sum(weight for weight, _ in terms)


def limits(year, section):
    """Return the limits in unrounded tonnes; raise ValueError naming a refused key."""
    if year in (2019, 2020):
        return {"tac": 146431.0}
    previous = need(section, "previous_tac_t") / 1000
    paradoxus = species_index(year, section, "paradoxus")
    capensis = species_index(year, section, "capensis")
    tac = 88.02 * (paradoxus - 0.132) + 35.00 * (capensis - 0.240)  # equations 1 and 2

    if paradoxus >= 0.75:  # equation 7
        decrease = 0.05
    elif paradoxus > 0.65:
        decrease = 0.05 + 0.20 * (0.75 - paradoxus) / 0.10
    else:
        decrease = 0.25
    tac = min(max(tac, (1 - decrease) * previous), 1.1 * previous)
    return {"tac": 1000.0 * min(tac, 160)}
