"""Second calculation of OMP-14. Masses inside are in kt and fish in billions."""

import math

ALPHA_Q = 0.889 * 300
WEIGHT_1, WEIGHT_2 = 10.689, 13.671  # November weights at age, g
CATCH_WEIGHT_0, CATCH_WEIGHT_1 = 4.847, 10.983  # weights in the catch, g
READINGS = {  # the default comes first
    "projection_catch": ("before", "constrained"),
    "june_smoothing": ("end_points", "actual_inputs"),
    "small_tab_base": ("full", "initial"),
}


def need(mapping, key):
    if mapping.get(key) is None:
        raise ValueError(f"{key} is missing")
    return mapping[key]


def reading(section, name):
    choice = section.get("readings", {}).get(name, READINGS[name][0])
    if choice not in READINGS[name]:
        raise ValueError(f"{name} has no option {choice}")
    return choice


def clamp(value, low, high):
    return min(max(value, low), high)


def taper(ratio):
    return (max(ratio - 0.25, 0) / 0.75) ** 2


def sardine_january(biomass, previous):
    """Return the full TAC and the portion given in January."""
    if biomass < 300:  # OMP.17
        full = clamp(0.0869 * biomass, 90, 500) * taper(biomass / 300)
        return full, full / 2
    floor = max(0.8 * min(previous, 255), 90)
    if biomass <= 700:  # OMP.8
        weight = (biomass - 300) / 400
        full = (1 - weight) * 90 + weight * clamp(0.0869 * 700, floor, 500)
    else:  # OMP.1, OMP.2
        full = clamp(0.0869 * biomass, floor, 500)
    if biomass < 600:  # OMP.10
        return full, full / 2 + full / 2 * ((biomass - 300) / 300) ** 0.535
    return full, full


def sardine_june(biomass, full, initial, june):
    if biomass >= 600:
        return initial
    relative = need(june, "sardine_recruits_bn") / 13.74
    if biomass < 300:  # OMP.18
        return initial + min(relative, 1.2) * initial
    ceiling = 1.1 + 0.1 / (1 - 2**-1.66099) * ((biomass / 300) ** -1.66099 - 1)
    return min(initial + relative**1.5 * (full - initial), ceiling * full)  # OMP.11


def anchovy_january(biomass, previous):
    def bounded(at, floor):  # OMP.3, OMP.4
        return clamp(ALPHA_Q * 0.85 * (0.7 + 0.3 * at / 1380), floor, 450)

    if biomass < 600:  # OMP.19
        return bounded(biomass, 120) * taper(biomass / 600)
    floor = max(0.75 * min(previous, 330), 120)
    if biomass <= 700:  # OMP.9
        weight = (biomass - 600) / 100
        return (1 - weight) * bounded(600, 120) + weight * bounded(700, floor)
    return bounded(biomass, floor)


def anchovy_june(biomass, previous, initial, section):
    """Return the final TAC and the projected biomass."""
    june = section["june"]
    recruits = need(june, "anchovy_recruits_bn")
    start = need(june, "survey_start_months")
    age1 = need(june, "anchovy_catch_age1_bn")
    age0 = need(june, "anchovy_catch_age0_bn")

    def bracket(surveyed):  # OMP.16 or OMP.23, inside OMP.12
        november = (surveyed * math.exp(start * 1.2 / 12) + age0) * math.exp(0.6)
        return 0.7 * november / 217 + 0.3 * biomass / 1380

    def before(surveyed):
        return clamp(ALPHA_Q * bracket(surveyed), max(initial, 120), 450)

    def constrained(surveyed):  # OMP.13
        return clamp(ALPHA_Q * bracket(surveyed), max(initial, 0.75 * min(previous, 330)), 450)

    if reading(section, "projection_catch") == "before":
        assumed = before(recruits)
    else:
        assumed = constrained(recruits)
    to_be_caught = (assumed + 0.5 - CATCH_WEIGHT_1 * age1) / CATCH_WEIGHT_0 - age0
    yield_per_recruit = math.exp(-(6 - start) * 1.2 / 12) * WEIGHT_1
    adults = (biomass / WEIGHT_1 * math.exp(-0.5) - age1) * math.exp(-0.7) * WEIGHT_2
    projected = adults + max(0, (recruits - to_be_caught) * yield_per_recruit)  # OMP.20, OMP.21

    def theta(target):  # OMP.22
        return (target - adults) / yield_per_recruit + to_be_caught

    if projected < 600:  # OMP.24
        ratio = bracket(recruits) / bracket(theta(600))
        return max(initial, before(recruits) * taper(ratio)), projected
    if projected > 700:
        return constrained(recruits), projected
    if reading(section, "june_smoothing") == "end_points":
        low, high = before(theta(600)), constrained(theta(700))
    else:
        low, high = before(recruits), constrained(recruits)
    weight = (projected - 600) / 100
    return (1 - weight) * low + weight * high, projected  # OMP.15


def announced(section, key, computed):
    """Return the working group's January limit if it set one, and otherwise the OMP's."""
    tonnes = section.get("decision", {}).get("limits", {}).get(key)
    return computed if tonnes is None else tonnes / 1000


def limits(year, section):
    """Return the OMP's limits in unrounded tonnes; raise ValueError naming a refused key."""
    sardine = need(section, "sardine_biomass_t") / 1000
    anchovy = need(section, "anchovy_biomass_t") / 1000
    previous_sardine = need(section, "previous_sardine_tac_t") / 1000
    previous_anchovy = need(section, "previous_anchovy_tac_t") / 1000

    full, portion = sardine_january(sardine, previous_sardine)
    initial = anchovy_january(anchovy, previous_anchovy)
    gamma = 0.1 + 0.1 / (1 + math.exp(-math.log(19) * (sardine - 2000) / (3178 - 2000)))  # OMP.7
    base = full if reading(section, "small_tab_base") == "full" else portion
    result = {
        "sardine_tac": full,
        "sardine_initial_tac": portion,
        "anchovy_initial_tac": initial,
        "small_sardine_tab_directed": 0.07 * base,  # OMP.5
        "small_sardine_tab_anchovy_initial": gamma * initial,  # OMP.6
        "small_sardine_tab_round_herring": 1,
        "large_sardine_tab": 7,
        "anchovy_tab": 0.5,
    }

    if "proportion_west" in section:
        first, second = section["proportion_west"]
        mean = (first + second) / 2
        result["sardine_west_min"] = max(mean - 0.1, 0) * full
        result["sardine_west_max"] = min(mean + 0.1, 1) * full

    if "june" in section:
        june = section["june"]
        portion = announced(section, "sardine_initial_tac_t", portion)
        initial = announced(section, "anchovy_initial_tac_t", initial)
        final, _ = anchovy_june(anchovy, previous_anchovy, initial, section)
        ratio = (need(june, "survey_ratio") + need(june, "commercial_ratio")) / 2
        bycatch = max(gamma, ratio) * initial + ratio * (final - initial)  # OMP.14
        result["sardine_final_tac"] = sardine_june(sardine, full, portion, june)
        result["anchovy_final_tac"] = final
        result["small_sardine_tab_anchovy_final"] = bycatch

    return {name: 1000.0 * value for name, value in result.items()}
