"""Second calculation of the 2021 initial anchovy TAC. Masses inside are in kt."""

import math


def unconstrained(biomass):  # A.1
    return 0.936 * 0.85 * 300 * (0.7 + 0.3 * biomass / 1380)


def constrained(biomass, floor):  # A.2
    return min(max(unconstrained(biomass), floor, 120), 350)


def metarule(biomass, critical):  # A.4
    before = min(max(unconstrained(biomass), 120), 350)
    return before * (max(biomass / critical - 0.25, 0) / 0.75) ** 2


def tac(biomass, critical, previous):
    if biomass < critical:
        return metarule(biomass, critical)
    floor = 0.75 * min(previous, 330)
    if biomass <= critical + 100 and floor > max(unconstrained(biomass), 120):  # A.3
        weight = (biomass - critical) / 100
        low, high = metarule(critical, critical), constrained(critical + 100, floor)
        return (1 - weight) * low + weight * high
    return constrained(biomass, floor)


def limits(year, section):
    """Return the limits in unrounded tonnes; raise ValueError naming a refused key."""
    if section.get("anchovy_biomass_t") is None:
        raise ValueError("anchovy_biomass_t is missing")
    biomass = section["anchovy_biomass_t"] / 1000
    critical_t = section.get("parameters", {}).get("critical_biomass_t")
    previous_t = section.get("previous_anchovy_tac_t")
    if critical_t is not None and critical_t <= 0:
        raise ValueError("critical_biomass_t must be positive")

    # The TAC never rises with the critical biomass and never falls with last year's TAC,
    # so the two ends of an omitted input's range decide whether it matters.
    criticals = (600, 800) if critical_t is None else (critical_t / 1000,)
    previouses = (0, 330) if previous_t is None else (previous_t / 1000,)
    for previous in previouses:
        ends = [tac(biomass, critical, previous) for critical in criticals]
        if not math.isclose(ends[0], ends[-1], rel_tol=1e-12):
            raise ValueError("critical_biomass_t is needed at this biomass")
    ends = [tac(biomass, criticals[0], previous) for previous in previouses]
    if not math.isclose(ends[0], ends[-1], rel_tol=1e-12):
        raise ValueError("previous_anchovy_tac_t is needed at this biomass")
    return {"anchovy_initial_tac": 1000 * ends[0]}
